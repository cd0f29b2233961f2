"""What can be added to a record, and what a newly added field starts with."""

import dataclasses
from collections.abc import Callable, Mapping

from catalog.marc import Field, folding, formats, paths
from catalog.marc.definitions import Definition, FieldDefinition, SubfieldDefinition


@dataclasses.dataclass(frozen=True, slots=True)
class Choice:
    """`taken` means that it is there already and may not repeat. No label means not defined."""

    code: str
    label: str
    taken: bool = False


def matching(
    elements: Mapping[str, FieldDefinition | SubfieldDefinition],
    typed: str,
    present: list[str],
    well_formed: Callable[[str], bool],
) -> list[Choice]:
    """By code first, then by name. Any well-formed code may be added, defined or not."""
    code = typed.strip().removeprefix("$")
    words = folding.fold(code).split()
    by_code, by_name = [], []
    for key, element in elements.items():
        choice = Choice(key, element.label, key in present and not element.repeatable)
        if key == paths.LEADER:
            continue
        if key.startswith(code):
            by_code.append(choice)
        elif _is_named(words, element.label) or _is_initials(code, element.english):
            by_name.append(choice)
    undefined = [Choice(code, "")] if well_formed(code) and code not in elements else []
    if len(code) > 1 and not code.isdigit():
        return by_code + by_name + undefined
    return by_code + undefined + by_name


def _is_named(words: list[str], label: str) -> bool:
    return all(word in folding.fold(label) for word in words)


def _is_initials(typed: str, english: str) -> bool:
    """ISBN and ISSN go by their English initials in every language."""
    initials = "".join(word[0] for word in english.split())
    return len(typed) >= 3 and initials.lower() == typed.lower()


def blank_field(tag: str, definition: Definition, indicator_count: int) -> Field:
    """As the format's template has it; else with its first values and one subfield."""
    field = Field(tag)
    if field.is_control:
        return field
    for pattern in (formats.get(definition.format).template or {}).get("fields", []):
        if pattern["tag"] == tag:
            subfields = [(code, "") for code, _ in pattern["subfields"]]
            return Field(tag, pattern["indicators"][:indicator_count], subfields)
    own = definition.field(tag)
    for position in range(indicator_count):
        codes = own.indicator(position).codes
        field.indicators += " " if " " in codes else next(iter(codes), " ")
    field.subfields = [("a" if "a" in own.subfields else next(iter(own.subfields), "a"), "")]
    return field
