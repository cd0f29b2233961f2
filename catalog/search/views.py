from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.models import Draft
from catalog.search.selection import Selection
from catalog.ui import pages


@require_safe
def record_list(request: HttpRequest) -> HttpResponse:
    selection = Selection.from_url(request.GET)
    context = {
        "selection": selection,
        "page": pages.paginate(request, selection.ranked()),
        "drafts": [] if request.GET else Draft.of(pages.user(request)).defer("content"),
    }
    return render(request, "records/list.html", context)
