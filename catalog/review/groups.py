"""A queue's records counted by agency, role, batch, cataloguer, date, finding or state.

Each group carries the queue that lists it. A record may be in several groups of one kind.
"""

import collections
import dataclasses
import datetime
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from babel.dates import format_date, format_skeleton
from django.db.models import Count, QuerySet
from django.db.models.functions import TruncDate
from django.utils.translation import gettext_lazy as _

from catalog.marc import chain
from catalog.models import Batch, Record, User
from catalog.review import agencies, findings
from catalog.review.agencies import States
from catalog.review.queue import NOBODY, WRITING, Queue
from catalog.ui import names

Key = TypeVar("Key")

_DAY = datetime.timedelta(days=1)
# Days are counted apart up to this span, and then months up to that.
_DAYS_APART, _MONTHS_APART = 45 * _DAY, 4 * 366 * _DAY


@dataclasses.dataclass(frozen=True, slots=True)
class Group:
    """`key` is the same in every language."""

    key: str
    label: str
    queue: Queue
    states: States
    hint: str = ""

    @property
    def size(self) -> int:
        return self.states.total()


def _summed(rows: Iterable[tuple[Key, str, int]]) -> dict[Key, States]:
    found: dict[Key, States] = collections.defaultdict(States)
    for key, state, size in rows:
        found[key][state] += size
    return found


def _of_records(queue: Queue, column: Any) -> "QuerySet[Record, tuple[Any, ...]]":
    return queue.records().order_by().values_list(column, "state").annotate(Count("id"))


def _of_revisions(queue: Queue, column: str) -> dict[Any, States]:
    """Not split by state: no chart shows these, and it would take twice as long."""
    written = queue.records().order_by().filter(revisions__action__in=WRITING)
    counted = written.values_list(f"revisions__{column}").annotate(Count("id", distinct=True))
    return _summed((value, "", size) for value, size in counted)


def by_state(queue: Queue) -> Iterator[Group]:
    """The last group is of those that were changed since their decision."""
    queue = queue.but(state="", revised=False)
    found: dict[bool, States] = _summed(_of_records(queue, "revised"))
    for state in Record.State:
        own = States({state: found[True][state] + found[False][state]})
        yield Group(state, str(state.label), queue.but(state=state.value), own)
    yield Group("revised", str(_("Changed since review")), queue.but(revised=True), found[True])


def size(queue: Queue, states: Sequence[Group]) -> int:
    """The number of a queue's records, from its groups `by_state`."""
    *each, revised = states
    counted = revised.states if queue.revised else sum((group.states for group in each), States())
    return counted[queue.state] if queue.state else counted.total()


def by_agency(queue: Queue) -> Iterator[Group]:
    queue = queue.but(agency="", unnamed=False)
    found, unnamed = agencies.tally(queue.but(role="").records(), queue.role)
    if unnamed:
        yield Group("", str(_("No agency named")), queue.but(role="", unnamed=True), unnamed)
    for code, name, states in found.values():
        yield Group(code, code, queue.but(agency=code), states, name)


def by_role(queue: Queue) -> Iterator[Group]:
    found = agencies.roles_of(queue.but(role="").records(), queue.agency)
    for role, label in names.ROLES.items():
        if role in found:
            yield Group(role, str(label), queue.but(role=role), found[role])


def by_batch(queue: Queue) -> Iterator[Group]:
    found = _of_revisions(queue.but(batch=None), "batch")
    for batch in (
        Batch.objects.filter(pk__in=found)
        .defer("preview")
        .prefetch_related("files")
        .order_by("-id")
    ):
        hint = ", ".join(file.name for file in batch.files.all()) or batch.subject or batch.title
        if batch.status == Batch.Status.UNDONE:
            hint = f"{batch.get_status_display()} · {hint}"
        yield Group(str(batch.pk), batch.name, queue.but(batch=batch.pk), found[batch.pk], hint)


def by_cataloguer(queue: Queue) -> Iterator[Group]:
    found = _of_revisions(queue.but(cataloguer=None), "author")
    people = User.objects.in_bulk(filter(None, found))
    for number, states in sorted(found.items(), key=lambda pair: (-pair[1].total(), pair[0] or 0)):
        name = str(people.get(number, _("command line")))
        yield Group(name, name, queue.but(cataloguer=number or NOBODY), states)


def by_finding(queue: Queue) -> Iterator[Group]:
    rows = _of_records(queue.but(finding=""), "findings")
    found = _summed(
        (code, state, size) for codes, state, size in rows for code in codes or ["none"]
    )
    for code in (code for code in (*chain.FINDINGS, "none") if code in found):
        yield Group(code, findings.name(code), queue.but(finding=code), found[code])


def over_time(queue: Queue) -> Iterator[Group]:
    """Days, months or years, the earliest first and with the empty ones between."""
    days: dict[datetime.date, States] = _summed(_of_records(queue, TruncDate(queue.date_column)))
    first, last = min(days, default=None), max(days, default=None)
    if not (first and last):
        return
    # How much of an ISO date names a period.
    length = 10 if last - first <= _DAYS_APART else 7 if last - first <= _MONTHS_APART else 4
    every = (first + step * _DAY for step in range((last - first).days + 1))
    for key, run in itertools.groupby(every, lambda day: day.isoformat()[:length]):
        period = list(run)
        states = sum((days[day] for day in period if day in days), States())
        yield Group(
            key, _period(period[0], length), queue.but(since=period[0], until=period[-1]), states
        )


def _period(day: datetime.date, length: int) -> str:
    if length == 10:
        return format_date(day, "medium", names.language())
    return format_skeleton("yMMM" if length == 7 else "y", day, locale=names.language())


def by_date(queue: Queue) -> Iterator[Group]:
    return (group for group in reversed(list(over_time(queue))) if group.size)


@dataclasses.dataclass(frozen=True, slots=True)
class Grouping:
    label: Any
    groups: Callable[[Queue], Iterator[Group]]


GROUPINGS = {
    "agency": Grouping(_("By agency"), by_agency),
    "finding": Grouping(_("By finding"), by_finding),
    "role": Grouping(_("By role"), by_role),
    "batch": Grouping(_("By batch"), by_batch),
    "cataloguer": Grouping(_("By cataloguer"), by_cataloguer),
    "date": Grouping(_("By date"), by_date),
}
