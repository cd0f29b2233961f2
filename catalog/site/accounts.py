"""Logging in, passwords and the language switch."""

from django.conf import settings
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.urls import path, reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.i18n import set_language

from catalog.models import User


class Login(auth.LoginView):
    template_name = "site/login.html"
    extra_context = {"has_accounts": User.objects.exists}


class PasswordChange(SuccessMessageMixin, auth.PasswordChangeView):  # type: ignore[type-arg]
    template_name = "site/password.html"
    success_url = reverse_lazy("records:list")
    success_message = _("Your password has been changed.")


@login_not_required
def switch_language(request: HttpRequest) -> HttpResponse:
    """The account keeps the choice; a cookie does for the login page."""
    language = request.POST.get("language", "")
    if request.user.is_authenticated and language in dict(settings.LANGUAGES):
        User.objects.filter(pk=request.user.pk).update(language=language)
    return set_language(request)


urlpatterns = [
    path("login/", Login.as_view(), name="login"),
    path("logout/", login_not_required(auth.LogoutView.as_view()), name="logout"),
    path("password/", PasswordChange.as_view(), name="password"),
    path("language/", switch_language, name="language"),
]
