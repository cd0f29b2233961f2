from django.urls import path

from catalog.review import views

app_name = "review"
urlpatterns = [path("", views.review, name="list")]
