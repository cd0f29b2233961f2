"""A record as a labelled description."""

import dataclasses
import functools
from collections.abc import Iterator, Mapping

from catalog.marc import codelists, formats, languages, paths
from catalog.marc.definitions import Definition
from catalog.marc.display import addresses, table, values
from catalog.marc.display.addresses import Piece
from catalog.marc.display.values import Value
from catalog.marc.isbd import cards, constants, marks, scripts, wording
from catalog.marc.isbd import table as isbd_table
from catalog.marc.isbd.scripts import Versions
from catalog.marc.record import Field, Record

_LANGUAGE_CODE = 3
_LONGEST_LABEL = 60


@dataclasses.dataclass(frozen=True, slots=True)
class Row:
    label: str
    values: tuple[Value, ...]


def rows(
    record: Record,
    definition: Definition,
    names: Mapping[str, str],
    language: str,
    of_copy: cards.OfCopy = str,
) -> list[Row]:
    """`names` has the labels of the table's rows; one that it lacks goes by its fields' names."""
    layout = table.get(definition.format).rows
    placed: dict[str, list[Versions]] = {name: [] for name in layout}
    for versions in scripts.versions(record, definition):
        if name := _place(versions[0], definition.format):
            placed[name].append(versions)
    likely = languages.likely_in(record, definition.format)

    def completed(field: Field, value: Value) -> Value:
        holder = wording.institution(field, definition.format)
        written_in = languages.of_text(value.text, likely(field))
        return dataclasses.replace(value, of_copy=holder and of_copy(holder), language=written_in)

    found: dict[str, dict[object, Value]] = {}
    for name, row in layout.items():
        named = names.get(name, "")
        if row.kind == "language":
            labelled = ((named, value) for value in _languages(record, definition, language))
        else:
            labelled = (
                (label, completed(field, value))
                for label, field, value in _labelled(row, named, placed[name], definition)
            )
        for label, value in labelled:
            # The same heading from two thesauri is shown once.
            leads_to = tuple(piece.address for piece in value.pieces)
            key = (value.text.rstrip("."), leads_to, value.roles, value.of_copy)
            found.setdefault(label, {}).setdefault(key, value)
    return [Row(label, tuple(distinct.values())) for label, distinct in found.items()]


def _place(field: Field, format: str) -> str:
    """The first row that takes the field, but one that asks for a code before any other."""
    rows = _rows_of(format, field.tag, field.indicators)
    starts = {code + value[:1] for code, value in field.subfields} if len(rows) > 1 else set()
    asking = (name for name, row in rows if row.begins and row.begins in starts)
    return next(asking, "") or next((name for name, row in rows if not row.begins), "")


@functools.lru_cache(maxsize=8192)
def _rows_of(format: str, tag: str, indicators: str) -> list[tuple[str, table.Row]]:
    is_private = isbd_table.selects(isbd_table.get(format).private, tag, indicators)
    return [
        (name, row)
        for name, row in table.get(format).rows.items()
        if isbd_table.selects(row.fields, tag, indicators) and (row.private or not is_private)
    ]


def _labelled(
    row: table.Row, named: str, fields: list[Versions], definition: Definition
) -> Iterator[tuple[str, Field, Value]]:
    sentences = cards.sentences_of(fields, definition)
    for at, versions in enumerate(fields):
        first = versions[0]
        if at in sentences:
            label = named or definition.field(first.tag).label
            yield from ((label, first, Value(addresses.pieces(text))) for text in sentences[at])
            continue
        label = _label(row, named, first, definition)
        for script, field in enumerate(versions):
            if _introduction(row, field):
                kept = [pair for pair in field.subfields if pair[0] != row.introducer]
                field = dataclasses.replace(field, subfields=kept)
            for own_label, value in values.of_field(row, field, definition):
                yield own_label or label, field, dataclasses.replace(value, repeats=script > 0)


def _label(row: table.Row, named: str, field: Field, definition: Definition) -> str:
    own = definition.field(field.tag)
    stated = field.indicators[row.indicator - 1 : row.indicator] if row.indicator else ""
    choices = (
        _introduction(row, field),
        named if row.begins else "",
        constants.phrase(field, definition),
        own.indicator(row.indicator - 1).codes.get(stated, "") if stated else "",
        named,
        own.label,
        field.tag,
    )
    return next(filter(None, choices))


def _introduction(row: table.Row, field: Field) -> str:
    """The cataloguer's own label, such as “Online version:”, unless it is a whole sentence."""
    text = marks.bare(wording.clean(" ".join(field.values(row.introducer))))
    return text[:1].upper() + text[1:] if row.introducer and len(text) <= _LONGEST_LABEL else ""


def _languages(record: Record, definition: Definition, language: str) -> Iterator[Value]:
    """Older records run several codes together in one subfield."""
    known = codelists.load(languages.CODE_LIST, language)
    for codes in paths.values(record, formats.get(definition.format).paths.get("language", "")):
        for at in range(0, len(codes), _LANGUAGE_CODE):
            code = codes[at : at + _LANGUAGE_CODE].lower()
            if code not in ("und", "zxx") and (name := known.meaning(code)):
                yield Value((Piece(name),), language=language)
