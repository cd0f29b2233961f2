"""The numbers by which a record can be recognised, and giving it ours without losing its own.

A control number counts only together with the agency that gave it. An ISBN or ISSN counts only if
it is valid, not cancelled, and the item's own: not that of its set, its series or its host.
"""

import dataclasses
import re
from collections.abc import Iterator

from stdnum import isbn, issn

from catalog.marc import folding, formats, paths
from catalog.marc.provenance import agency_key
from catalog.marc.record import Field, Record

CONTROL, ISBN, ISSN = "control", "isbn", "issn"

# An index entry must fit in a third of a page.
_LONGEST = 200
_QUALIFIED = re.compile(r"\s*\(([^()]+)\)(.+)", re.DOTALL)
_OCLC = "OCoLC"
_OCLC_OWN = re.compile(r"oc[mn][0-9]{8,9}|on[0-9]{10,}")
_OCLC_PADDING = re.compile(r"^(?:ocl7|ocm|ocn|on)?0*")
_ISBN = re.compile(r"[0-9][0-9 -]{8,15}[0-9Xx]")
_ISSN = re.compile(r"(?<![0-9])[0-9]{4}[ -]?[0-9]{3}[0-9Xx](?![0-9])")
# Folded words that mark the ISBN of a whole set.
_OF_A_SET = re.compile(
    r"\b(?:set|series|bo|tron bo|ensemble|ed compl\w*|gesamt\w*"
    r"|компл\w*|загал\w*|общ\w*|сер\w*|повне|зібр\w*|собр\w*)\b|세트|셋트|전집|전 ?\d+ ?[권책]"
)
# Leader/07, which all bibliographic formats share.
_LEVEL = slice(7, 8)
_PARTS, _SERIALS = ("a", "b"), ("s", "i")


@dataclasses.dataclass(frozen=True, slots=True)
class Identifier:
    """`value` is the form that is compared, and `shown` the one that the record has."""

    scheme: str
    value: str
    shown: str = dataclasses.field(default="", compare=False)


def of(record: Record, format: str) -> list[Identifier]:
    """The surest first: its own control number, those in other systems, ISBNs and ISSNs."""
    own, others = own_number(record, format), _other_numbers(record, format)
    found = [*filter(None, [own]), *others, *_standard_numbers(record, format)]
    return [number for number in dict.fromkeys(found) if len(number.value) <= _LONGEST]


def own_number(record: Record, format: str) -> Identifier | None:
    number = _first(record, format, "number")
    return _control(_owner(record, format), number) if number else None


def stated_owner(record: Record, format: str) -> str:
    """The agency that the record says its number is from, as against one that is presumed."""
    return _first(record, format, "owner")


def split(text: str, owner: str = "") -> tuple[str, str]:
    """The agency and the number of `(agency)number`, as they compare. `owner` has a bare one."""
    if match := _QUALIFIED.fullmatch(text):
        owner, text = match.groups()
    elif _OCLC_OWN.fullmatch(text.strip()):
        owner = _OCLC
    owner, plain = agency_key(owner), "".join(text.split()).casefold()
    return owner, _OCLC_PADDING.sub("", plain) if owner == agency_key(_OCLC) else plain


def issns_in(text: str) -> list[str]:
    """The first ISSN in a subfield, if it is valid, without its hyphen."""
    match = _ISSN.search(text)
    return [issn.compact(match[0])] if match and issn.is_valid(match[0]) else []


def is_serial(record: Record) -> bool:
    return record.leader[_LEVEL] in _SERIALS


def is_part(record: Record) -> bool:
    return record.leader[_LEVEL] in _PARTS


def standard_numbers(record: Record, format: str) -> list[Identifier]:
    """The item's own valid ISSNs or ISBNs."""
    return list(_standard_numbers(record, format))


