from django.urls import path

from catalog.links import views

app_name = "links"
urlpatterns = [path("<int:record_id>/<slug:relation>/", views.listed, name="list")]
