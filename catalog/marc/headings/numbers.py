"""The numbers by which a field cites an authority, and those that an authority answers to."""

import dataclasses
import functools
import re

from catalog.marc import formats, identifiers, paths
from catalog.marc.headings.rules import File
from catalog.marc.record import Field, Record

_LONGEST = 200
_ADDRESS = re.compile(r"(?:\(uri\) ?)?https?://(?:www\.)?(\S+?)/?", re.IGNORECASE)


@dataclasses.dataclass(frozen=True, slots=True)
class Number:
    """`value` is what is compared. `agency` is empty for a bare number, `uri` for an address."""

    value: str
    agency: str


@functools.lru_cache(maxsize=20_000)
def read(text: str, file: File) -> Number | None:
    text = text.strip().rstrip(".,")
    for pattern, meaning in file.aliases.items():
        if match := re.fullmatch(pattern, text.removeprefix("(uri)").strip()):
            text = match.expand(meaning)
    if address := _ADDRESS.fullmatch(text):
        value, agency = address[1], "uri"
    elif qualified := _qualified(text, file):
        value, agency = qualified.value, qualified.value[1:].partition(")")[0]
    else:
        value, agency = "".join(text.split()).casefold(), ""
    return Number(f"{file.family}:{value}", agency) if 0 < len(value) <= _LONGEST else None


def link(record: Record, file: File) -> str:
    """What a field cites the authority by. Empty if it has no control number."""
    own = None if file.link_leads else identifiers.own_number(record, file.format)
    text = own.shown if own else _control_number(record, file)
    return text if read(text, file) else ""


def stand_in(record_id: int) -> str:
    """The link to an authority that has no number, or shares it with another.

    It does not name the library, whose code may be set or changed later.
    """
    return f"(local){record_id}"


def answered_to(record: Record, file: File) -> set[str]:
    """Its control number with and without the agency, its former ones, and its addresses."""
    own = identifiers.own_number(record, file.format)
    texts = [_control_number(record, file), own.shown if own else ""]
    for text in paths.values(record, formats.get(file.format).matching["other_numbers"]):
        # Where links are bare, one that was made before a renumbering lacks the agency.
        texts += [text, text.partition(")")[2] if file.link_leads else ""]
    for path, pattern in file.numbers.items():
        found = map(pattern.format, paths.values(record, path))
        texts += [text for text in found if (number := read(text, file)) and number.agency]
    return {number.value for text in texts if (number := read(text, file))}


def as_other_number(text: str, file: File) -> Field:
    """The field in which a record lists a number that it has elsewhere."""
    [path] = paths.parse(formats.get(file.format).matching["other_numbers"])
    return Field(path.tag, "  ", [(min(path.codes), text.strip())])


def _qualified(text: str, file: File) -> identifiers.Identifier | None:
    listing = Record("", [as_other_number(text, file)])
    return next(iter(identifiers.of(listing, file.format)), None)


def _control_number(record: Record, file: File) -> str:
    return next(paths.values(record, formats.get(file.format).matching["number"]), "").strip()
