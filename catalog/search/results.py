"""A page of a selection. One pass over its entries gives both the total and the page."""

from typing import Any

from django.core.exceptions import EmptyResultSet
from django.core.paginator import Page, Paginator
from django.db import connection, transaction
from django.db.models import BigIntegerField, ExpressionWrapper, F, QuerySet

from catalog.models import Record
from catalog.search.searches import ENTRIES
from catalog.search.selection import SORTS, Selection
from catalog.ui.pages import PAGE_SIZE

_BEYOND_IDS = 2**40
_SETTINGS = "SET LOCAL jit = off; SET LOCAL work_mem = '32MB'; SET LOCAL enable_nestloop = {}"
# With a LIMIT, PostgreSQL would compare whole keys, and take longer than it does to sort them all.
_SLICED = """
    SELECT total, start, ids[start + 1 : start + {size}]
    FROM (SELECT ARRAY({{}}) AS ids OFFSET 0) AS found, cardinality(ids) AS total,
        LATERAL (SELECT least({before}, (total - 1) / {size}) * {size} AS start) AS page
"""


def page(selection: Selection, asked: str | None, size: int = PAGE_SIZE) -> "Page[Record]":
    """A number past the end gives the last page, and anything else the first."""
    if not (selection.search or selection.sort in SORTS):
        return Paginator(selection.ranked(), size).get_page(asked)
    before = max(int(asked[:9]) - 1, 0) if asked and asked.isdecimal() else 0
    found = asked_of(selection, _SLICED.format(size=size, before=before), _in_order(selection))
    total, start, keys = found[0] if found else (0, 0, [])
    ids = [key % _BEYOND_IDS for key in keys]
    paginator, rows = (
        Paginator(Record.objects.order_by("id").none(), size),
        Record.objects.in_bulk(ids),
    )
    paginator.count = total
    return Page([rows[each] for each in ids], start // size + 1, paginator)


def _in_order(selection: Selection) -> QuerySet[Any, Any]:
    """One number for merit and id is sorted in half the time that the two take."""
    search, entries = selection.search, selection.entries()
    if search and selection.sort not in SORTS and (merit := search.merit(ENTRIES)):
        key = ExpressionWrapper(F("pk") - merit * _BEYOND_IDS, BigIntegerField())
        return entries.values(key=key).order_by("key")
    return entries.order_by(*selection.order(ENTRIES)).values("pk")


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
