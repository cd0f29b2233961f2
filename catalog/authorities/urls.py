from django.urls import path

from catalog.authorities import record_views, views

app_name = "authorities"
urlpatterns = [
    path("", views.browse, name="browse"),
    path("heading/", views.heading, name="heading"),
    path("report/", views.report, name="report"),
    path("report/sizes/", views.sizes, name="sizes"),
    path("batches/", views.batches, name="batches"),
    path("<int:record_id>/update/", record_views.update, name="update"),
    path("<int:record_id>/records/", record_views.linked, name="linked"),
    path("records/<int:record_id>/", record_views.settle, name="settle"),
]
