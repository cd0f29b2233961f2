"""What a new record and a newly added field start with, in the library's practice."""

import datetime
from collections.abc import Mapping
from typing import Any

from catalog.marc import formats, paths, templating
from catalog.marc.definitions import Definition, FieldDefinition, SubfieldDefinition
from catalog.marc.record import Field, Record

# Each record has its own, which saving gives it.
NO_DEFAULT = ("001", "005")


def blank_record(
    definition: Definition, agency: templating.Agency, now: datetime.datetime, kind: str = ""
) -> Record:
    """The kind's template, less what the profile hides and with what it requires or fills in."""
    mapping, values = formats.get(definition.format), templating.placeholders(agency, now)
    record = templating.blank_record(definition.format, agency, now, kind)
    first = templating.blank_record(definition.format, agency, now)
    count, plain = record.indicator_count, record.copy()
    record.fields = [
        blank_field(field.tag, definition, count) if "local" in own.rules else _adapted(field, own)
        for field in record.fields
        if not (own := definition.field(field.tag)).hidden
    ]
    if plain != first:
        _keep_material(record, plain, first, definition)
    for pattern in templating.template(definition.format, kind).get("local_fields", ()):
        if _is_profiles(pattern, definition):
            record.fields = [f for f in record.fields if f.tag not in pattern["instead_of"]]
            record.insert(_adapted(Field.from_dict(pattern), definition.field(pattern["tag"])))
    stamped = {pattern["tag"]: pattern for pattern in mapping.provenance["created"]}
    for tag, own in definition.fields.items():
        if tag in (paths.LEADER, *NO_DEFAULT) or record.first(tag):
            continue
        if tag in stamped and (_is_wanted(own) or any(map(_is_wanted, own.subfields.values()))):
            # Saving does not add a field that is there, so this one must name us already.
            record.insert(_adapted(templating.filled(stamped[tag], values), own))
        elif _is_wanted(own) or (own.subfield(_main_code(own)).default and not own.hidden):
            record.insert(blank_field(tag, definition, count))
    _enter_today(record, definition.format, now)
    return record


def blank_field(tag: str, definition: Definition, indicator_count: int) -> Field:
    """As a template or `usual_fields` has it; else with its first values and one subfield."""
    field, own = Field(tag), definition.field(tag)
    if field.is_control:
        return _adapted(field, own)
    if "local" not in own.rules and (usual := _usual(tag, definition.format)):
        indicators, offered = usual
        return _adapted(Field(tag, indicators[:indicator_count], [(c, "") for c in offered]), own)
    for position in range(indicator_count):
        codes = own.indicator(position).codes
        field.indicators += " " if " " in codes else next(iter(codes), " ")
    field.subfields = [(_main_code(own), "")]
    return _adapted(field, own)


def is_unfilled(field: Field, own: FieldDefinition) -> bool:
    """Whether a new field has only defaults that qualify a main subfield which was left empty."""
    untouched = all(value == own.subfield(code).default for code, value in field.subfields)
    return untouched and not field.data and not field.values(_main_code(own))


def _usual(tag: str, format: str) -> tuple[str, list[str]] | None:
    """The indicators and the subfield codes with which a cataloguer expects the field."""
    mapping = formats.get(format)
    for template in mapping.templates.values():
        for pattern in template["fields"]:
            if pattern["tag"] == tag:
                return pattern["indicators"], [code for code, _ in pattern["subfields"]]
    usual = mapping.usual_fields.get(tag)
    return (usual[:2].replace("#", " "), list(usual[2:])) if usual else None


def _is_profiles(pattern: Mapping[str, Any], definition: Definition) -> bool:
    """Whether the profile has a field of its own with this tag and these subfields."""
    own = definition.field(pattern["tag"])
    fits = all(code in own.subfields for code, _ in pattern["subfields"])
    return fits and "local" in own.rules and not own.hidden


def _keep_material(record: Record, plain: Record, first: Record, definition: Definition) -> None:
    """A default is written for the first kind. Another takes the positions in which both agree."""
    for field in record.fields:
        ours = plain.first(field.tag)
        if not ours or not field.is_control:
            continue
        usual = (first.first(field.tag) or ours).data
        written = definition.layout(field.tag, field.data, first.leader)
        wanted = definition.layout(field.tag, ours.data, plain.leader)
        if not written or not wanted:
            continue
        data = ours.data
        for position in wanted.positions:
            span = slice(position.start, position.end + 1)
            shared = position in written.positions and usual[span] == data[span]
            if shared and span.stop <= len(field.data):
                data = data[: span.start] + field.data[span] + data[span.stop :]
        field.data = data


def _main_code(own: FieldDefinition) -> str:
    offered = [code for code, found in own.subfields.items() if not found.hidden]
    return "a" if "a" in offered else next(iter(offered), "a")


def _is_wanted(element: FieldDefinition | SubfieldDefinition) -> bool:
    return "required-locally" in element.rules or bool(element.default and not element.hidden)


def _adapted(field: Field, own: FieldDefinition) -> Field:
    if field.is_control:
        default = "" if field.tag in NO_DEFAULT else own.default
        return Field(field.tag, data=default or field.data)
    indicators = (own.indicator(at).default or value for at, value in enumerate(field.indicators))
    values = {
        code: value for code, value in field.subfields if value or not own.subfield(code).hidden
    }
    for code, subfield in own.subfields.items():
        if _is_wanted(subfield):
            values[code] = subfield.default or values.get(code, "")
    return Field(field.tag, "".join(indicators), list(values.items()))


def _enter_today(record: Record, format: str, now: datetime.datetime) -> None:
    """A default for coded data begins with some date entered, which must be today's."""
    for path, today in templating.dates_entered(format, now):
        for field in path.fields(record):
            if field.is_control:
                field.data = f"{today}{field.data[path.positions.stop :]}"
            field.subfields = [
                (code, f"{today}{value[path.positions.stop :]}" if code in path.codes else value)
                for code, value in field.subfields
            ]
