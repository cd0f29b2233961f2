"""One field as the values of a labelled description."""

import dataclasses
import itertools
from collections.abc import Iterator

from catalog.marc import embedding
from catalog.marc.definitions import Definition
from catalog.marc.display import addresses, copies, table
from catalog.marc.display.addresses import Piece
from catalog.marc.isbd import constants, marks, wording
from catalog.marc.isbd import table as isbd_table
from catalog.marc.record import Field, Record

_ADDRESS = "u"
# Enough to tell one heading from another, in a link that any server takes.
_MOST_WORDS = 12
_QUOTES = dict.fromkeys(map(ord, '"“”„«»＂*'), " ")


@dataclasses.dataclass(frozen=True, slots=True)
class Value:
    """`of_copy` says whose copy it is about. One that `repeats` is the last in another script."""

    pieces: tuple[Piece, ...]
    roles: tuple[str, ...] = ()
    of_copy: str = ""
    language: str = ""
    repeats: bool = False

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)


def of_field(row: table.Row, field: Field, definition: Definition) -> Iterator[tuple[str, Value]]:
    """Each with the label that it brings itself, if any."""
    for label, pieces in _KINDS[row.kind](row, field, definition):
        if pieces:
            yield label, Value(pieces, _roles(field, definition))


_Labelled = Iterator[tuple[str, tuple[Piece, ...]]]


def _text(row: table.Row, field: Field, definition: Definition) -> _Labelled:
    text = wording.specified(field, definition)
    typed = f"{constants.phrase(field, definition)}: "
    if text.casefold().startswith(typed.casefold()):
        text = text[len(typed) :]
    if text and (query := _query(row, field, definition)):
        yield "", (Piece(marks.unstopped(text), query=query),)
    else:
        yield "", addresses.pieces(text)


def _number(row: table.Row, field: Field, definition: Definition) -> _Labelled:
    """“ISBN” is the label, and is not said twice."""
    phrase = constants.phrase(field, definition, "a")
    text = wording.specified(field, definition)
    yield phrase, addresses.pieces(text.removeprefix(f"{phrase} "))


def _terms(row: table.Row, field: Field, definition: Definition) -> _Labelled:
    for term in field.values("a"):
        yield from _text(row, Field(field.tag, field.indicators, [("a", term)]), definition)


def _parts(row: table.Row, field: Field, definition: Definition) -> _Labelled:
    own = definition.field(field.tag)
    for code, value in field.subfields:
        if code and code in row.codes:
            subfield = own.subfield(code)
            text = subfield.values.meaning(value.strip()) or wording.clean(value)
            yield subfield.label, addresses.pieces(text)


def _address(row: table.Row, field: Field, definition: Definition) -> _Labelled:
    """An address that cannot be a link is shown as it is, beside any link text."""
    caption = wording.clean(field.first(row.codes)) if row.codes else ""
    rest = [pair for pair in field.subfields if pair[0] not in (_ADDRESS, row.codes)]
    note = wording.line(dataclasses.replace(field, subfields=rest), definition)
    part = wording.materials(field, definition.format)
    before = (Piece(f"{part}: "),) if part else ()
    after = (Piece(" — "), *addresses.pieces(note)) if note else ()
    stated = list(filter(None, map(wording.clean, field.values(_ADDRESS))))
    for text in stated:
        address = addresses.link(text)
        shown = caption if caption and address else f"{caption} {text}".strip()
        yield "", (*before, Piece(shown, address), *after)
    if not stated and (text := f"{caption} {note}".strip()):
        yield "", (*before, *addresses.pieces(text))


def _copies(row: table.Row, field: Field, definition: Definition) -> _Labelled:
    for copy in copies.listed(Record("", [field]), definition.format):
        shelf = " ".join((*copy.prefix, *copy.mark, *copy.suffix, *copy.copy))
        yield "", (Piece(" — ".join(filter(None, (shelf, copy.number)))),)


_KINDS = {
    "copies": _copies,
    "text": _text,
    "number": _number,
    "terms": _terms,
    "parts": _parts,
    "address": _address,
}


def _query(row: table.Row, field: Field, definition: Definition) -> str:
    """The heading as a phrase, which ends before a subfield that is no part of it."""
    if not row.searched:
        return ""
    if embedding.embeds(definition.field(field.tag)):
        field = next((part.field for part in embedding.split(field)[1] if part.field), field)
    hidden = isbd_table.get(definition.format).hidden
    shown = (pair for pair in field.subfields if pair[0] not in hidden)
    begun = itertools.dropwhile(lambda pair: pair[0] not in row.searched, shown)
    heading = itertools.takewhile(lambda pair: pair[0] in row.searched, begun)
    words = wording.clean(" ".join(value for _, value in heading).translate(_QUOTES)).split()
    phrase = marks.bare(" ".join(words[:_MOST_WORDS]))
    return f'{row.search.format(tag=field.tag)}"{phrase}"' if not marks.is_blank(phrase) else ""


def _roles(field: Field, definition: Definition) -> tuple[str, ...]:
    """The names of its relator codes, unless the field has the role in words."""
    rules = table.get(definition.format)
    worded = any(
        isbd_table.selects(rules.relator_terms, field.tag, field.indicators, code)
        for code, _ in field.subfields
    )
    if worded or not rules.relator:
        return ()
    known = definition.field(field.tag).subfield(rules.relator).values
    names = (known.meaning(code.strip(" .")) for code in field.values(rules.relator))
    return tuple(dict.fromkeys(filter(None, names)))
