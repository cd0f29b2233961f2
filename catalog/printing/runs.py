"""The records of one printing. A selection over the limit is printed in parts."""

import dataclasses
import functools
from collections.abc import Iterator
from typing import Any

from django.core.paginator import Page, Paginator
from django.utils.translation import pgettext

from catalog import marc, store
from catalog.marc.definitions import Definition
from catalog.marc.display import copies, entries
from catalog.marc.display.copies import Copy, Lines
from catalog.models import Record
from catalog.printing import holdings
from catalog.search.selection import Selection
from catalog.ui import displaying, names

LISTED, HEADING, TITLE, SHELF = "listed", "heading", "title", "shelf"
# The nearest order that the database can give, by which parts are cut.
_SORTS = {HEADING: "author", TITLE: "title"}


@dataclasses.dataclass
class Item:
    """`held` has the copies of each of its holdings records, by id."""

    row: Record
    content: marc.Record
    definition: Definition
    held: dict[int, list[Copy]]

    @functools.cached_property
    def entry(self) -> entries.Entry:
        of_copy = displaying.of_copy(self.row.format)
        return entries.entry(self.content, self.definition, of_copy, pgettext("display", "Title"))

    @functools.cached_property
    def copies(self) -> list[Copy]:
        """Holdings records supersede what the record itself says of its copies."""
        held = [copy for listed in self.held.values() for copy in listed]
        return held or copies.listed(self.content, self.row.format)

    @functools.cached_property
    def call_number(self) -> Lines:
        return copies.call_number(self.content, self.definition)

    @functools.cached_property
    def shelf(self) -> Lines:
        """Where its first copy stands, without what tells one volume or copy from another."""
        each = (
            dataclasses.replace(copy, suffix=(), copy=()).lines(self.call_number)
            for copy in self.copies
        )
        return next(filter(None, each), self.call_number)


def part(selection: Selection, order: str, limit: int, number: str | None) -> "Page[int]":
    ordered = selection.but(sort=_SORTS.get(order, selection.sort))
    return Paginator(ordered.ranked().values_list("pk", flat=True), limit).get_page(number)


def items(ids: list[int], order: str) -> list[Item]:
    place = {record_id: at for at, record_id in enumerate(ids)}
    found = sorted(_items(ids), key=lambda item: place[item.row.pk])
    return sorted(found, key=lambda item: _key(item, order))


def _items(ids: list[int]) -> Iterator[Item]:
    loaded = list(store.with_content(Record.objects.filter(pk__in=ids)))
    held = holdings.copies_of([row for row, _ in loaded])
    definition = functools.cache(names.definition)
    for row, content in loaded:
        yield Item(row, content, definition(row.format), held.get(row.pk, {}))


def _key(item: Item, order: str) -> Any:
    if order == SHELF:
        return not item.shelf, copies.shelf_key(item.shelf), item.entry.key
    if order == TITLE:
        return item.entry.title.key, item.entry.key
    return item.entry.key if order == HEADING else 0
