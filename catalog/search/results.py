"""A page of a selection."""

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, cast

from django.contrib.postgres.aggregates import ArrayAgg
from django.core.paginator import Page, Paginator
from django.db import connection, transaction
from django.db.models import Expression

from catalog.models import Record
from catalog.search.searches import ENTRIES
from catalog.search.selection import SORTS, Selection
from catalog.ui.pages import PAGE_SIZE

if TYPE_CHECKING:
    from django.core.paginator import _SupportsPagination

_SETTINGS = "SET LOCAL jit = off; SET LOCAL work_mem = '32MB'; SET LOCAL enable_nestloop = {}"


@contextlib.contextmanager
def planned(selection: Selection) -> Iterator[None]:
    """The planner takes every word for a rare one (see `matching.Finds`), so it is told here."""
    is_common = selection.search and selection.search.is_common
    with transaction.atomic():
        with connection.cursor() as cursor:
            cursor.execute(_SETTINGS.format("off" if is_common else "on"))
        yield


def page(selection: Selection, asked: str | None, size: int = PAGE_SIZE) -> "Page[Record]":
    """A number past the end gives the last page, and anything else the first."""
    search, is_sorted = selection.search, selection.sort in SORTS
    merit = search.merit(ENTRIES) if search and not is_sorted else None
    if not (merit or is_sorted):
        return Paginator(selection.ranked(), size).get_page(asked)
    with planned(selection):
        found = Paginator(_ids(selection, merit), size).get_page(asked)
        ids = list(found)
    rows = Record.objects.in_bulk(ids)
    return Page([rows[each] for each in ids], found.number, cast(Any, found.paginator))


def _ids(selection: Selection, merit: Expression | None) -> "_SupportsPagination[int]":
    entries = selection.entries()
    if merit is None:
        return entries.order_by(*selection.order(ENTRIES)).values_list("pk", flat=True)
    # There are a dozen degrees of merit, so one pass and no sorting give the total and any page.
    degrees = entries.values(degree=merit).annotate(ids=ArrayAgg("pk")).order_by("-degree")
    return [each for degree in degrees for each in sorted(degree["ids"])]
