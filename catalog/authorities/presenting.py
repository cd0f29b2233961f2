"""Headings and their states, made ready for a page in the reader's language."""

import dataclasses
from collections.abc import Iterable, Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from catalog import marc, store
from catalog.authorities import updating, uses
from catalog.authorities.lookup import Lookup, Standing, State
from catalog.authorities.targets import Target
from catalog.marc import headings
from catalog.marc.headings import rules
from catalog.models import Heading, Record
from catalog.ui import differences, names

INDEXES = {"names": _("Names"), "subjects": _("Subjects"), "titles": _("Titles")}

STATES = {
    State.LINKED: pgettext_lazy("heading", "linked"),
    State.DIFFERS: pgettext_lazy("heading", "differs from its authority"),
    State.BROKEN: pgettext_lazy("heading", "link leads nowhere"),
    State.MATCHES: pgettext_lazy("heading", "matches an authority"),
    State.VARIANT: pgettext_lazy("heading", "see-from form"),
    State.AMBIGUOUS: pgettext_lazy("heading", "matches several authorities"),
    State.UNLINKED: pgettext_lazy("heading", "no authority"),
}

# Any other kind goes by its index.
_KINDS = {
    "person": _("Person"),
    "body": _("Corporate body"),
    "meeting": pgettext_lazy("heading", "Meeting"),
    "family": pgettext_lazy("heading", "Family"),
    "place": pgettext_lazy("heading", "Place"),
    "genre": pgettext_lazy("heading", "Genre or form"),
    "names": pgettext_lazy("heading", "Name"),
    "subjects": _("Subject"),
    "titles": _("Title"),
}


@dataclasses.dataclass(frozen=True, slots=True)
class Row:
    """One controlled field of a record."""

    record: Record
    position: int
    heading: headings.Heading
    standing: Standing


def kind_name(kind: str) -> str:
    family, _colon, name = kind.partition(":")
    return str(_KINDS.get(name) or _KINDS[rules.files()[family].kinds[name].index])


def of_record(record: Record, content: marc.Record) -> list[Row]:
    found = headings.in_record(content, record.format)
    return _judged([(record, at, heading) for at, heading in found if heading.rule.is_controlled])


def in_order(found: QuerySet[Heading]) -> QuerySet[Heading]:
    by_title = found.order_by("record__search__title_key", "record_id", "position")
    return by_title.select_related("record")


def rows(listed: Iterable[Heading]) -> list[Row]:
    records = {(use.record_id, use.position): use.record for use in listed}
    forms = uses.fields(records)
    return _judged([(row, at[1], forms[at].heading) for at, row in records.items() if at in forms])


def previews(
    target: Target, record_ids: Sequence[int], chosen: Sequence[updating.Group]
) -> list[tuple[Record, list[differences.Difference]]]:
    """Each record with its fields before and after."""
    found = list(store.with_content(Record.objects.filter(pk__in=record_ids).order_by("id")))
    contents = updating.updated(target, found, {group.name for group in chosen})
    labelled = {format: names.definition(format) for format in {row.format for row, _ours in found}}
    return [
        (
            row,
            [
                differences.between(old, new, labelled[row.format])
                for old, new in zip(before.fields, after.fields, strict=True)
                if old != new
            ],
        )
        for (row, before), after in zip(found, contents, strict=True)
    ]


def _judged(found: list[tuple[Record, int, headings.Heading]]) -> list[Row]:
    known = Lookup(heading for _record, _at, heading in found)
    return [Row(record, at, heading, known.standing(heading)) for record, at, heading in found]
