"""A record as the paragraphs of a catalogue card."""

import dataclasses
import functools
from collections.abc import Callable, Iterator

from catalog.marc.definitions import Definition
from catalog.marc.isbd import constants, marks, scripts, table, wording
from catalog.marc.isbd.scripts import Versions
from catalog.marc.isbd.table import Area, Section
from catalog.marc.record import Field, Record

_HOST = " // "
_ROMAN = (
    *((1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC"), (50, "L")),
    *((40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I")),
)


@dataclasses.dataclass(frozen=True, slots=True)
class Paragraph:
    """`kind` is `shelf`, `heading`, `description`, `note`, `number`, `address` or `tracing`."""

    kind: str
    text: str


@dataclasses.dataclass(frozen=True, slots=True)
class Card:
    paragraphs: tuple[Paragraph, ...]


# How to say that a field belongs to this institution's copy.
OfCopy = Callable[[str], str]
# The fields of a section, each with its rank there.
Ranked = list[tuple[int, Versions]]


def card(record: Record, definition: Definition, of_copy: OfCopy = str) -> Card:
    """Each field is shown once, in the first section that selects it."""
    return Card(
        tuple(
            paragraph
            for section, ranked in sections(record, definition)
            for paragraph in paragraphs(section, ranked, definition, of_copy)
        )
    )


def sections(record: Record, definition: Definition) -> list[tuple[Section, Ranked]]:
    rules = table.get(definition.format)
    placed: dict[str, Ranked] = {name: [] for name in rules.card}
    for versions in scripts.versions(record, definition):
        field = versions[0]
        unembedded = wording.is_unembedded(field, definition)
        if place := _place(rules, field.tag, field.indicators, record.leader[7:8], unembedded):
            placed[place[0]].append((place[1], versions))
    return [
        (section, sorted(placed[name], key=lambda entry: entry[0]))
        for name, section in rules.card.items()
    ]


def paragraphs(
    section: Section, ranked: Ranked, definition: Definition, of_copy: OfCopy
) -> Iterator[Paragraph]:
    closes = section.kind in table.get(definition.format).closed
    for text in filter(None, _texts(section, ranked, definition, of_copy)):
        yield Paragraph(section.kind, marks.closed(text, "-)]>") if closes else text)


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
    section: Section, ranked: Ranked, definition: Definition, of_copy: OfCopy
) -> Iterator[str]:
    is_one = bool(section.areas or section.numbering)

    def word(field: Field) -> str:
        text = (wording.line if is_one else wording.introduced)(field, definition)
        holder = text and wording.institution(field, definition.format)
        return f"{text} [{of_copy(holder)}]" if holder else text

    sentences = {} if is_one else sentences_of([fields for _, fields in ranked], definition)
    every = [
        (rank, sentences[at] if at in sentences else tuple(map(word, fields)))
        for at, (rank, fields) in enumerate(ranked)
    ]
    # The same heading from two thesauri is traced once.
    worded = [(rank, lines) for rank, lines in dict.fromkeys(every) if any(lines)]
    if not is_one:
        for _, lines in worded[:1] if section.first else worded:
            yield from lines
        return
    for script in range(max((len(lines) for _, lines in worded), default=0)):
        parts = [(rank, "".join(lines[script : script + 1])) for rank, lines in worded]
        if section.areas:
            yield _described([(section.areas[rank], text) for rank, text in parts if text])
        else:
            yield _numbered([text for _, text in parts], section.numbering)


def sentences_of(fields: list[Versions], definition: Definition) -> dict[int, tuple[str, ...]]:
    """By index, the fields that share a phrase with gaps: the first has it, filled, in each script.

    The others have nothing more to show.
    """
    groups: dict[str, dict[int, list[str]]] = {}
    for at, versions in enumerate(fields):
        if constants.has_gaps(phrase := constants.phrase(versions[0], definition)):
            lines = [line for field in versions if (line := wording.line(field, definition))]
            if lines:
                groups.setdefault(phrase, {})[at] = lines
    found: dict[int, tuple[str, ...]] = {}
    for phrase, group in groups.items():
        if len(group) > 1:
            found |= dict.fromkeys(group, ())
            found[min(group)] = tuple(
                constants.filled(phrase, [lines[: script + 1][-1] for lines in group.values()])
                for script in range(max(map(len, group.values())))
            )
    return found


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
