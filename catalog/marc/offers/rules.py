"""The files in `schemas/offers`; docs/offers.md explains the keys."""

import functools
import json

from catalog.marc import formats
from catalog.marc.avram import Json
from catalog.resources import SCHEMAS

_FOLDER = SCHEMAS / "offers"


@functools.cache
def read(name: str) -> Json:
    source: Json = json.loads((_FOLDER / f"{name}.json").read_bytes())
    return source


def of(format: str) -> Json:
    """By kind of offer, the format's rule for it."""
    return _by_format().get(format, {})


@functools.cache
def _by_format() -> dict[str, Json]:
    return {name: _whole(name) for name in formats.known() if (_FOLDER / f"{name}.json").exists()}


def _whole(name: str) -> Json:
    own = dict(read(name))
    base = _whole(own.pop("extends")) if "extends" in own else {}
    return {kind: base.get(kind, {}) | own.get(kind, {}) for kind in base | own}
