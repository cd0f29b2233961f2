"""Join two people's changes to one version of a record, field by field."""

import dataclasses
import hashlib
import itertools
from collections.abc import Hashable, Mapping, Sequence

from catalog.marc import comparing, pairing, paths
from catalog.marc.definitions import Definition
from catalog.marc.record import Field, Record

# A field by its index in the version that both began from, or by the side that added it.
_Name = tuple[str, int]
_TIMESTAMP = "005"


@dataclasses.dataclass(frozen=True, slots=True)
class Conflict:
    """A field that both changed, in different ways. None stands for a removed one."""

    mine: Field | None
    theirs: Field | None
    repeatable: bool = False

    @property
    def key(self) -> str:
        """A choice holds only for the two versions that it was made between."""
        return hashlib.blake2b(repr((self.mine, self.theirs)).encode(), digest_size=8).hexdigest()

    def chosen(self, choice: str) -> list[Field] | None:
        options = {"mine": [self.mine], "theirs": [self.theirs]}
        if self.repeatable:
            options["both"] = [self.theirs, self.mine]
        return list(filter(None, options[choice])) if choice in options else None


@dataclasses.dataclass(frozen=True, slots=True)
class Merged:
    """The record is of use only when no conflict is left."""

    record: Record
    conflicts: list[Conflict]


def merge(
    base: Record,
    mine: Record,
    theirs: Record,
    definition: Definition,
    choices: Mapping[str, str],
    stamps: Sequence[Field] = (),
) -> Merged:
    """`choices` are by a conflict's key. `stamps` are fields as any save of `base` leaves them."""
    conflicts = []

    def settled(old: Field | None, my: Field | None, their: Field | None) -> list[Field]:
        if my in (old, their) or (their and their.tag == _TIMESTAMP):
            return [their] if their else []
        if their == old or their in stamps:
            return [my] if my else []
        may_repeat = bool(my and their and my.tag != paths.LEADER and not my.values(pairing.CODE))
        conflict = Conflict(
            my, their, may_repeat and definition.field((my or Field("")).tag).repeatable
        )
        chosen = conflict.chosen(choices.get(conflict.key, ""))
        if chosen is None:
            conflicts.append(conflict)
        return list(filter(None, [my])) if chosen is None else chosen

    [leader] = settled(*_leaders(base.leader, mine.leader, theirs.leader))
    their_fields = _named(base, theirs.fields, "theirs")
    my_fields = _named(base, _own_numbers(base, mine, theirs, definition.format), "mine")
    my_fields = _shared_additions(my_fields, their_fields, definition)
    old_fields = {("base", at): field for at, field in enumerate(base.fields)}
    fields = [
        field
        for name in _order(my_fields, their_fields)
        for field in settled(old_fields.get(name), my_fields.get(name), their_fields.get(name))
    ]
    former = {p for side in (mine, theirs) for p in pairing.pairs(side.fields, definition.format)}
    fields = pairing.repaired(fields, definition.format, former)
    return Merged(Record(leader.data, fields), conflicts)


def _leaders(base: str, mine: str, theirs: str) -> list[Field]:
    """Each with the positions that only the other changed, since a leader is many codes."""
    columns = list(zip(base, mine, theirs, strict=True))
    mine = "".join(their if my == old else my for old, my, their in columns)
    theirs = "".join(my if their == old else their for old, my, their in columns)
    return [Field(paths.LEADER, data=leader) for leader in (base, mine, theirs)]


def _own_numbers(base: Record, mine: Record, theirs: Record, format: str) -> list[Field]:
    """Both may have given the next free number to a new pair, each of another field."""
    old, my, their = (pairing.pairs(side.fields, format) for side in (base, mine, theirs))
    taken = {number for _, number in their - old}
    clashing = sorted(
        pair for pair in my - old if pair[1] in taken and not _same(pair, mine, theirs)
    )
    free = itertools.count(pairing.free_number([*mine.fields, *theirs.fields]))
    return pairing.renumbered(mine.fields, format, dict(zip(clashing, free, strict=False)))


def _same(pair: pairing.Pair, mine: Record, theirs: Record) -> bool:
    link = f"-{pair[1]:02}"
    return any(link in f.first(pairing.CODE) and f in theirs.fields for f in mine.tagged(pair[0]))


def _named(base: Record, fields: Sequence[Field], side: str) -> dict[_Name, Field]:
    origins = {new: old for old, new in comparing.aligned(base.fields, fields).items()}
    return {
        ("base", origins[at]) if at in origins else (side, at): field
        for at, field in enumerate(fields)
    }


def _shared_additions(
    mine: dict[_Name, Field], theirs: dict[_Name, Field], definition: Definition
) -> dict[_Name, Field]:
    """What both added is one field if it is the same, or if there may be only one."""

    def kind(field: Field) -> Hashable:
        return comparing.identity(field) if definition.field(field.tag).repeatable else field.tag

    added: dict[Hashable, list[_Name]] = {}
    for name, field in theirs.items():
        if name[0] == "theirs":
            added.setdefault(kind(field), []).append(name)
    shared = {}
    for name, field in mine.items():
        twins = added.get(kind(field)) if name[0] == "mine" else None
        shared[twins.pop(0) if twins else name] = field
    return shared


def _order(mine: dict[_Name, Field], theirs: dict[_Name, Field]) -> list[_Name]:
    """That of the side which moved fields, with the other's fields after those that they follow."""
    kept = [name for name in mine if name[0] == "base"]
    frame, other = (theirs, mine) if kept == sorted(kept) else (mine, theirs)
    order, at = list(frame), 0
    for name, field in other.items():
        if name in frame:
            at = order.index(name) + 1
            continue
        while at < len(order) and order[at] not in other and frame[order[at]].tag <= field.tag:
            at += 1
        order.insert(at, name)
        at += 1
    return order
