"""What each kind of batch that changes stored records does. A feature adds its own at start-up."""

import dataclasses
from collections.abc import Callable, Iterator

from catalog.models import Batch, Role


@dataclasses.dataclass(frozen=True, slots=True)
class Kind:
    """`template` extends `imports/amended.html`. `role` may stop, resume and undo the batch."""

    steps: Callable[[Batch], Iterator[None]]
    template: str
    role: Role


_known: dict[str, Kind] = {}


def register(name: Batch.Kind, kind: Kind) -> None:
    _known[name] = kind


def of(batch: Batch) -> Kind:
    return _known[batch.kind]
