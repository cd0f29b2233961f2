"""Bring the records that use an authority's heading into line with it, as one batch."""

import collections
import dataclasses
import hashlib
from collections.abc import Collection, Iterator, Sequence

from django.db import transaction

from catalog import marc, store
from catalog.authorities import conditions, targets, uses
from catalog.authorities.lookup import Lookup
from catalog.authorities.targets import Target
from catalog.imports import amending, kinds
from catalog.marc import headings
from catalog.marc.headings import reading
from catalog.models import Batch, Record, Revision, Role, User
from catalog.store import locks


@dataclasses.dataclass(slots=True)
class Group:
    """The fields that have one name or term, whatever follows it. `places` are by record."""

    name: str
    text: str
    is_linked: bool
    is_doubtful: bool
    places: dict[int, list[int]] = dataclasses.field(default_factory=dict)


def lagging(record_id: int) -> int:
    """How many records are linked to this authority, and have its heading in another form."""
    behind = uses.within().filter(conditions.cites(record_id), conditions.is_out_of_date())
    return behind.values("record").distinct().count()


def groups(target: Target, among: Collection[int] | None = None) -> list[Group]:
    """The linked fields that lag, then unlinked ones in a present, former or see-from form."""
    own = target.record.pk
    candidates = uses.within().exclude(record=own).order_by("sort", "record_id")
    if among is not None:
        candidates = candidates.filter(record__in=among)
    known = {(form.kind, _first(form.key)) for form in target.record.forms.all()}
    found: dict[tuple[bool, str, str], Group] = {}
    for is_linked, concerned in [
        (True, candidates.filter(conditions.cites(own), conditions.is_out_of_date())),
        (False, candidates.filter(conditions.leads_to(own))),
    ]:
        for record_id, at, kind, key, text in concerned.values_list(
            "record", "position", "kind", "key", "text"
        ):
            which = is_linked, kind, _first(key)
            if which not in found:
                name = hashlib.blake2b(repr(which).encode(), digest_size=5).hexdigest()
                is_doubtful = _is_doubtful(kind, _first(key), known, target)
                found[which] = Group(name, text.partition(" — ")[0], is_linked, is_doubtful)
            found[which].places.setdefault(record_id, []).append(at)
    return list(found.values())


def places(chosen: Sequence[Group]) -> dict[int, list[int]]:
    found: dict[int, list[int]] = collections.defaultdict(list)
    for group in chosen:
        for record_id, positions in group.places.items():
            found[record_id] += positions
    return dict(sorted(found.items()))


def updated(
    target: Target, found: Sequence[tuple[Record, marc.Record]], names: Collection[str]
) -> list[marc.Record]:
    """The content that each record is to have, with its fields of the named groups rewritten."""
    present = groups(target, [row.pk for row, _ in found])
    concerned = places([group for group in present if group.name in names])
    wanted = [
        [pair for pair in headings.in_record(content, row.format) if pair[0] in positions]
        for row, content in found
        for positions in [concerned.get(row.pk, [])]
    ]
    known, keys = Lookup(heading for each in wanted for _, heading in each), _keys(target)
    contents = [content.copy() for _, content in found]
    for content, each in zip(contents, wanted, strict=True):
        for at, heading in each:
            target.apply(content, at, heading, _levels(heading, target, keys), known)
    return contents


@transaction.atomic
def begin(target: Target, chosen: Sequence[Group], author: User | None) -> Batch:
    """Or the batch that is already doing just this, if the button was pressed twice."""
    options = {
        "authority": target.record.pk,
        "heading": target.heading.text,
        "groups": sorted(group.name for group in chosen),
    }
    locks.hold_until_commit(locks.Lock.HEADINGS)
    same = Batch.objects.filter(kind=Batch.Kind.HEADING, status__in=Batch.ACTIVE, options=options)
    return same.first() or Batch.objects.create(
        kind=Batch.Kind.HEADING, author=author, options=options
    )


def steps(batch: Batch) -> Iterator[None]:
    """Nothing more is changed once the authority has gone, or has changed its heading again."""
    authority_id, names = batch.options["authority"], batch.options["groups"]

    def standing() -> Target | None:
        target = targets.load([authority_id]).get(authority_id)
        return target if target and target.heading.text == batch.subject else None

    def amend(ids: Sequence[int]) -> int:
        if (target := standing()) is None:
            return 0
        action = Revision.Action.HEADING
        return store.amend(ids, lambda found: updated(target, found, names), action, batch)

    first = standing()
    chosen = [group for group in groups(first) if group.name in names] if first else []
    yield from amending.steps(batch, places(chosen), amend)


KIND = kinds.Kind(steps, "authorities/batch.html", Role.CATALOGUER)


def _keys(target: Target) -> set[str]:
    return set(target.record.forms.values_list("key", flat=True))


def _first(key: str) -> str:
    return key.partition(reading.LEVEL_END)[0]


def _is_doubtful(kind: str, name: str, known: set[tuple[str, str]], target: Target) -> bool:
    """Whether the link may be a mistake, so that updating would put one name for another.

    A number may be shared, another library's, a subdivision's or a parent body's. Beside the
    authority's own forms, only one that merely lacks some of their words or accents is trusted.
    """
    if any(name == own for _, own in known):
        return False
    words = set(reading.stem_of(name).split())
    alike = (words <= set(reading.stem_of(own).split()) for of, own in known if of == kind)
    return any(target.numbers.values()) or not any(alike)


def _levels(heading: headings.Heading, target: Target, keys: set[str]) -> int:
    """How much of the heading is the authority's: as much as any of its forms covers."""
    if covered := keys.intersection(heading.beginnings()):
        return max(map(targets.levels_of, covered))
    own = target.heading
    subdivisions = len(own.levels) - own.main
    return heading.main + subdivisions if subdivisions else min(heading.main, own.main)
