"""What holds for every page: the login, the reader's language and time, and what may run."""

import zoneinfo
from collections.abc import Callable

from django.conf import settings
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone, translation

from catalog.models import Library, User
from catalog.ui.pages import is_htmx

Handler = Callable[[HttpRequest], HttpResponse]

_POLICY = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        return response

    return middleware


def local_customs(get_response: Handler) -> Handler:
    """The account's language before the browser's, and the library's time zone."""

    def middleware(request: HttpRequest) -> HttpResponse:
        user = request.user
        if not isinstance(user, User):
            return get_response(request)
        if user.language in dict(settings.LANGUAGES):
            translation.activate(user.language)
        library = Library.current()
        request.library = library  # type: ignore[attr-defined]
        with timezone.override(zoneinfo.ZoneInfo(library.time_zone)):
            return get_response(request)

    return middleware


class LoginRequired(LoginRequiredMiddleware):
    def handle_no_permission(  # type: ignore[override]
        self, request: HttpRequest, view_func: Callable[..., HttpResponseBase]
    ) -> HttpResponse:
        """A redirect would put the login page in place of a form with unsaved work in it."""
        if is_htmx(request):
            return render(request, "site/_logged_out.html", status=401)
        return super().handle_no_permission(request, view_func)
