from django.urls import path

from catalog.records import views

app_name = "records"
urlpatterns = [
    path("", views.record_list, name="list"),
    path("<int:record_id>/", views.detail, name="detail"),
    path("<int:record_id>/versions/<int:version>/", views.detail, name="version"),
    path("<int:record_id>/versions/<int:version>/restore/", views.restore, name="restore"),
]
