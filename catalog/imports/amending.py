"""Change stored records a step at a time, as a batch that can be interrupted and undone."""

import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence

from django.db import transaction

from catalog.imports import pace
from catalog.models import Batch
from catalog.store import locks

STEP_RECORDS = 250


def steps(
    batch: Batch,
    record_ids: Iterable[int],
    amend: Callable[[Sequence[int]], int],
    size: int = STEP_RECORDS,
) -> Iterator[None]:
    """`amend` changes some records and gives their number, in one transaction with the counts.

    Any number of processes may run this at once. `batch` is kept up to date.
    """
    waiting = sorted({record_id for record_id in record_ids if record_id > batch.done_to})
    total = batch.read + len(waiting) or 1
    speed = pace.Pace(batch.read, batch.read / total)
    while True:
        with transaction.atomic():
            batch.refresh_from_db(from_queryset=Batch.objects.select_for_update(no_key=True))
            if not batch.is_active:
                return
            locks.hold_until_commit(locks.Lock.MATCHING)
            start = bisect.bisect(waiting, batch.done_to)
            if ids := waiting[start : start + size]:
                batch.updated += amend(ids)
                batch.read += len(ids)
                batch.status, batch.done_to = Batch.Status.RUNNING, ids[-1]
                speed.note(batch, batch.read, batch.read / total)
            else:
                batch.status = Batch.Status.DONE
                pace.finish(batch)
            batch.save()
        yield
