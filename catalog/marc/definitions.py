"""A format's fields, indicators and subfields, read from its Avram file and labelled."""

import dataclasses
import functools
import json
from typing import Any

from catalog.marc import formats, labels
from catalog.marc.record import Field
from catalog.resources import SCHEMAS


@dataclasses.dataclass(frozen=True, slots=True)
class SubfieldDefinition:
    code: str
    label: str = ""
    repeatable: bool = True
    coded: bool = False
    english: str = ""


@dataclasses.dataclass(frozen=True, slots=True)
class IndicatorDefinition:
    """No `codes` means that the indicator is undefined, or its values are not known."""

    label: str = ""
    codes: dict[str, str] = dataclasses.field(default_factory=dict)


@dataclasses.dataclass(frozen=True, slots=True)
class FieldDefinition:
    tag: str
    label: str = ""
    repeatable: bool = True
    deprecated: bool = False
    indicators: tuple[IndicatorDefinition, ...] = ()
    subfields: dict[str, SubfieldDefinition] = dataclasses.field(default_factory=dict)
    english: str = ""

    def indicator(self, position: int) -> IndicatorDefinition:
        known = position < len(self.indicators)
        return self.indicators[position] if known else IndicatorDefinition()

    def subfield(self, code: str) -> SubfieldDefinition:
        return self.subfields.get(code) or SubfieldDefinition(code)


@dataclasses.dataclass(frozen=True, slots=True)
class Definition:
    """An element that is not defined has no label, may repeat, and is as welcome as any other."""

    format: str
    title: str
    blocks: dict[str, str]
    fields: dict[str, FieldDefinition]

    def field(self, tag: str) -> FieldDefinition:
        return self.fields.get(tag) or FieldDefinition(tag)

    def describing(self, field: Field) -> FieldDefinition:
        """A field in another script takes its elements from the field that its $6 names."""
        own = self.field(field.tag)
        partner = self.fields.get(field.first("6")[:3])
        if partner and field.tag == formats.get(self.format).paths.get("alternate_script"):
            subfields = partner.subfields | own.subfields
            return dataclasses.replace(own, indicators=partner.indicators, subfields=subfields)
        return own


@functools.cache
def load(format: str, language: str) -> Definition:
    blocks = formats.get(format).blocks
    avram = json.loads((SCHEMAS / f"{format}.json").read_bytes())
    return Definition(
        format,
        labels.translate(avram["title"], language, format),
        {key: labels.translate(name, language, format, f"{key}XX") for key, name in blocks.items()},
        {tag: _field(tag, source, format, language) for tag, source in avram["fields"].items()},
    )


def _field(tag: str, source: dict[str, Any], format: str, language: str) -> FieldDefinition:
    def label(english: str, place: str = "") -> str:
        return labels.translate(english, language, format, tag + place)

    def indicator(number: int) -> IndicatorDefinition:
        found = source.get(f"indicator{number}") or {}
        codes = {code: label(name, f"/{number}") for code, name in found.get("codes", {}).items()}
        return IndicatorDefinition(label(found.get("label", ""), f"/{number}"), codes)

    subfields = {
        code: SubfieldDefinition(
            code,
            label(found["label"], f"${code}"),
            found["repeatable"],
            formats.is_coded(format, tag, code),
            found["label"],
        )
        for code, found in source.get("subfields", {}).items()
    }
    return FieldDefinition(
        tag,
        label(source["label"]),
        source["repeatable"],
        source.get("deprecated", False),
        (indicator(1), indicator(2)),
        subfields,
        source["label"],
    )
