from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from catalog.models import Draft
from catalog.search import facets, hits, results, suggesting
from catalog.search.forms import SearchForm
from catalog.search.selection import Selection
from catalog.ui import pages

_QUICK_RECORDS = 8
_SORTS = {
    "title": _("By title"),
    "author": _("By author"),
    "-year": _("Newest first"),
    "year": _("Oldest first"),
}


@require_safe
def record_list(request: HttpRequest) -> HttpResponse:
    selection = Selection.from_url(request.GET)
    page = results.page(selection, request.GET.get("page"))
    found = hits.marked(list(page), selection.search)
    hits.explain(found, selection.search)
    sorts = {"": _("Best match first") if selection.search else _("Last changed first"), **_SORTS}
    context = {
        "selection": selection,
        "page": page,
        "hits": found,
        "chosen": list(facets.chosen(selection)),
        "suggestion": None if found else suggesting.nearest(selection),
        "sorts": [(label, selection.but(sort=sort)) for sort, label in sorts.items()],
        "sorted": sorts.get(selection.sort, sorts[""]),
        "drafts": [] if request.GET else Draft.of(pages.user(request)).defer("content"),
    }
    return pages.page_or_partial(request, "records/list.html", "search/_results.html", context)


@require_safe
def quick(request: HttpRequest) -> HttpResponse:
    """The first few results, under the search box of any other page."""
    selection = Selection.from_url(request.GET)
    page = results.page(selection, None, _QUICK_RECORDS)
    context = {
        "selection": selection,
        "total": page.paginator.count,
        "hits": hits.marked(list(page), selection.search),
        "suggestion": None if page else suggesting.nearest(selection),
    }
    return render(request, "search/_quick.html", context)


@require_safe
def narrowing(request: HttpRequest) -> HttpResponse:
    """Apart from the results, so that counting does not hold those up."""
    selection = Selection.from_url(request.GET)
    context = {"selection": selection, "facets": list(facets.offered(selection))}
    return pages.page_or_partial(request, "search/facets.html", "search/_facets.html", context)


@require_safe
def by_form(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET or None)
    if form.is_valid():
        return redirect(f"{reverse('records:list')}?{Selection(form.query()).urlencode()}")
    return render(request, "search/form.html", {"form": form})
