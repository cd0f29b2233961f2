"""The link to the set-up page. It comes from the secret key and dies when the library exists."""

from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from catalog.models import Library


def _token() -> str:
    return salted_hmac("catalog.onboarding", "set-up", algorithm="sha256").hexdigest()[:32]


def path() -> str | None:
    return None if Library.objects.exists() else reverse("onboarding:invited", args=[_token()])


def is_genuine(token: str) -> bool:
    return constant_time_compare(token, _token())
