"""The catalogue's records as items for a writer, in the order they were added."""

import array
from collections.abc import Iterator

from django.db.models import Exists, F, OuterRef, QuerySet

from catalog import store
from catalog.codec.writing import Item, Notice, Target
from catalog.models import Arrival, Record

_PAGE = 200


def items(records: QuerySet[Record], target: Target) -> Iterator[Item]:
    """A record that nobody changed goes out as its source bytes where the target takes them."""
    # The ids are fixed first, so that a search is run once however many pages it fills.
    ids = array.array("q", records.order_by("id").values_list("id", flat=True).iterator(20_000))
    for start in range(0, len(ids), _PAGE):
        page = ids[start : start + _PAGE].tolist()
        exact = _exact(target).filter(record__in=page).values_list("record_id", "format", "raw")
        found = {owner: Item(owner, format, None, bytes(raw)) for owner, format, raw in exact}
        others = Record.objects.filter(pk__in=set(page) - set(found))
        for row, content in store.with_content(others):
            found[row.pk] = Item(row.pk, row.format, content)
        yield from (found[record_id] for record_id in page)


def rehearse(records: QuerySet[Record], target: Target) -> list[Notice]:
    """What writing would report. A download cannot say so once it has begun."""
    rewritten = records.exclude(Exists(_exact(target).filter(record=OuterRef("pk"))))
    notices: list[Notice] = []
    for _ in target.chunks(items(rewritten, target), notices.append):
        pass
    return notices


def _exact(target: Target) -> QuerySet[Arrival]:
    if target.passes_on is None:
        return Arrival.objects.none()
    unchanged = Arrival.objects.filter(exact=True, version=F("record__version"))
    return unchanged.filter(encoding=target.passes_on).order_by()
