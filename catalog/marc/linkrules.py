"""How each format links one record to another, from `schemas/links`; docs/links.md has the keys."""

import dataclasses
import functools
import json
import re
from typing import Any

from catalog.marc import embedding, formats, paths
from catalog.marc.record import Field, Record
from catalog.resources import SCHEMAS

# What the other record is to this one, and what that makes this one to the other.
_OPPOSITES = {
    "described": "holdings",
    "host": "part",
    "series": "member",
    "earlier": "later",
    "original": "translation",
    "parent": "supplement",
    "edition": "edition",
    "related": "related",
}
OPPOSITE = _OPPOSITES | {back: forth for forth, back in _OPPOSITES.items()}

# Leader/07, and in UNIMARC the hierarchical level after it.
_LEVEL = 7
# A title that is embedded by itself, whose second indicator is blank or was trimmed away.
_EMBEDDED_TITLE = re.compile("200[01 ] ?")


@dataclasses.dataclass(frozen=True)
class Style:
    """The subfields of one kind of linking field. `filled` names an element of the other record."""

    order: str
    filled: dict[str, str]
    qualified: bool = False
    titles: str = ""
    part: str = ""
    own: str = ""
    dated: str = ""
    asked: str = ""

    def code(self, element: str) -> str:
        return next((code for code, found in self.filled.items() if found == element), "")


@dataclasses.dataclass(frozen=True)
class Local:
    """A field to which a profile gives subfields of its own, with a bare number in $1."""

    tag: str
    relation: str
    marks: str
    style: Style


@dataclasses.dataclass(frozen=True)
class Rules:
    style: Style = dataclasses.field(default_factory=lambda: Style("", {}))
    relations: list[list[str]] = dataclasses.field(default_factory=list)
    hosts: dict[str, list[str]] = dataclasses.field(default_factory=dict)
    local: Local | None = None
    embedded: dict[str, dict[str, str]] = dataclasses.field(default_factory=dict)
    embedded_also: dict[str, dict[str, str]] = dataclasses.field(default_factory=dict)
    owner_field: dict[str, str] = dataclasses.field(default_factory=dict)
    part_of_record: str = ""
    other_numbers: list[dict[str, str]] = dataclasses.field(default_factory=list)
    elements: dict[str, str] = dataclasses.field(default_factory=dict)

    @functools.cached_property
    def by_tag(self) -> dict[str, list[tuple[str, str]]]:
        """The relations of each linking field, with a pattern that the level must match."""
        found: dict[str, list[tuple[str, str]]] = {}
        for expression, relation, *level in self.relations:
            for tag in (f"{number:03}" for number in range(1000)):
                if paths.covers(expression, tag):
                    found.setdefault(tag, []).append((relation, "".join(level)))
        return found

    def relation(self, tag: str, record: Record) -> str:
        level = record.leader[_LEVEL:]
        return next(name for name, pattern in self.by_tag[tag] if re.match(pattern, level))

    def as_local(self, field: Field) -> Local | None:
        """Told by the content, so that a link stays what it is when a profile comes or goes."""
        local, heads = self.local, field.values(embedding.CODE)
        if not local or field.tag != local.tag or len(heads) > 1:
            return None
        codes = {code for code, _ in field.subfields}
        if not codes.isdisjoint(local.marks):
            return local
        if not heads:
            return local if codes <= set(local.style.order) else None
        is_number_alone = heads[0].startswith("001") and len(codes) == 1
        return None if is_number_alone or _EMBEDDED_TITLE.fullmatch(heads[0]) else local

    def plain(self, field: Field) -> list[tuple[str, str]]:
        """The subfields in the format's own style, be it a control field or one that embeds."""
        if field.is_control:
            return [(self.style.code("number"), field.data)]
        if not self.embedded:
            return field.subfields
        outer, parts = embedding.split(field)
        known = {head[:3]: codes for head, codes in self.embedded.items()} | self.embedded_also
        pairs = outer.subfields
        for inner in (part.field or _trimmed(field, part.at) for part in parts):
            codes = known.get(inner.tag, {})
            inside = [("", inner.data), *inner.subfields]
            pairs += [(codes[code], value) for code, value in inside if code in codes]
            if inner.is_control:
                pairs += inner.subfields
        return pairs


def _trimmed(field: Field, at: int) -> Field:
    """An embedded field whose indicators were lost."""
    rest = Field(field.tag, subfields=field.subfields[at + 1 :])
    return Field(field.subfields[at][1][:3], subfields=embedding.split(rest)[0].subfields)


@functools.cache
def get(format: str) -> Rules:
    source = _read(format)
    if "style" in source:
        source["style"] = Style(**source["style"])
    if local := source.get("local"):
        source["local"] = Local(**{**local, "style": Style(**local["style"])})
    return Rules(**source)


def _read(format: str) -> dict[str, Any]:
    file = SCHEMAS / "links" / f"{format}.json"
    source: dict[str, Any] = json.loads(file.read_bytes()) if file.exists() else {}
    return _read(source.pop("extends")) | source if "extends" in source else source


def is_linking(format: str, tag: str) -> bool:
    return tag in get(format).by_tag


def linkable() -> list[str]:
    """The formats of the records that a link can lead to."""
    return [format for format in formats.known() if get(format).elements]


def for_holdings() -> str:
    return next(format for format in formats.known() if get(format).owner_field)
