"""The rows for a version's links."""

from collections.abc import Sequence

from catalog.models import Link
from catalog.store.version import Version


def clear(record_ids: Sequence[int]) -> None:
    Link.objects.filter(record_id__in=record_ids).delete()


def insert(versions: Sequence[Version]) -> None:
    pass
