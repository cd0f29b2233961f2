"""What can be added to a record."""

import dataclasses
from collections.abc import Callable, Mapping

from catalog.marc import folding, paths
from catalog.marc.blanks import blank_field
from catalog.marc.definitions import Definition, FieldDefinition, SubfieldDefinition

__all__ = ["Choice", "among", "blank_field", "in_blocks", "matching"]


@dataclasses.dataclass(frozen=True, slots=True)
class Choice:
    """`taken` means that it is there already and may not repeat. No label means not defined."""

    code: str
    label: str
    taken: bool = False
    obsolete: bool = False
    block: str = ""


def matching(
    elements: Mapping[str, FieldDefinition | SubfieldDefinition],
    typed: str,
    present: list[str],
    well_formed: Callable[[str], bool],
) -> list[Choice]:
    """By code first, then by name. Any well-formed code may be added, defined or not.

    What is obsolete, or hidden by the profile, is offered only to one who types its whole code.
    """
    code = typed.strip().removeprefix("$")
    words = folding.fold(code).split()
    by_code, by_name = [], []
    for key, element in elements.items():
        if key == paths.LEADER or ((element.deprecated or element.hidden) and key != code):
            continue
        taken = key in present and not element.repeatable
        choice = Choice(key, element.label, taken, element.deprecated)
        if key.startswith(code):
            by_code.append(choice)
        elif _is_named(words, element.label) or _is_initials(code, element.english):
            by_name.append(choice)
    undefined = [Choice(code, "")] if well_formed(code) and code not in elements else []
    if len(code) > 1 and not code.isdigit():
        return by_code + by_name + undefined
    return by_code + undefined + by_name


def among(definition: Definition, typed: str, present: list[str]) -> list[Choice]:
    """The fields that the record has, however obsolete or hidden, to go to one of them."""
    elements = {
        tag: dataclasses.replace(definition.field(tag), deprecated=False, rules=frozenset())
        for tag in sorted(present)
    }
    found = matching(elements, typed, [], lambda _: False)
    leader = Choice(paths.LEADER, definition.field(paths.LEADER).label)
    is_meant = _is_named(folding.fold(typed).split(), f"{leader.code} {leader.label}")
    return [*found, leader] if is_meant else found


def _is_named(words: list[str], label: str) -> bool:
    return all(word in folding.fold(label) for word in words)


def _is_initials(typed: str, english: str) -> bool:
    """ISBN and ISSN go by their English initials in every language."""
    initials = "".join(word[0] for word in english.split())
    return len(typed) >= 3 and initials.lower() == typed.lower()


def in_blocks(found: list[Choice], definition: Definition) -> list[Choice]:
    """Fields that are listed in the order of their tags, each with the name of its block."""
    blocks = {digit: f"{digit}XX {label}" for digit, label in definition.blocks.items()}
    return [dataclasses.replace(choice, block=blocks.get(choice.code[0], "")) for choice in found]
