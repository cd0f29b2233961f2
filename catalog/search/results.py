"""A page of a selection. One pass over its entries gives both the total and the page."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.core.paginator import Page, Paginator
from django.db import connection, transaction
from django.db.models import Expression, QuerySet

from catalog.models import Record
from catalog.search.searches import ENTRIES
from catalog.search.selection import SORTS, Selection
from catalog.ui.pages import PAGE_SIZE

_SETTINGS = "SET LOCAL jit = off; SET LOCAL work_mem = '32MB'; SET LOCAL enable_nestloop = {}"
# There are few degrees of merit, so they need no sorting to speak of.
_BY_MERIT = """
    SELECT array_agg(id) FROM ({}) AS each (id, merit) GROUP BY merit ORDER BY merit DESC
"""
# With a LIMIT, PostgreSQL would compare whole keys, and take longer than it does to sort them all.
_SORTED = "SELECT ARRAY({})"


def page(selection: Selection, asked: str | None, size: int = PAGE_SIZE) -> "Page[Record]":
    """A number past the end gives the last page, and anything else the first."""
    search, is_sorted = selection.search, selection.sort in SORTS
    merit = search.merit(ENTRIES) if search and not is_sorted else None
    if not (merit or is_sorted):
        return Paginator(selection.ranked(), size).get_page(asked)
    found: Page[Any] = Paginator(_ids(selection, merit), size).get_page(asked)
    rows = Record.objects.in_bulk(found.object_list)
    found.object_list = [rows[each] for each in found.object_list]
    return found


def asked_of(selection: Selection, statement: str, entries: QuerySet[Any, Any]) -> list[Any]:
    """The rows of a statement around a query for the selection's entries."""
    try:
        sql, values = entries.query.sql_with_params()
    except EmptyResultSet:
        return []
    # The planner takes every word for a rare one (see `matching.Finds`), so it is told here.
    is_common = selection.search and selection.search.is_common
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(_SETTINGS.format("off" if is_common else "on"))
        cursor.execute(statement.format(sql), values)
        return list(cursor.fetchall())


def _ids(selection: Selection, merit: Expression | None) -> Sequence[int]:
    entries = selection.entries()
    if merit:
        rows = asked_of(selection, _BY_MERIT, entries.values_list("pk", merit))
        return [each for (ids,) in rows for each in sorted(ids)]
    rows = asked_of(selection, _SORTED, entries.order_by(*selection.order(ENTRIES)).values("pk"))
    return rows[0][0] if rows else []
