"""What a person last chose, kept in the browser: a choice of paper goes with its printer."""

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

_A_YEAR = 365 * 24 * 3600


def recall(request: HttpRequest, name: str) -> str:
    """Whatever the browser sends, so the caller checks it as it would an address."""
    return request.COOKIES.get(_cookie(request, name), "")


def remember(request: HttpRequest, response: HttpResponseBase, name: str, value: str) -> None:
    response.set_cookie(
        _cookie(request, name),
        value,
        max_age=_A_YEAR,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )


def _cookie(request: HttpRequest, name: str) -> str:
    """Several people may share one computer."""
    return f"{name}-{request.user.pk}"
