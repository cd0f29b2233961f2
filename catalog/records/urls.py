from django.urls import path

from catalog.records import views

app_name = "records"
urlpatterns = [
    path("", views.record_list, name="list"),
    path("bin/", views.bin, name="bin"),
    path("<int:record_id>/", views.detail, name="detail"),
    path("<int:record_id>/delete/", views.move, {"deleted": True}, name="delete"),
    path("<int:record_id>/undelete/", views.move, {"deleted": False}, name="undelete"),
    path("<int:record_id>/history/", views.versions, name="history"),
    path("<int:record_id>/versions/<int:version>/", views.detail, name="version"),
    path("<int:record_id>/versions/<int:version>/restore/", views.restore, name="restore"),
]
