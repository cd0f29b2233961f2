"""Make the index anew, a few records at a time, while people go on searching and saving."""

from collections.abc import Iterator

from django.db import connection, transaction
from django.db.models import QuerySet

from catalog.models import Identifier, Record, SearchEntry
from catalog.store import locks, read, rows, searching
from catalog.store.version import Version

STEP_RECORDS = 200


def unindexed() -> QuerySet[Record]:
    """Those that an upgrade has left for this release to index."""
    return Record.objects.filter(search__edition=0)


def outdated() -> QuerySet[Record]:
    """Those whose problems were found with other rules than the present profile's."""
    stored = SearchEntry.objects.values_list("edition", flat=True).distinct()
    return Record.objects.filter(search__edition__in=set(stored) - set(searching.editions()))


def steps(records: QuerySet[Record]) -> Iterator[int]:
    """Gives the number done so far. Each step is a transaction, so it may be cut off anywhere."""
    done = last = 0
    waiting = records.order_by("id").values_list("id", flat=True)
    while ids := list(waiting.filter(pk__gt=last)[:STEP_RECORDS]):
        with transaction.atomic():
            locks.hold_until_commit(locks.Lock.MATCHING)
            chosen = Record.objects.filter(pk__in=ids).order_by("id")
            list(chosen.select_for_update(no_key=True).values_list("id"))
            found = read.with_content(chosen)
            rows.reindex([Version(row.pk, row.version, row.format, held) for row, held in found])
        done, last = done + len(ids), ids[-1]
        yield done
    if done and not connection.in_atomic_block:
        with connection.cursor() as cursor:
            for model in (SearchEntry, Identifier):
                cursor.execute(f"VACUUM (ANALYZE, SKIP_LOCKED) {model._meta.db_table}")
