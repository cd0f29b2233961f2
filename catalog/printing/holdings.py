"""The copies that holdings records list for the records that are printed."""

from catalog import store
from catalog.links import addresses, resolving
from catalog.marc.display import copies
from catalog.marc.display.copies import Copy
from catalog.models import Anchor, Link, Record

_HOLDINGS_OF = "described"
# Holdings that were imported by themselves have only a bare 004, which serves if one record has it.
_ENOUGH = ("", "number")


def copies_of(records: list[Record]) -> dict[int, dict[int, list[Copy]]]:
    """By the ids of a record and of each of its holdings records."""
    ids = {record.pk for record in records}
    anchors = Anchor.objects.filter(record__in=ids).values_list("value", flat=True)
    links = Link.objects.filter(
        relation=_HOLDINGS_OF,
        numbers__overlap=[*anchors, *map(addresses.of, records)],
        record__status=Record.Status.ACTIVE,
    ).exclude(record__state=Record.State.REJECTED)
    described = {
        link.record_id: link.match.record.pk
        for link in resolving.followed(links)
        if link.match.record.pk in ids and link.match.doubt in _ENOUGH
    }
    found: dict[int, dict[int, list[Copy]]] = {}
    for row, content in store.with_content(Record.objects.filter(pk__in=described).order_by("pk")):
        found.setdefault(described[row.pk], {})[row.pk] = copies.listed(content, row.format)
    return found
