"""The formats, as `schemas/mappings` describes them, and how to tell which one a record is in."""

import dataclasses
import functools
import json
import re
from pathlib import Path
from typing import Any

from catalog.marc import paths
from catalog.marc.record import Record
from catalog.resources import SCHEMAS

DEFAULT = "marc21-bibliographic"


@dataclasses.dataclass(frozen=True)
class Format:
    """One mapping file and its templates; docs/definitions.md explains the keys."""

    name: str
    signs: list[tuple[str, str, int]]
    blocks: dict[str, str]
    paths: dict[str, str]
    entry_map: str
    charset: dict[str, Any]
    provenance: dict[str, Any]
    title_punctuation: dict[str, str] = dataclasses.field(default_factory=dict)
    template: dict[str, Any] | None = None
    endings: dict[str, dict[str, str]] = dataclasses.field(default_factory=dict)
    materials: list[tuple[str, str]] = dataclasses.field(default_factory=list)
    dates: dict[str, str] = dataclasses.field(default_factory=dict)
    date_types: dict[str, str] = dataclasses.field(default_factory=dict)
    needed_subfields: dict[str, str] = dataclasses.field(default_factory=dict)
    nonfiling: dict[str, Any] = dataclasses.field(default_factory=dict)
    invalid_numbers: dict[str, str] = dataclasses.field(default_factory=dict)
    display_constants: dict[str, str] = dataclasses.field(default_factory=dict)
    usual_fields: dict[str, str] = dataclasses.field(default_factory=dict)
    templates: dict[str, dict[str, Any]] = dataclasses.field(default_factory=dict)
    matching: dict[str, str] = dataclasses.field(default_factory=dict)
    kinds: list[tuple[str, str]] = dataclasses.field(default_factory=list)


@functools.cache
def known() -> dict[str, Format]:
    """Every format by name, the default first."""
    files = sorted((SCHEMAS / "mappings").glob("*.json"), key=lambda f: (f.stem != DEFAULT, f.stem))
    return {file.stem: _read(file) for file in files}


def _read(file: Path) -> Format:
    source = SCHEMAS / "templates" / file.name
    templates = json.loads(source.read_bytes()) if source.exists() else {}
    mapping = json.loads(file.read_bytes())
    return Format(file.stem, **mapping, template=templates.get("book"), templates=templates)


def get(name: str) -> Format:
    return known()[name]


def of_one_kind(format: str, other: str) -> bool:
    """Whether both are bibliographic, both for authorities or both for holdings."""
    return format.rpartition("-")[2] == other.rpartition("-")[2]


def is_coded(format: str, tag: str, code: str = "") -> bool:
    """Whether this control field or subfield is read by character position."""
    return any(path.covers(tag, "", code) for path in _coded(format).get(tag, ()))


@functools.cache
def _coded(format: str) -> dict[str, list[paths.Path]]:
    found: dict[str, list[paths.Path]] = {}
    for path in paths.parse(get(format).paths.get("coded", "")):
        found.setdefault(path.tag, []).append(path)
    return found


def creatable() -> list[str]:
    """The formats in which a book can be catalogued."""
    return [name for name, format in known().items() if format.template]


def detect(record: Record) -> str:
    """The format whose signs weigh most in this record. The default wins a tie."""
    tags = {paths.LEADER, *(field.tag for field in record.fields)}
    scores = dict.fromkeys(known(), 0)
    for sign in _signs():
        if not tags.isdisjoint(sign.tags) and sign.shows_in(record):
            for name, weight in sign.weights:
                scores[name] += weight
    return max(scores, key=scores.__getitem__)


@dataclasses.dataclass(frozen=True, slots=True)
class _Sign:
    path: str
    tags: frozenset[str]
    pattern: re.Pattern[str] | None
    weights: list[tuple[str, int]]

    def shows_in(self, record: Record) -> bool:
        if self.pattern:
            return any(map(self.pattern.match, paths.values(record, self.path)))
        return self.path in self.tags or any(paths.groups(record, self.path))


@functools.cache
def _signs() -> list[_Sign]:
    """Formats share many signs, and each is looked for once."""
    weights: dict[tuple[str, str], list[tuple[str, int]]] = {}
    for format in known().values():
        for path, pattern, weight in format.signs:
            weights.setdefault((path, pattern), []).append((format.name, weight))
    return [
        _Sign(
            path,
            frozenset(part.tag for part in paths.parse(path)),
            re.compile(pattern) if pattern else None,
            found,
        )
        for (path, pattern), found in weights.items()
    ]
