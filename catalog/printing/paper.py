"""Pages, cards and label sheets, from `schemas/display/paper.json`. Lengths are in millimetres."""

import dataclasses
import functools
import json
from typing import Any, Self
from urllib.parse import urlencode

from catalog.resources import SCHEMAS

Size = tuple[float, float]
_MARGIN = 5
_COUNTS = ("columns", "rows")


@dataclasses.dataclass(frozen=True, slots=True)
class Paper:
    """A page with a grid of cards or labels, each `width` by `height`."""

    page_width: float
    page_height: float
    width: float
    height: float
    columns: int = 1
    rows: int = 1
    left: float = 0
    top: float = 0
    column_gap: float = 0
    row_gap: float = 0

    @classmethod
    def whole(cls, size: Size) -> Self:
        return cls(*size, *size)

    @classmethod
    def filled(cls, page: Size, size: Size) -> Self:
        """As many as fit on the page, upright or on its side, inside a printer's margins."""

        grids = []
        for turned in (page, (page[1], page[0])):
            columns, rows = (int((turned[at] - 2 * _MARGIN) // size[at]) for at in (0, 1))
            grids.append(cls(*turned, *size, columns, rows).centred())
        return max(grids, key=lambda paper: paper.places)

    @property
    def places(self) -> int:
        return self.columns * self.rows

    @property
    def spare(self) -> Size:
        """What is left of the page to the right of the grid, and below it."""
        across = self.columns * (self.width + self.column_gap) - self.column_gap
        down = self.rows * (self.height + self.row_gap) - self.row_gap
        right, below = self.page_width - self.left - across, self.page_height - self.top - down
        return round(right, 2), round(below, 2)

    def centred(self) -> Self:
        right, below = self.spare
        return dataclasses.replace(self, left=round(right / 2, 2), top=round(below / 2, 2))

    def urlencode(self) -> str:
        return urlencode(dataclasses.asdict(self))

    def stylesheet(self) -> str:
        values = "".join(
            f"  --{name.replace('_', '-')}: {value:g}{'' if name in _COUNTS else 'mm'};\n"
            for name, value in dataclasses.asdict(self).items()
        )
        size = f"{self.page_width:g}mm {self.page_height:g}mm"
        return f"@page {{ size: {size}; }}\n:root {{\n{values}}}\n"


@functools.cache
def _known() -> dict[str, Any]:
    found: dict[str, Any] = json.loads((SCHEMAS / "display" / "paper.json").read_bytes())
    return found


def pages() -> dict[str, Size]:
    return {name: (width, height) for name, (width, height) in _known()["pages"].items()}


def cards() -> dict[str, Size]:
    return {name: (width, height) for name, (width, height) in _known()["cards"].items()}


def labels() -> dict[str, tuple[str, Paper]]:
    """Each with the name of its page, which a roll has not."""
    found = {}
    for name, source in _known()["labels"].items():
        grid = dict(source)
        page = grid.pop("page", "")
        size = pages()[page] if page else (grid["width"], grid["height"])
        found[name] = page, Paper(*size, **grid).centred()
    return found
