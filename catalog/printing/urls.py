from django.urls import path

from catalog.printing import views

app_name = "printing"
urlpatterns = [
    path("", views.options, name="options"),
    path("cards/", views.pages, {"name": "cards"}, name="cards"),
    path("book/", views.pages, {"name": "book"}, name="book"),
    path("labels/", views.pages, {"name": "labels"}, name="labels"),
    path("paper.css", views.stylesheet, name="paper"),
]
