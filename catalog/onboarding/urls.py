from django.urls import path

from catalog.onboarding import views

app_name = "onboarding"
urlpatterns = [
    path("", views.by_administrator, name="setup"),
    path("<slug:token>/", views.invited, name="invited"),
]
