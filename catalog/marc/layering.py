"""A format's file in a folder of `schemas/`, laid over the one that it `extends`."""

import json
from typing import Any

from catalog.resources import SCHEMAS


def read(folder: str, format: str) -> dict[str, Any]:
    own: dict[str, Any] = json.loads((SCHEMAS / folder / f"{format}.json").read_bytes())
    return merged(read(folder, own.pop("extends")), own) if "extends" in own else own


def merged(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Objects are merged key by key, and `null` removes a key."""
    found = base | {
        key: merged(base[key], value) if isinstance(value, dict) and key in base else value
        for key, value in own.items()
    }
    return {key: value for key, value in found.items() if value is not None}
