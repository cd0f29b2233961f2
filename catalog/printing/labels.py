"""Spine labels: one for each copy, or one for a record that lists none."""

import dataclasses

from catalog.marc import paths
from catalog.marc.display import copies
from catalog.marc.display.copies import Copy
from catalog.models import Record
from catalog.printing.runs import Item


@dataclasses.dataclass(frozen=True, slots=True)
class Label:
    lines: copies.Lines
    number: str


def of_all(
    items: list[Item], source: paths.Path | None, by_shelf: bool
) -> tuple[list[Label], list[Record]]:
    """The labels, and the records that have a copy with no call number."""
    # A holdings record that is chosen with its bibliographic record is labelled once.
    counted = {record_id for item in items for record_id in item.held}
    labels: list[Label] = []
    lacking = []
    for item in items:
        if item.row.pk not in counted:
            own = _of(item, source)
            labels += (label for label in own if label.lines)
            lacking += [item.row] if not all(label.lines for label in own) else []
    if by_shelf:
        labels.sort(key=lambda label: copies.shelf_key(label.lines))
    return labels, lacking


def _of(item: Item, source: paths.Path | None) -> list[Label]:
    if not source:
        return [Label(c.lines(item.call_number), c.number) for c in item.copies or [Copy()]]
    mark = copies.call_number_at(item.content, item.row.format, source)
    unmarked = (dataclasses.replace(copy, mark=()) for copy in item.copies or [Copy()])
    return [Label(copy.lines(mark), copy.number) for copy in unmarked]


def sheets(labels: list[Label], places: int, start: int) -> list[list[Label | None]]:
    """The places before `start` on the first sheet stay empty."""
    placed = [*[None] * ((start - 1) % places), *labels] if labels else []
    return [placed[at : at + places] for at in range(0, len(placed), places)]
