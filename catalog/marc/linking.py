"""The numbers by which a record's linking fields name others, and by which it can be named."""

import dataclasses
import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.marc import formats, identifiers, linkrules, paths
from catalog.marc.linkrules import Rules, Style
from catalog.marc.record import Field, Record

# Agencies compare in lower case, so none can be taken for these.
ISBN, ISSN = "ISBN", "ISSN"

# An index entry must fit in a third of a page.
_LONGEST = 200
_LIBRARY_OF_CONGRESS = "dlc"
_HYPHENED_LCCN = re.compile("([a-z]*[0-9]{2,4})-([0-9]{1,6})")
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f]|<<|>>")


class Number(NamedTuple):
    """As it compares. A bare number has no `owner`."""

    owner: str
    value: str


class Anchor(NamedTuple):
    """A number of a record: its `own` 001, or one from another system.

    The owner `is_stated` in 003 or with the number, and otherwise presumed from 040 or 801.
    """

    owner: str
    value: str
    is_own: bool
    is_stated: bool


@dataclasses.dataclass(frozen=True, slots=True)
class Reference:
    """What the field at `position` says of another record. `part` is the issue, pages or copy."""

    position: int
    relation: str
    numbers: tuple[Number, ...]
    title: str
    part: str
    # The first number as the field has it.
    shown: str


def number(text: str, owner: str = "") -> Number | None:
    """Blanks, leading zeros, OCLC's prefixes and an LCCN's hyphen and revision do not count."""
    owner, value = identifiers.split(text, owner)
    if owner == _LIBRARY_OF_CONGRESS:
        value = value.partition("/")[0]
        if match := _HYPHENED_LCCN.fullmatch(value):
            value = match[1] + match[2].zfill(6)
    value = value.rstrip(".").lstrip("0")
    is_sound = any(map(str.isalnum, value)) and len(owner) + len(value) <= _LONGEST
    return Number(owner, value) if is_sound else None


def anchors(record: Record, format: str) -> list[Anchor]:
    found = {anchor[:2]: anchor for anchor in reversed([*_anchors(record, format)])}
    return list(reversed(found.values()))


def _anchors(record: Record, format: str) -> Iterator[Anchor]:
    matching = formats.get(format).matching
    if own := number(control_number(record, format), identifiers.stated_owner(record, format)):
        presumed = None if own.owner else identifiers.own_number(record, format)
        owner = identifiers.split(presumed.shown)[0] if presumed else own.owner
        yield Anchor(owner, own.value, True, bool(own.owner))
    for source in [{"path": matching["other_numbers"]}, *linkrules.get(format).other_numbers]:
        [path] = paths.parse(source["path"])
        for field in path.fields(record):
            owner = source.get("owner") or field.first(source.get("owner_in", ""))
            for _, text in path.subfields(field):
                if other := number(text, owner):
                    yield Anchor(*other, False, bool(other.owner))


def control_number(record: Record, format: str) -> str:
    field = record.first(formats.get(format).matching["number"])
    return field.data.strip() if field else ""


def sources(found: list[Anchor]) -> list[str]:
    """The systems that a record with these anchors has been in, whose numbers it may use bare."""
    return sorted({anchor.owner for anchor in found if anchor.owner})


def references(record: Record, format: str) -> list[Reference]:
    """One for each linking field that names anything."""
    linking = linkrules.get(format).by_tag
    found = (
        reference(record, at, format) for at, f in enumerate(record.fields) if f.tag in linking
    )
    return [each for each in found if each.numbers or each.title or each.shown]


def reference(record: Record, at: int, format: str) -> Reference:
    rules, field = linkrules.get(format), record.fields[at]
    if local := rules.as_local(field):
        relation, style, pairs = local.relation, local.style, field.subfields
    else:
        relation, style, pairs = rules.relation(field.tag, record), rules.style, rules.plain(field)
    said = Field(field.tag, subfields=[pair for pair in pairs if pair[1].strip()])
    controls, issns, isbns = (said.values(style.code(name)) for name in ("number", "issn", "isbn"))
    numbers = [
        *filter(None, (number(text, _owner(text, record, rules)) for text in controls)),
        *(Number(ISSN, value) for text in issns for value in identifiers.issns_in(text)),
        *(Number(ISBN, value) for text in isbns for value in identifiers.isbns_in(text)),
    ]
    title = next(filter(None, map(said.first, style.titles)), "")
    shown = next(iter([*controls, *issns, *isbns]), "")
    part = _part(said, style, record, rules)
    return Reference(at, relation, tuple(dict.fromkeys(numbers)), tidy(title), part, tidy(shown))


def tidy(text: str) -> str:
    """Without non-sort marks, or the punctuation that led on to the next subfield."""
    return " ".join(_UNSEEN.sub("", text).split()).rstrip("/:;=, ")


def _owner(text: str, record: Record, rules: Rules) -> str:
    """A holdings record's 014 says whose number its 004 is."""
    stated = stated_numbers(record, rules).values()
    return next((owner for owner, found in stated if found == text.strip()), "")


def stated_numbers(record: Record, rules: Rules) -> dict[int, tuple[str, str]]:
    """By its index, the agency and number in each 014 that is of a bibliographic record."""
    said = rules.owner_field
    return {
        at: (field.first(said["owner"]).strip("() "), field.first(said["number"]).strip())
        for at, field in enumerate(record.fields if said else ())
        if (field.tag, field.indicators[:1]) == (said["tag"], said["indicators"][0])
    }


def _part(said: Field, style: Style, record: Record, rules: Rules) -> str:
    own = [value for code, value in said.subfields if code in set(style.part)]
    return ", ".join(filter(None, map(tidy, own or paths.values(record, rules.part_of_record))))
