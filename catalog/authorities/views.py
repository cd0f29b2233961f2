"""The pages that list headings."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from catalog.authorities import browsing, linking, listing, presenting, uses
from catalog.authorities import report as reporting
from catalog.imports import jobs
from catalog.marc.headings import reading
from catalog.models import Batch
from catalog.search.selection import Selection
from catalog.ui import pages


def _text(request: HttpRequest, name: str) -> str:
    return request.GET.get(name, "").replace("\0", " ").strip()


def _section(request: HttpRequest) -> str:
    return name if (name := _text(request, "show")) in reporting.SECTIONS else ""


@require_safe
def browse(request: HttpRequest) -> HttpResponse:
    index = name if (name := _text(request, "index")) in listing.INDEXES else listing.INDEXES[0]
    typed = _text(request, "from")
    context = {
        "index": index,
        "indexes": presenting.INDEXES.items(),
        "typed": typed,
        "listed": browsing.page(index, typed, listing.Place.from_url(request.GET)),
    }
    return render(request, "authorities/browse.html", context)


@require_safe
def heading(request: HttpRequest) -> HttpResponse:
    """The records that have one heading, or those of them that a section of the report means."""
    key, section, selection = (
        _text(request, "key"),
        _section(request),
        Selection.from_url(request.GET),
    )
    if not key:
        raise Http404
    found = reporting.fields(section, selection) if section else uses.of_works()
    found = found.filter(kind=_text(request, "kind"), stem=reading.stem_of(key), key=key)
    page = pages.paginate(request, presenting.in_order(found))
    rows = presenting.rows(page)
    context = {"page": page, "rows": rows, "section": reporting.SECTIONS.get(section)}
    return render(request, "authorities/heading.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def report(request: HttpRequest) -> HttpResponse:
    selection, name = Selection.from_url(request.GET), _section(request) or "matches"
    if request.method == "POST":
        if linking.matching(selection).exists():
            batch = linking.begin(selection, pages.user(request))
            jobs.enqueue(batch.pk)
            return redirect(batch)
        messages.warning(request, _("No heading is left to link."))
        return redirect(request.get_full_path())
    listed = reporting.page(name, selection, listing.Place.from_url(request.GET))
    context = {
        "name": name,
        "section": reporting.SECTIONS[name],
        "sections": reporting.SECTIONS.items(),
        "chosen": selection.urlencode(),
        "selected": selection.records().count() if selection.parameters else None,
        "listed": listed,
        "may_link": name == "matches" and listed.entries and pages.user(request).may_catalogue,
    }
    return render(request, "authorities/report.html", context)


@require_safe
def sizes(request: HttpRequest) -> HttpResponse:
    """The report's page does not wait for them."""
    found = reporting.sizes(Selection.from_url(request.GET))
    linkable = found.pop("linkable")
    context = {"sizes": found.items(), "total": linkable if "linkable" in request.GET else None}
    return render(request, "authorities/_sizes.html", context)


@require_safe
def batches(request: HttpRequest) -> HttpResponse:
    found = Batch.objects.filter(kind__in=[Batch.Kind.HEADING, Batch.Kind.LINKING])
    page = pages.paginate(request, found.select_related("author").order_by("-id"))
    return render(request, "authorities/batches.html", {"page": page})
