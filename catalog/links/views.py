from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.links import related
from catalog.ui import pages


@require_safe
def listed(request: HttpRequest, record_id: int, relation: str) -> HttpResponse:
    if relation not in related.RELATIONS:
        raise Http404
    record, content = pages.record_or_404(record_id)
    groups = related.both_ways(record, content)
    shown = next((g for g in groups if g.relation == relation), related.Group(relation, []))
    page = pages.paginate(request, shown.entries)
    related.with_records(list(page))
    context = {"host": record, "groups": groups, "shown": shown, "page": page}
    return render(request, "links/list.html", context)
