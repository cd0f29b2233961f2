"""The controlled fields of the catalogue."""

from collections.abc import Iterable, Sequence

from django.contrib.postgres.fields import ArrayField
from django.db.models import BigIntegerField, F, Func, Max, Q, QuerySet

from catalog import marc
from catalog.marc import headings
from catalog.marc.headings import reading, rules
from catalog.marc.headings.authority import Form
from catalog.models import Field, Heading, Record
from catalog.search.selection import Selection

# Of a group of headings, the record and position of the latest.
SAMPLE = Max(
    Func(
        "record_id",
        "position",
        template="ARRAY[%(expressions)s]",
        output_field=ArrayField(BigIntegerField()),
    )
)


def within(selection: Selection | None = None) -> QuerySet[Heading]:
    """Those of the selected records, or of all that are neither in the bin nor rejected."""
    if selection and selection.parameters:
        return Heading.objects.filter(record__in=selection.records().values("id"))
    active = Heading.objects.filter(record__status=Record.Status.ACTIVE)
    return active.exclude(record__state=Record.State.REJECTED)


def of_works() -> QuerySet[Heading]:
    """Without the authorities' see-also tracings."""
    return within().exclude(role=rules.RELATED)


def fields(places: Iterable[Sequence[int]], levels: int = 0) -> dict[tuple[int, ...], Form]:
    """By record and position; whole, or cut down to so many levels."""
    wanted = Q(pk__in=[])
    for record_id, position in places:
        wanted |= Q(record=record_id, position=position)
    found: dict[tuple[int, ...], Form] = {}
    for row in Field.objects.filter(wanted).annotate(format=F("record__format")):
        field = marc.Field(row.tag, row.indicators, list(map(tuple, row.subfields)))
        heading = headings.of(field, row.format)
        if heading and levels:
            field = reading.cut(field, heading, levels)
            heading = headings.of(field, row.format)
        if heading:
            found[row.record_id, row.position] = Form(field, heading)
    return found
