"""The three ways to show a record, and which of them a request gets."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import pgettext_lazy

from catalog import marc
from catalog.marc.definitions import Definition
from catalog.ui import displaying, pages, preferences

LABELLED, ISBD, MARC = "labelled", "isbd", "marc"
VIEWS = {LABELLED: pgettext_lazy("display", "Description"), ISBD: "ISBD", MARC: "MARC"}
_PARAMETER = "view"


def context(
    request: HttpRequest, content: marc.Record, definition: Definition
) -> dict[str, object]:
    """The view in the address, else the last one chosen, else the usual one for the role."""
    usual = MARC if pages.user(request).may_catalogue else LABELLED
    choices = (request.GET.get(_PARAMETER), preferences.recall(request, _PARAMETER), usual)
    view = next(choice for choice in choices if choice in VIEWS)
    return {
        "view": view,
        "views": VIEWS,
        "rows": displaying.labelled(content, definition) if view == LABELLED else [],
        "paragraphs": displaying.as_isbd(content, definition) if view == ISBD else [],
    }


def remember(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    if (view := request.GET.get(_PARAMETER, "")) in VIEWS:
        preferences.remember(request, response, _PARAMETER, view)
    return response
