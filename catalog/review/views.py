from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.marc import provenance
from catalog.review import agencies
from catalog.search.selection import Selection
from catalog.ui import names, pages


@require_safe
def review(request: HttpRequest) -> HttpResponse:
    selection = Selection.from_url(request.GET)
    agency = request.GET.get("agency", "").replace("\0", "").strip()
    role = request.GET.get("role", "")
    role = role if role in provenance.ROLES else ""
    unnamed = "unnamed" in request.GET
    ranked = selection.ranked()
    records = agencies.naming_none(ranked) if unnamed else agencies.naming(ranked, agency, role)
    page = pages.paginate(request, agencies.with_sources(records))
    context = {
        "selection": selection,
        "agency": agency,
        "agency_key": provenance.agency_key(agency),
        "role": role,
        "roles": names.ROLES.items(),
        "unnamed": unnamed,
        "unnamed_count": agencies.naming_none(selection.records()).count(),
        "most_named": agencies.most_named(selection.records(), role),
        "page": page,
        "rows": [(record, agencies.by_role(record)) for record in page],
    }
    return render(request, "review/list.html", context)
