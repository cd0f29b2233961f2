"""Which fields hold headings, as `schemas/authorities` has it. docs/authorities.md has the keys."""

import dataclasses
import functools
import json
from typing import Any

from catalog.marc import formats
from catalog.resources import SCHEMAS

USE, RELATED, ESTABLISHED, VARIANT = "use", "related", "established", "variant"
# A use in a field that has no subfield for a link.
LINKLESS = "linkless"


@dataclasses.dataclass(frozen=True, slots=True, eq=False)
class Kind:
    """What parallel tags share. `indicators` has the usual value of each that the heading owns."""

    name: str
    index: str
    codes: str
    # A field without this subfield has no heading.
    entry: str = "a"
    title: str = ""
    relator: str = ""
    # The kind of field that may have it too, as a body's has a jurisdiction.
    serves_as: str = ""
    # Its name and title may be embedded fields.
    embeds: bool = False
    indicators: str = "**"
    template: str = "subject"
    entity: str = ""
    shown: dict[str, str] = dataclasses.field(default_factory=dict)


@dataclasses.dataclass(frozen=True, slots=True, eq=False)
class File:
    """An authority format, and how its records are cited."""

    format: str
    link: str
    subdivisions: str
    kinds: dict[str, Kind]
    thesaurus: dict[str, Any]
    not_established: dict[str, str]
    numbers: dict[str, str]
    aliases: dict[str, str]
    citation: str
    # The link stands before what it identifies, and a heading can have only one.
    link_leads: bool = False
    punctuated: bool = False
    entity: str = ""
    abbreviations: str = ""

    @property
    def family(self) -> str:
        return self.format.partition("-")[0]


@dataclasses.dataclass(frozen=True, slots=True, eq=False)
class Rule:
    """One tag of one format. `parallels` has the tag that each kind takes in the same place."""

    format: str
    tag: str
    file: File
    kind: Kind
    role: str
    codes: frozenset[str]
    subdivisions: frozenset[str]
    indicators: tuple[int, ...]
    source: dict[str, Any]
    closing: str
    parallels: dict[str, str]

    @property
    def is_controlled(self) -> bool:
        return self.role in (USE, LINKLESS, RELATED)

    @property
    def takes_link(self) -> bool:
        return self.role != LINKLESS


def is_controlled(format: str, tag: str) -> bool:
    """Whether the field takes its heading from an authority, as a see-also tracing does too."""
    rule = of(format).get(tag)
    return rule is not None and rule.is_controlled


def is_authority(format: str) -> bool:
    return _source(format).get("authorities") == format


def tracing(format: str, kind: str, role: str) -> Rule | None:
    """The field of an authority format in which a heading of this kind has this role."""
    return next((r for r in of(format).values() if (r.kind.name, r.role) == (kind, role)), None)


@functools.cache
def files() -> dict[str, File]:
    """By family."""
    found = [file(format) for format in formats.known() if is_authority(format)]
    return {each.family: each for each in found}


@functools.cache
def file(format: str) -> File:
    """That of an authority format."""
    source = _source(format)
    own = {field.name for field in dataclasses.fields(File)} & source.keys()
    kinds = {name: Kind(name, **kind) for name, kind in source["kinds"].items()}
    return File(format, **{key: source[key] for key in own} | {"kinds": kinds})


@functools.cache
def of(format: str) -> dict[str, Rule]:
    """By tag. Holdings have none."""
    source, found = _source(format), {}
    for row in source.get("parallels", ()):
        authorities = file(source["authorities"])
        for tag, name in row["tags"].items():
            kind = authorities.kinds[name]
            owned = "" if name in source.get("without_indicators", ()) else kind.indicators
            found[tag] = Rule(
                format=format,
                tag=tag,
                file=authorities,
                kind=kind,
                role=row.get("role", USE),
                codes=frozenset(kind.codes),
                subdivisions=frozenset(authorities.subdivisions if row.get("subdivided") else ""),
                indicators=tuple(at for at, usual in enumerate(owned) if usual != "*"),
                source=source["source"] if row.get("thesaurus") else {},
                closing=source.get("closing", ""),
                parallels={kind: tag for tag, kind in row["tags"].items()},
            )
    return found


@functools.cache
def _source(format: str) -> dict[str, Any]:
    path = SCHEMAS / "authorities" / f"{format}.json"
    found: dict[str, Any] = json.loads(path.read_bytes()) if path.exists() else {}
    return found
