"""A book catalogue: numbered entries, and indexes that give their numbers."""

import dataclasses
from collections.abc import Iterable

from catalog.marc.display import entries
from catalog.marc.display.entries import Heading
from catalog.marc.isbd import Paragraph
from catalog.printing.cards import NOTES
from catalog.printing.runs import Item


@dataclasses.dataclass(frozen=True, slots=True)
class Numbered:
    number: int
    paragraphs: list[Paragraph]
    shelf: str


def numbered(items: list[Item], first: int, brief: bool) -> list[Numbered]:
    return [
        Numbered(number, _paragraphs(item.entry, brief), " ".join(item.shelf))
        for number, item in enumerate(items, first)
    ]


def _paragraphs(entry: entries.Entry, brief: bool) -> list[Paragraph]:
    """Tracings serve a drawer of cards, but an authority's references are its substance."""
    refers = any(added.kind in (entries.SEE, entries.SEE_ALSO) for added in entry.added)
    left_out = {*(NOTES if brief else ()), *(() if refers else ("tracing",))}
    return [paragraph for paragraph in entry.paragraphs if paragraph.kind not in left_out]


def index(items: list[Item], first: int, of_subjects: bool) -> list[tuple[str, list[int]]]:
    """Headings that differ only in their punctuation or capitals are one."""
    found: dict[str, tuple[str, dict[int, None]]] = {}
    for number, item in enumerate(items, first):
        for heading in _headings(item.entry, of_subjects):
            found.setdefault(heading.key, (heading.text, {}))[1][number] = None
    return [(text, list(numbers)) for _, (text, numbers) in sorted(found.items())]


def _headings(entry: entries.Entry, of_subjects: bool) -> Iterable[Heading]:
    every = filter(None, (entry.heading or entry.title, *entry.added))
    return (
        found for found in every if found.text and (found.kind == entries.SUBJECT) == of_subjects
    )
