from django.urls import path

from catalog.search import views

app_name = "search"
urlpatterns = [
    path("", views.by_form, name="form"),
    path("quick/", views.quick, name="quick"),
    path("facets/", views.narrowing, name="facets"),
]
