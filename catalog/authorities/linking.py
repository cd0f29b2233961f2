"""Link the headings that match one authority exactly, as a batch."""

from collections.abc import Iterator, Sequence

from django.db.models import QuerySet
from django.http import QueryDict

from catalog import marc, store
from catalog.authorities import batching, conditions, targets, uses
from catalog.authorities.lookup import Lookup
from catalog.imports import amending
from catalog.marc import headings
from catalog.models import Batch, Heading, Record, Revision, User
from catalog.search.selection import Selection


def matching(selection: Selection) -> QuerySet[Heading]:
    return uses.within(selection).filter(conditions.matches())


def linkable(selection: Selection) -> list[int]:
    """The ids of the records that have such a heading."""
    return list(matching(selection).values_list("record", flat=True).distinct())


def begin(selection: Selection, author: User | None) -> Batch:
    options = {"selection": selection.urlencode()}
    return batching.begin(Batch.Kind.LINKING, options, author)


def steps(batch: Batch) -> Iterator[None]:
    ids = linkable(Selection.from_url(QueryDict(batch.options["selection"])))
    yield from amending.steps(
        batch, ids, lambda step: store.amend(step, _linked, Revision.Action.LINKED, batch)
    )


KIND = batching.kind(steps)


def _linked(found: Sequence[tuple[Record, marc.Record]]) -> list[marc.Record]:
    contents = [content.copy() for _, content in found]
    controlled = [
        (content, at, heading)
        for (row, _), content in zip(found, contents, strict=True)
        for at, heading in headings.in_record(content, row.format)
        if heading.rule.is_controlled and row.state != Record.State.REJECTED
    ]
    known = Lookup(heading for *_, heading in controlled)
    exact = [known.exact(heading) for *_, heading in controlled]
    loaded = targets.load({form.record_id for form in exact if form})
    for (content, at, heading), form in zip(controlled, exact, strict=True):
        if form and form.record_id in loaded:
            levels = targets.levels_of(form.key)
            loaded[form.record_id].apply(content, at, heading, levels, known)
    return contents
