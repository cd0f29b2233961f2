"""A record's links in both directions, gathered by what the other records are to it."""

import dataclasses
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from catalog import marc
from catalog.links import resolving
from catalog.links.judging import Match
from catalog.marc.linking import Reference
from catalog.models import Record

RELATIONS = {
    "described": _("Holdings of"),
    "host": _("Published in"),
    "holdings": _("Holdings"),
    "part": _("Articles and parts"),
    "series": _("In the series"),
    "member": _("Titles in this series"),
    "earlier": _("Earlier titles"),
    "later": _("Later titles"),
    "original": pgettext_lazy("link", "Translation of"),
    "translation": pgettext_lazy("link", "Translations"),
    "parent": _("Supplement to"),
    "supplement": _("Supplements"),
    "edition": _("Other editions and forms"),
    "related": _("Related records"),
}

_DOUBTS = {
    "title": _("Not certain: the number agrees, but the title differs."),
    "number": _("Not certain: only the number agrees, and it may be another agency’s."),
    "several": _("Not certain: several records have this number."),
}
# Of the records that a doubtful link may mean.
_MOST_RIVALS = 3


@dataclasses.dataclass(slots=True)
class Entry:
    """Without a record, it is a link that leads to none and has only its `title` and `number`."""

    record_id: int | None
    part: str = ""
    doubt: str = ""
    by: str = ""
    title: str = ""
    number: str = ""
    record: Record | None = None

    @property
    def why(self) -> str:
        return str(_DOUBTS[self.doubt])


@dataclasses.dataclass(frozen=True, slots=True)
class Group:
    relation: str
    entries: list[Entry]

    @property
    def name(self) -> str:
        return str(RELATIONS[self.relation])


def both_ways(record: Record, content: marc.Record) -> list[Group]:
    """Two records that name each other are listed once. `with_records` completes the entries."""
    found = list(_named(resolving.outgoing(content, record.format, record.pk)))
    listed = {(relation, entry.record_id): entry for relation, entry in found}
    for link in resolving.incoming(record, content):
        entry = Entry(link.record_id, link.part, link.match.doubt, link.match.by)
        first = listed.setdefault((link.relation, link.record_id), entry)
        if first is entry:
            found.append((link.relation, entry))
        elif not entry.doubt:
            first.doubt = ""
    return _grouped(found)


def named_in(content: marc.Record, format: str, record_id: int | None) -> list[Group]:
    """Only where the record's own fields lead."""
    return _grouped(list(_named(resolving.outgoing(content, format, record_id))))


def with_records(entries: Sequence[Entry]) -> None:
    rows = Record.objects.in_bulk([e.record_id for e in entries if e.record_id and not e.record])
    for entry in entries:
        entry.record = entry.record or rows.get(entry.record_id)


def _named(links: Iterable[tuple[Reference, list[Match]]]) -> Iterable[tuple[str, Entry]]:
    for reference, matches in links:
        # A holdings record's part describes itself, which its own page shows anyway.
        relation, part = reference.relation, reference.part * (reference.relation != "described")
        if not matches:
            yield relation, Entry(None, part, title=reference.title, number=reference.shown)
        for match in matches[:_MOST_RIVALS]:
            yield relation, Entry(match.record.pk, part, match.doubt, match.by, record=match.record)


def _grouped(found: Sequence[tuple[str, Entry]]) -> list[Group]:
    groups = {relation: Group(relation, []) for relation in RELATIONS}
    for relation, entry in found:
        groups[relation].entries.append(entry)
    return [group for group in groups.values() if group.entries]
