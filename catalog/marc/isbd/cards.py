"""A record as the paragraphs of a catalogue card."""

import dataclasses
import functools
from collections.abc import Iterator

from catalog.marc import pairing
from catalog.marc.definitions import Definition
from catalog.marc.isbd import marks, table, wording
from catalog.marc.isbd.table import Area, Section
from catalog.marc.record import Field, Record

_HOST = " // "
_ROMAN = (
    *((1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC"), (50, "L")),
    *((40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I")),
)


@dataclasses.dataclass(frozen=True, slots=True)
class Paragraph:
    """`kind` is `shelf`, `heading`, `description`, `note`, `number` or `tracing`."""

    kind: str
    text: str


@dataclasses.dataclass(frozen=True, slots=True)
class Card:
    paragraphs: tuple[Paragraph, ...]


# A field, followed by those that repeat it in other scripts.
_Versions = list[Field]


def card(record: Record, definition: Definition) -> Card:
    """Each field is shown once, in the first section that selects it."""
    rules = table.get(definition.format)
    placed: dict[str, list[tuple[int, _Versions]]] = {name: [] for name in rules.card}
    for versions in _versions(record, definition.format):
        field = versions[0]
        unembedded = wording.is_unembedded(field, definition)
        if place := _place(rules, field.tag, field.indicators, record.leader[7:8], unembedded):
            placed[place[0]].append((place[1], versions))
    paragraphs = []
    for name, section in rules.card.items():
        ranked = sorted(placed[name], key=lambda entry: entry[0])
        for text in filter(None, _texts(section, ranked, definition)):
            closed = marks.closed(text, "-)]>") if section.kind in rules.closed else text
            paragraphs.append(Paragraph(section.kind, closed))
    return Card(tuple(paragraphs))


def _versions(record: Record, format: str) -> list[_Versions]:
    fields = [table.as_partner(field, format) for field in record.fields]
    partners = pairing.partners(record.fields, format)
    found = {at: [field] for at, field in enumerate(fields) if at not in partners}
    for at, partner in partners.items():
        found[partner].append(fields[at])
    return list(found.values())


@functools.lru_cache(maxsize=8192)
def _place(
    rules: table.Table, tag: str, indicators: str, level: str, unembedded: bool
) -> tuple[str, int] | None:
    """The section that shows such a field, and the field's rank in it."""
    if table.selects(rules.private, tag, indicators):
        return None
    for name, section in rules.card.items():
        for rank, area in enumerate(section.areas):
            applies = level in (area.levels or level) and (unembedded or not area.unembedded)
            if applies and table.selects(area.fields, tag, indicators):
                return name, rank
        for rank, path in enumerate(section.fields.split(":")):
            if table.selects(path, tag, indicators):
                return name, rank if section.first else 0
    return None


def _texts(
    section: Section, ranked: list[tuple[int, _Versions]], definition: Definition
) -> Iterator[str]:
    word = wording.line if section.areas or section.numbering else wording.introduced
    every = [(rank, tuple(word(field, definition) for field in fields)) for rank, fields in ranked]
    # The same heading from two thesauri is traced once.
    worded = [(rank, lines) for rank, lines in dict.fromkeys(every) if any(lines)]
    if not (section.areas or section.numbering):
        for _, lines in worded[:1] if section.first else worded:
            yield from lines
        return
    for script in range(max((len(lines) for _, lines in worded), default=0)):
        parts = [(rank, "".join(lines[script : script + 1])) for rank, lines in worded]
        if section.areas:
            yield _described([(section.areas[rank], text) for rank, text in parts if text])
        else:
            yield _numbered([text for _, text in parts], section.numbering)


def _described(parts: list[tuple[Area, str]]) -> str:
    text, hosted, previous = "", False, None
    for area, part in parts:
        mark = area.mark
        if mark == _HOST:
            # A journal and its issue are one host.
            mark, hosted = table.AREA if hosted else mark, True
        if area.enclosed:
            mark = " " if area is previous else mark
            whole = part.startswith("(") and part.rstrip(".").endswith(")")
            part = part.rstrip(".") if whole else f"({marks.unstopped(part)})"
        text, previous = wording.join(text, mark, part), area
    return text


def _numbered(lines: list[str], numbering: str) -> str:
    numeral = _roman if numbering == "roman" else str
    return " ".join(
        f"{numeral(number)}. {marks.closed(text, '-)')}"
        for number, text in enumerate(lines, start=1)
        if text
    )


def _roman(number: int) -> str:
    text = ""
    for value, letters in _ROMAN:
        count, number = divmod(number, value)
        text += letters * count
    return text
