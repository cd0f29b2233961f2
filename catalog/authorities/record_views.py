"""The pages and actions that belong to one record."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from catalog import store
from catalog.authorities import conditions, establishing, presenting, targets, updating, uses
from catalog.imports import jobs
from catalog.marc import headings
from catalog.models import Record
from catalog.ui import pages


def _authority_or_404(record_id: int) -> Record:
    record = get_object_or_404(Record, pk=record_id)
    if not headings.is_authority(record.format):
        raise Http404
    return record


@require_http_methods(["GET", "HEAD", "POST"])
def update(request: HttpRequest, record_id: int) -> HttpResponse:
    record = _authority_or_404(record_id)
    target = targets.load([record_id]).get(record_id)
    if target is None:
        told = _("This record establishes no heading, or is in the bin or rejected.")
        messages.warning(request, told)
        return redirect(record)
    groups, asked = updating.groups(target), request.POST or request.GET
    names = set(asked.getlist("group"))
    chosen = [g for g in groups if (g.name in names if "chosen" in asked else not g.is_doubtful)]
    if request.method == "POST":
        if pages.posted_number(request, "version") != target.record.version:
            told = _("The authority was changed meanwhile. Check the records again.")
        elif not chosen:
            told = _("No record is left to update.") if names else _("Tick a form to update first.")
        else:
            batch = updating.begin(target, chosen, pages.user(request))
            jobs.enqueue(batch.pk)
            return redirect(batch)
        messages.warning(request, told)
        return redirect(request.path)
    page = pages.paginate(request, list(updating.places(chosen)))
    context = {
        "record": target.record,
        "heading": target.heading,
        "groups": [(group, group in chosen) for group in groups],
        "page": page,
        "previews": presenting.previews(target, list(page), chosen),
    }
    return render(request, "authorities/update.html", context)


@require_safe
def linked(request: HttpRequest, record_id: int) -> HttpResponse:
    record = _authority_or_404(record_id)
    found = uses.within().filter(conditions.cites(record_id))
    page = pages.paginate(request, presenting.in_order(found))
    context = {"authority": record, "page": page, "rows": presenting.rows(page)}
    return render(request, "authorities/heading.html", context)


@require_POST
def settle(request: HttpRequest, record_id: int) -> HttpResponse:
    """Link one field of a record; with `make`, to an authority that is made for it."""
    record = get_object_or_404(Record, pk=record_id, status=Record.Status.ACTIVE)
    version, at = (pages.posted_number(request, name) for name in ("version", "position"))
    try:
        authority = establishing.settle(
            record_id, version, at, pages.user(request), make="make" in request.POST
        )
    except store.StaleVersion:
        messages.warning(request, _("The record was changed meanwhile. Check it and try again."))
    except establishing.Ambiguous:
        messages.warning(request, _("Several authorities have this heading. Choose one of them."))
    except establishing.NoHeading:
        messages.warning(request, _("This field has no heading that can be linked."))
    else:
        told = _("The field is linked to the authority “%(heading)s”.")
        messages.success(request, told % {"heading": authority.heading.text[:200]})
    return pages.go_back(request, record.get_absolute_url())
