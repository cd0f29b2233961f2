from django.urls import path

from catalog.imports import views

app_name = "imports"
urlpatterns = [
    path("", views.upload, name="upload"),
    path("<int:batch_id>/", views.detail, name="detail"),
    path("<int:batch_id>/progress/", views.progress, name="progress"),
    path("<int:batch_id>/stop/", views.stop, name="stop"),
    path("<int:batch_id>/failed/", views.failed, name="failed"),
    path("<int:batch_id>/files/<int:file_id>/", views.source, name="source"),
]
