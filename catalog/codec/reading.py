"""What a reader gives for each record of a file."""

import dataclasses

from catalog.marc import MarcError, Problem, Record


class ReadError(MarcError):
    """A file, or one record of it, cannot be read."""


@dataclasses.dataclass(slots=True)
class Reading:
    """`position` counts records from 1 and `offset` bytes from 0. A bad record has no `record`.

    `exact` says that `raw` is well formed and declares `encoding`, so it can be passed on as it is.
    """

    position: int
    offset: int
    raw: bytes
    record: Record | None = None
    format: str = ""
    encoding: str = ""
    problems: list[Problem] = dataclasses.field(default_factory=list)
    exact: bool = False
