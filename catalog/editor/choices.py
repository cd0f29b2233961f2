"""What can be added to a record."""

import dataclasses
import itertools
import re
from collections.abc import Callable, Mapping

from catalog.marc import folding, formats, paths
from catalog.marc.blanks import blank_field
from catalog.marc.definitions import Definition, FieldDefinition, SubfieldDefinition

__all__ = ["Choice", "among", "blank_field", "in_blocks", "matching", "rarities"]

_RAREST = 2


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
    rarity: Mapping[str, int] | None = None,
) -> list[Choice]:
    """By code first, then by name. Any well-formed code may be added, defined or not.

    Names come in the order of their `rarity`, and of how well they match.
    What is obsolete, or hidden by the profile, is offered only to one who types its whole code.
    """
    code = typed.strip().removeprefix("$")
    by_code, ranked = [], []
    for key, element in elements.items():
        if key == paths.LEADER or ((element.deprecated or element.hidden) and key != code):
            continue
        taken = key in present and not element.repeatable
        choice = Choice(key, element.label, taken, element.deprecated)
        if key.startswith(code):
            by_code.append(choice)
            continue
        rare = (rarity or {}).get(key, _RAREST)
        if (distance := _distance(code, element, rare < _RAREST)) is not None:
            ranked.append((rare + distance, choice))
    by_name = [choice for _, choice in sorted(ranked, key=lambda pair: pair[0])]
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
    found = matching(elements, typed, [], lambda _: False, rarities(definition))
    leader = Choice(paths.LEADER, definition.field(paths.LEADER).label)
    is_meant = _is_named(folding.fold(typed).split(), f"{leader.code} {leader.label}")
    return [*found, leader] if is_meant else found


def rarities(definition: Definition) -> dict[str, int]:
    """0 for the fields of the first template, 1 for the others that are in common use."""
    mapping = formats.get(definition.format)
    tags = [[field["tag"] for field in found["fields"]] for found in mapping.templates.values()]
    helped = [tag for tag, field in definition.fields.items() if field.help]
    common = dict.fromkeys(itertools.chain(*tags, mapping.usual_fields, helped), 1)
    return common | dict.fromkeys(tags[0], 0)


def _distance(
    typed: str, element: FieldDefinition | SubfieldDefinition, common: bool
) -> float | None:
    """A common field is also found by what it holds: the imprint by “publisher”."""
    phrase = folding.fold(typed)
    if phrase in folding.fold(element.label) or _is_initials(typed, element.english):
        return 0
    if common and isinstance(element, FieldDefinition):
        about = [element.help, *(subfield.label for subfield in element.subfields.values())]
        # The word may be inflected, but “author” is not “authority”.
        word = re.compile(rf"\b{re.escape(phrase)}\w{{,2}}\b")
        if places := [
            found.start() for text in about if (found := word.search(folding.fold(text)))
        ]:
            # What a text names first is what it is about.
            return 1.5 + min(places) / 1000
    return 2.5 if _is_named(phrase.split(), element.label) else None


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
