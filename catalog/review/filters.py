"""The conditions of a queue in words, each with the queue that is left without it."""

from collections.abc import Iterator

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from catalog.models import User
from catalog.review import findings
from catalog.review.queue import Queue
from catalog.search.selection import Selection
from catalog.ui import names


def in_words(queue: Queue) -> Iterator[tuple[str, Queue]]:
    """The state is not among them, since its tabs show it."""
    chosen = queue.selection
    if chosen.query or chosen.record or chosen.ticked:
        searched = _("Search for “%(query)s”") % {"query": chosen.query}
        yield (
            searched if chosen.query else _("Chosen records"),
            queue.but(selection=Selection(batch=chosen.batch)),
        )
    if chosen.batch:
        yield chosen.batch_name, queue.but(batch=None)
    if queue.unnamed:
        yield _("No agency named"), queue.but(unnamed=False)
    elif queue.agency:
        yield queue.agency, queue.but(agency="")
    if queue.role:
        yield str(names.ROLES[queue.role]), queue.but(role="")
    if queue.finding:
        yield findings.name(queue.finding), queue.but(finding="")
    if queue.cataloguer is not None:
        found = User.objects.filter(pk=queue.cataloguer).first()
        name = found or queue.cataloguer or _("command line")
        yield _("Cataloguer") + f": {name}", queue.but(cataloguer=None)
    if queue.decision:
        yield _("Decision") + f" {queue.decision}", queue.but(decision=None, to=None)
    if queue.since or queue.until:
        days = (
            date_format(day, "SHORT_DATE_FORMAT") if day else "…"
            for day in (queue.since, queue.until)
        )
        what = _("Changed") if queue.dated == "changed" else _("Added")
        yield f"{what}: {' – '.join(dict.fromkeys(days))}", queue.but(since=None, until=None)
