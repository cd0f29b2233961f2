"""Keep the index up to date with the release and with the profiles."""

import time
from collections.abc import Callable

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from procrastinate import JobContext
from procrastinate.contrib.django import app

from catalog.models import Record
from catalog.store import reindexing

_SECONDS_BETWEEN_REPORTS = 5
# The next run, a minute after this one began, goes on from there.
_SECONDS_A_RUN = 50


def rebuild(records: QuerySet[Record], say: Callable[[str], None]) -> int:
    total, done, told = records.count(), 0, time.monotonic()
    for done in reindexing.steps(records):
        if time.monotonic() - told > _SECONDS_BETWEEN_REPORTS:
            say(_("Indexing: %(done)s of %(total)s records") % {"done": done, "total": total})
            told = time.monotonic()
    return done


@app.periodic(cron="* * * * *")
@app.task(name="follow_profiles", queueing_lock="follow_profiles", pass_context=True)
def follow_profiles(context: JobContext, timestamp: int) -> None:
    end = time.monotonic() + _SECONDS_A_RUN
    for _done in reindexing.steps(reindexing.outdated()):
        if context.should_abort() or time.monotonic() > end:
            return
