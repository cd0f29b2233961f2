"""The cards of each record. The browser, which knows its fonts, adds the continuation cards."""

import dataclasses
from collections.abc import Iterator

from django.utils.text import Truncator
from django.utils.translation import pgettext

from catalog.marc.display import entries
from catalog.marc.display.copies import Lines
from catalog.marc.display.entries import Heading
from catalog.marc.isbd import Paragraph
from catalog.printing import runs
from catalog.printing.runs import Item

_MAIN = "main"
_KINDS = {
    "all": (_MAIN, entries.ADDED, entries.SUBJECT, entries.SEE, entries.SEE_ALSO),
    "main": (_MAIN,),
    "names": (_MAIN, entries.ADDED, entries.SEE, entries.SEE_ALSO),
    "subjects": (entries.SUBJECT,),
}
NOTES = ("note", "address")
_DESCRIPTION = ("heading", "description")
# What the corner of a card holds, and the head of a continuation card.
_CORNER_LINES, _CORNER_CHARACTERS, _HEAD_CHARACTERS = 6, 48, 36


@dataclasses.dataclass(frozen=True, slots=True)
class Card:
    """`head` opens its continuation cards. One that is `hanging` is entered under its title."""

    shelf: Lines
    paragraphs: tuple[Paragraph, ...]
    head: str
    hanging: bool
    key: tuple[str, ...]


def of_all(items: list[Item], wanted: str, order: str, brief: bool) -> list[Card]:
    """By heading, all the cards are filed together as they will stand in the drawer."""
    found = [card for item in items for card in _of(item, _KINDS[wanted], brief)]
    return sorted(found, key=lambda card: card.key) if order == runs.HEADING else found


def _of(item: Item, kinds: tuple[str, ...], brief: bool) -> Iterator[Card]:
    entry = item.entry
    main = [p for p in entry.paragraphs if not (brief and p.kind in NOTES)]
    if main and _MAIN in kinds:
        yield _card(item, main)
    references = {
        entries.SEE: pgettext("reference card", "see"),
        entries.SEE_ALSO: pgettext("reference card", "see also"),
    }
    for added in entry.added:
        if added.kind in kinds:
            body = [p for p in entry.paragraphs if p.kind in _DESCRIPTION]
            word = [Paragraph("see", references[added.kind])] if added.kind in references else []
            yield _card(item, [Paragraph("entry", added.text), *word, *body], added)


def _card(item: Item, paragraphs: list[Paragraph], added: Heading | None = None) -> Card:
    entry, shelf = item.entry, item.shelf
    if any(paragraph.kind == "shelf" for paragraph in paragraphs):
        shelf = ()
    elif len(shelf) > _CORNER_LINES or len("".join(shelf)) > _CORNER_CHARACTERS:
        shelf, paragraphs = (), [Paragraph("shelf", " ".join(shelf)), *paragraphs]
    named = dict.fromkeys(found.text for found in (added, entry.heading, entry.title) if found)
    head = ". ".join(Truncator(text.rstrip(".")).chars(_HEAD_CHARACTERS) for text in named if text)
    key = (added.key, *entry.key) if added else entry.key
    return Card(shelf, tuple(paragraphs), head.replace("…. ", "… "), not entry.heading, key)
