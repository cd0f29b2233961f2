"""The rows for a version's headings."""

from collections.abc import Sequence

from catalog.models import Heading
from catalog.store.version import Version


def clear(record_ids: Sequence[int]) -> None:
    Heading.objects.filter(record_id__in=record_ids).delete()


def insert(versions: Sequence[Version]) -> None:
    pass