def isbns_in(text: str) -> list[str]:
    """The valid ISBN with which a subfield's digits begin, in thirteen digits."""
    digits = re.sub("[ -]", "", match[0]) if (match := _ISBN.search(text)) else ""
    valid = (found for found in (digits[:13], digits[:10]) if isbn.is_valid(found))
    return [isbn.to_isbn13(found) for found in valid][:1]


def renumbered(record: Record, format: str, agency: str, number: int) -> Record:
    """A copy that bears our number, with the one that it had kept among those of other systems."""
    rules, ours = formats.get(format).matching, record.copy()
    foreign = own_number(record, format) not in (None, _control(agency, str(number)))
    if foreign or _first(record, format, "number") != str(number):
        keep_number_of(record, ours, format)
    for key, text in (("number", str(number)), ("owner", agency)):
        if field := ours.first(rules.get(key, "")):
            field.data = text
            if not text:
                ours.fields.remove(field)
        elif key in rules and text:
            ours.insert(Field(rules[key], data=text))
    return ours


def keep_number_of(source: Record, keeper: Record, format: str) -> None:
    """Add the source's control number to the keeper's other numbers, unless it is there."""
    rules, own = formats.get(format).matching, own_number(source, format)
    text = own.shown if own else _first(source, format, "number")
    listed = paths.values(keeper, rules["other_numbers"])
    if text and own not in _other_numbers(keeper, format) and text not in listed:
        [path] = paths.parse(rules["other_numbers"])
        [code] = path.codes
        keeper.insert(Field(path.tag, " " * keeper.indicator_count, [(code, text)]))


def _first(record: Record, format: str, key: str) -> str:
    values = paths.values(record, formats.get(format).matching.get(key, ""))
    return next(filter(None, map(str.strip, values)), "")


def _owner(record: Record, format: str) -> str:
    if stated := _first(record, format, "owner"):
        return stated
    if _OCLC_OWN.fullmatch(_first(record, format, "number")):
        return _OCLC
    presumed = _first(record, format, "presumed_owner")
    own = _control(presumed, _first(record, format, "number"))
    # A record that lists another number of that agency has been renumbered by somebody since.
    prefix = f"({agency_key(presumed)})"
    theirs = [other for other in _other_numbers(record, format) if other.value.startswith(prefix)]
    return presumed if not theirs or own in theirs else ""


def _control(agency: str, number: str) -> Identifier | None:
    owner, plain = agency_key(agency), "".join(number.split()).casefold()
    if owner == agency_key(_OCLC):
        plain = _OCLC_PADDING.sub("", plain.removeprefix(f"({owner})"))
    if not owner or not any(sign.isalnum() and sign != "0" for sign in plain):
        return None
    return Identifier(CONTROL, f"({owner}){plain}", f"({agency.strip()}){number.strip()}")


def _other_numbers(record: Record, format: str) -> list[Identifier]:
    values = paths.values(record, formats.get(format).matching.get("other_numbers", ""))
    qualified = filter(None, map(_QUALIFIED.fullmatch, values))
    return [found for match in qualified if (found := _control(match[1], match[2]))]


def _standard_numbers(record: Record, format: str) -> Iterator[Identifier]:
    rules = formats.get(format).matching
    if is_serial(record):
        for text in paths.values(record, rules.get("issn", "")):
            if (match := _ISSN.search(text)) and issn.is_valid(match[0]):
                yield Identifier(ISSN, issn.compact(match[0]), match[0])
    elif not is_part(record):
        for path in paths.parse(rules.get("isbn", "")):
            for field in path.fields(record):
                yield from _isbns(field, path, rules["isbn_qualifier"])


def _isbns(field: Field, path: paths.Path, qualifiers: str) -> Iterator[Identifier]:
    said = (text for code, text in field.subfields if code in {*path.codes, *qualifiers})
    if not _OF_A_SET.search(folding.phrase(folding.fold(" ".join(said)))):
        for _, text in path.subfields(field):
            yield from (Identifier(ISBN, number, number) for number in isbns_in(text))
