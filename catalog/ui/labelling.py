"""A record with the name of each element beside it, for the record's page and the editor."""

import dataclasses
import json
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from catalog import marc
from catalog.marc import embedding, languages, paths, visible
from catalog.marc.codelists import CodeList
from catalog.marc.definitions import Definition, FieldDefinition, IndicatorDefinition
from catalog.marc.display import addresses
from catalog.marc.isbd import table, wording
from catalog.ui import displaying, names

BLANK = "#"


@dataclasses.dataclass(frozen=True, slots=True)
class Indicator:
    """`choices` are the defined values with their names, and the present one if it is not.

    One that is `unused` is blank, as the format leaves it undefined.
    """

    number: int
    value: str
    label: str
    meaning: str
    choices: list[tuple[str, str]]
    missing: bool = False
    unused: bool = False

    @property
    def name(self) -> str:
        numbered = _("Indicator %(number)s") % {"number": self.number}
        return f"{numbered}: {self.label}" if self.label else numbered

    @property
    def choices_json(self) -> str:
        return json.dumps(self.choices, ensure_ascii=False)


@dataclasses.dataclass(frozen=True, slots=True)
class Subfield:
    """`owner` is the tag of the field that defines it. One that `has_positions` opens by name."""

    code: str
    value: str
    label: str
    repeatable: bool
    coded: bool
    owner: str = ""
    has_positions: bool = False
    values: CodeList | None = None
    language: str = ""

    @property
    def meaning(self) -> str:
        return self.values.meaning(self.value) if self.values else ""

    @property
    def address(self) -> str:
        return addresses.link(self.value)


@dataclasses.dataclass(frozen=True, slots=True)
class Field:
    key: str
    tag: str
    is_control: bool
    definition: FieldDefinition
    indicators: list[Indicator]
    data: str
    subfields: list[Subfield]
    # For reading only: the field that an 880 stands for, and whose copy the field is about.
    partner: FieldDefinition | None = None
    of_copy: str = ""


@dataclasses.dataclass(frozen=True, slots=True)
class Record:
    definition: Definition
    leader: str
    leader_label: str
    indicator_count: int
    fields: list[Field]


def shown_indicators(indicators: str, count: int) -> list[str]:
    return list(visible.shown(indicators).ljust(count).replace(" ", BLANK))


def record(content: marc.Record, format: str, keys: list[str] | None = None) -> Record:
    """A field's key is its position, unless `keys` gives others."""
    definition = names.definition(format)
    count = content.indicator_count
    keys = keys or [str(at) for at in range(len(content.fields))]
    pairs = zip(keys, content.fields, strict=True)
    likely = languages.likely_in(content, format)
    fields = [field(key, found, definition, count, likely(found)) for key, found in pairs]
    return Record(definition, content.leader, definition.field(paths.LEADER).label, count, fields)


def for_reading(labelled: Record, content: marc.Record) -> Record:
    definition, format = labelled.definition, labelled.definition.format
    of_copy, fields = displaying.of_copy(format), []
    for shown, stored in zip(labelled.fields, content.fields, strict=True):
        tag, holder = table.as_partner(stored, format).tag, wording.institution(stored, format)
        partner = definition.fields.get(tag) if tag != stored.tag else None
        fields.append(
            dataclasses.replace(shown, partner=partner, of_copy=holder and of_copy(holder))
        )
    return dataclasses.replace(labelled, fields=fields)


def field(
    key: str,
    content: marc.Field,
    format: Definition,
    indicator_count: int,
    likely: Sequence[str] = (),
) -> Field:
    """`likely` are the languages that its text may be in."""
    definition = format.describing(content)
    values = [] if content.is_control else shown_indicators(content.indicators, indicator_count)
    indicators = [
        _indicator(at, value, definition.indicator(at), at >= len(content.indicators))
        for at, value in enumerate(values)
    ]
    return Field(
        key,
        content.tag,
        content.is_control,
        definition,
        indicators,
        visible.shown(content.data),
        [subfield(*pair, own, likely) for pair, own in owners(content, definition, format)],
    )


def owners(
    content: marc.Field, definition: FieldDefinition, format: Definition
) -> Iterator[tuple[tuple[str, str], FieldDefinition]]:
    """Each subfield with the field that defines it, which after a $1 may be an embedded one."""
    owners = [definition] * len(content.subfields)
    for part in embedding.split(content)[1] if embedding.embeds(definition) else ():
        if part.field and part.field.subfields:
            count = len(part.field.subfields)
            owners[part.at + 1 : part.at + 1 + count] = [format.field(part.field.tag)] * count
    return zip(content.subfields, owners, strict=True)


def subfield(code: str, value: str, field: FieldDefinition, likely: Sequence[str] = ()) -> Subfield:
    own = field.subfield(code)
    is_text = not (own.layout or own.values or code.isdigit())
    return Subfield(
        visible.shown(code),
        visible.shown(value),
        own.label,
        own.repeatable,
        own.coded,
        field.tag,
        own.layout is not None,
        own.values or None,
        languages.of_text(value, likely) if is_text else "",
    )


def _indicator(at: int, value: str, definition: IndicatorDefinition, missing: bool) -> Indicator:
    codes = {code.replace(" ", BLANK): name for code, name in definition.codes.items()}
    meaning = codes.get(value) or definition.obsolete.get(value.replace(BLANK, " "), "")
    choices = list((codes if value in codes or not codes else {value: meaning, **codes}).items())
    unused = definition.known and not codes and value == BLANK and not missing
    return Indicator(at + 1, value, definition.label, meaning, choices, missing, unused)


def about(definition: Definition, tag: str) -> dict[str, object]:
    """What `reference/_about.html` needs to explain a field."""
    block = (f"{tag[:1]}XX", definition.blocks.get(tag[:1], ""))
    found = {"field": definition.field(tag), "ending": definition.ending(tag)}
    return {"definition": definition, "in_block": block, **found}
