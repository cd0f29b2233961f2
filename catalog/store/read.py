"""Read records back as values.

A record's row and its fields come from one statement, so a save at the same moment cannot mix two
versions.
"""

from collections.abc import Iterator

from django.db.models import JSONField, QuerySet
from django.db.models.expressions import RawSQL

from catalog import marc
from catalog.models import Record, Revision

_FIELDS = """
    SELECT coalesce(
        json_agg(json_build_array(tag, indicators, subfields, data) ORDER BY position), '[]'
    )::text
    FROM catalog_field WHERE record_id = catalog_record.id
"""


def with_content(records: QuerySet[Record]) -> Iterator[tuple[Record, marc.Record]]:
    for row in records.annotate(content=RawSQL(_FIELDS, [], output_field=JSONField())):
        fields = [
            marc.Field(tag, indicators, list(map(tuple, subfields)), data)
            for tag, indicators, subfields, data in row.content
        ]
        yield row, marc.Record(row.leader, fields)


def load(record_id: int) -> tuple[Record, marc.Record]:
    for found in with_content(Record.objects.filter(pk=record_id)):
        return found
    raise Record.DoesNotExist


def load_version(record_id: int, version: int) -> tuple[Record, marc.Record]:
    """The record's present row, with the content that it had in this version."""
    row, content = load(record_id)
    if version == row.version:
        return row, content
    revision = Revision.objects.get(record=row, version=version, version__lt=row.version)
    return row, marc.Record.from_dict(revision.content or {})


def load_versions(record_id: int, first: int, last: int) -> tuple[Record, dict[int, marc.Record]]:
    """The content of each version from `first` to `last` that there is, the oldest first."""
    row, present = load(record_id)
    earlier = row.revisions.filter(version__gte=first, version__lte=min(last, row.version - 1))
    found = {
        version: marc.Record.from_dict(content or {})
        for version, content in earlier.order_by("version").values_list("version", "content")
    }
    return row, found | ({row.version: present} if first <= row.version <= last else {})
