from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl, urlencode

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.printing import book, cards, labels, runs
from catalog.printing.forms import KINDS, Choices
from catalog.printing.measures import MeasuresForm
from catalog.printing.runs import Item
from catalog.search.selection import Selection
from catalog.ui import preferences

Context = dict[str, Any]


@require_safe
def options(request: HttpRequest, refused: Choices | None = None) -> HttpResponse:
    selection = Selection.from_url(request.GET)
    offered = {name: _as_last_time(request, name) for name in KINDS}
    context = {
        "selection": selection,
        "total": selection.records().count(),
        "forms": offered | ({refused.name: refused} if refused else {}),
    }
    return render(request, "printing/options.html", context, status=400 if refused else 200)


def _as_last_time(request: HttpRequest, name: str) -> Choices:
    form = KINDS[name](dict(parse_qsl(preferences.recall(request, name))))
    return form if form.is_valid() else KINDS[name]({})


@require_safe
def pages(request: HttpRequest, name: str) -> HttpResponse:
    selection, form = Selection.from_url(request.GET), KINDS[name](request.GET.dict())
    if not form.is_valid():
        return options(request, form)
    order = form.cleaned_data["order"]
    part = runs.part(selection, order, form.limit, request.GET.get("part"))
    context = {
        "selection": selection,
        "chosen": form.cleaned_data,
        "paper": form.paper,
        "part": part,
        "sorted_apart": order in (runs.HEADING, runs.SHELF),
        **_CONTENTS[name](runs.items(list(part), order), form, part.start_index()),
    }
    response = render(request, f"printing/{name}.html", context)
    preferences.remember(request, response, name, urlencode(form.kept))
    return response


def _cards(items: list[Item], form: Choices, first: int) -> Context:
    chosen = form.cleaned_data
    return {"cards": cards.of_all(items, chosen["entries"], chosen["order"], chosen["brief"])}


def _book(items: list[Item], form: Choices, first: int) -> Context:
    indexed = items if form.cleaned_data["indexed"] else []
    return {
        "entries": book.numbered(items, first, form.cleaned_data["brief"]),
        "names": book.index(indexed, first, of_subjects=False),
        "subjects": book.index(indexed, first, of_subjects=True),
    }


def _labels(items: list[Item], form: Choices, first: int) -> Context:
    chosen = form.cleaned_data
    found, lacking = labels.of_all(items, chosen["source"], chosen["order"] == runs.SHELF)
    sheets = labels.sheets(found, form.paper.places, chosen["start"])
    return {"count": len(found), "sheets": sheets, "lacking": lacking}


_CONTENTS: dict[str, Callable[[list[Item], Choices, int], Context]] = {
    "cards": _cards,
    "book": _book,
    "labels": _labels,
}


@require_safe
def stylesheet(request: HttpRequest) -> HttpResponse:
    """Pages allow no inline style, and only a stylesheet can give the size of a printed page."""
    measures = MeasuresForm(request.GET)
    if not measures.is_valid():
        raise BadRequest
    return HttpResponse(measures.paper.stylesheet(), content_type="text/css")
