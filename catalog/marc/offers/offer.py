"""An offer, and the slot in the coded data that it is for."""

import dataclasses
from typing import Literal

from catalog.marc import paths
from catalog.marc.problem import Place
from catalog.marc.record import Record

Kind = Literal["dates", "language", "place", "script"]
# Blank, the fill character, and what people type for a blank.
EMPTY = " |#^_-\\"
_LONGEST_TEXT = 200
_LONGEST_SOURCE = 60


@dataclasses.dataclass(frozen=True, slots=True)
class Offer:
    """`value` goes at `place`. It follows from the text `source`, and `code_list` explains it."""

    kind: Kind
    tag: str
    place: Place
    value: str
    source: str
    code_list: str = ""


@dataclasses.dataclass(frozen=True, slots=True)
class Slot:
    tag: str
    place: Place
    held: str

    @property
    def code(self) -> str:
        return self.held.strip(EMPTY)

    def offer(self, kind: Kind, value: str, source: str, code_list: str = "") -> Offer | None:
        if self.place.start is not None:
            value = value.ljust(len(self.held))
        if value == self.held:
            return None
        source = " ".join(source.split()).strip(" ,:;/=")
        if len(source) > _LONGEST_SOURCE:
            source = source[: _LONGEST_SOURCE - 1] + "…"
        return Offer(kind, self.tag, self.place, value, source, code_list)


def slot_at(record: Record, expression: str) -> Slot | None:
    """The first place that the path selects, if the record has all of its positions."""
    [path] = paths.parse(expression)
    for field in path.fields(record)[:1]:
        index = next(at for at, other in enumerate(record.fields) if other is field)
        subfield, code, text = None, "", field.data
        if path.codes:
            subfield = next(
                (at for at, s in enumerate(field.subfields) if s[0] in path.codes), None
            )
            if subfield is None:
                return None
            code, text = field.subfields[subfield]
        start, stop = path.positions.start, path.positions.stop
        if stop is None or len(text) >= stop:
            end = None if stop is None else stop - 1
            place = Place(index, subfield=subfield, code=code, start=start, end=end)
            return Slot(field.tag, place, text[path.positions])
    return None


def typed(record: Record, expression: str) -> list[str]:
    """The values at a path that have anything in them."""
    values = (value.strip()[:_LONGEST_TEXT] for value in paths.values(record, expression))
    return [value for value in values if value]
