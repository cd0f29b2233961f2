"""A coded value as labelled controls. The page fills them from the raw string, and writes back."""

import dataclasses

from catalog.editor.submission import TYPED_IN_LEADER
from catalog.marc import paths
from catalog.marc.codelists import CodeList
from catalog.marc.definitions import Definition
from catalog.marc.elements import ANY_DIGIT, Layout, Position


@dataclasses.dataclass(frozen=True, slots=True)
class Control:
    """An input of `width` characters at each of `starts`. With no `values` it takes any text."""

    position: Position
    starts: list[int]
    width: int
    values: CodeList | None


def layout(definition: Definition, tag: str, code: str, value: str, leader: str) -> Layout | None:
    """Where a field names its own material, the first control offers every material."""
    own = definition.field(tag)
    if code:
        return own.subfield(code).layout
    found = definition.layout(tag, value, leader)
    if not own.layouts or "" in own.layouts:
        return found
    firsts = [material.positions[0] for material in own.layouts.values()]
    codes = {code: name for first in firsts for code, name in sorted(first.values.codes.items())}
    first = dataclasses.replace(firsts[0], values=CodeList(dict(sorted(codes.items()))))
    found = found or Layout((first,), 1, None)
    return dataclasses.replace(found, positions=(first, *found.positions[1:]))


def controls(found: Layout, tag: str) -> list[Control]:
    return [
        _control(position)
        for position in found.positions
        if tag != paths.LEADER or position.start in TYPED_IN_LEADER
    ]


def _control(position: Position) -> Control:
    if not position.values or ANY_DIGIT in position.values.codes:
        return Control(position, [position.start], position.end + 1 - position.start, None)
    starts = list(range(position.start, position.end + 1, position.width))
    return Control(position, starts, position.width, position.values)
