"""A record as a labelled description and as ISBD, in the reader's language."""

import dataclasses

from django.utils.translation import gettext, pgettext_lazy

from catalog import marc
from catalog.marc import isbd, languages
from catalog.marc.definitions import Definition
from catalog.marc.display import addresses, description, table
from catalog.marc.isbd.cards import OfCopy
from catalog.ui import names

_SERIES = pgettext_lazy("display", "Series")

# By the rows' names in schemas/display. Any other row goes by the names of its fields.
_LABELS = {
    "title": pgettext_lazy("display", "Title"),
    "author": pgettext_lazy("display", "Author"),
    "uniform title": pgettext_lazy("display", "Uniform title"),
    "contributors": pgettext_lazy("display", "Contributors"),
    "edition": pgettext_lazy("display", "Edition"),
    "published": pgettext_lazy("display", "Published"),
    "physical": pgettext_lazy("display", "Physical description"),
    "language": pgettext_lazy("display", "Language"),
    "series": _SERIES,
    "series headings": _SERIES,
    "series by name": _SERIES,
    "online": pgettext_lazy("display", "Online"),
    "subjects": pgettext_lazy("display", "Subjects"),
    "keywords": pgettext_lazy("display", "Keywords"),
    "genre": pgettext_lazy("display", "Genre or form"),
    "other titles": pgettext_lazy("display", "Other titles"),
    "notes": pgettext_lazy("display", "Notes"),
    "related": pgettext_lazy("display", "Related items"),
    "call number": pgettext_lazy("display", "Call number"),
    "location": pgettext_lazy("display", "Location"),
    "holdings": pgettext_lazy("display", "Holdings"),
    "supplements": pgettext_lazy("display", "Supplements"),
    "indexes": pgettext_lazy("display", "Indexes"),
    "copies": pgettext_lazy("display", "Copies"),
    "price": pgettext_lazy("display", "Price"),
    "heading": pgettext_lazy("display", "Heading"),
    "earlier": pgettext_lazy("display", "Earlier name"),
    "later": pgettext_lazy("display", "Later name"),
    "broader": pgettext_lazy("display", "Broader term"),
    "narrower": pgettext_lazy("display", "Narrower term"),
    "equivalents": pgettext_lazy("display", "Equivalent headings"),
    "sources": pgettext_lazy("display", "Sources"),
}


@dataclasses.dataclass(frozen=True, slots=True)
class Paragraph:
    kind: str
    pieces: tuple[addresses.Piece, ...]
    language: str


def of_copy(format: str) -> OfCopy:
    """A format that describes no copies still limits a field to one institution."""
    if table.get(format).copies:
        wording = gettext("Copy held by %(institution)s")
    else:
        wording = gettext("Applies only to %(institution)s")
    return lambda institution: wording % {"institution": institution}


def labelled(content: marc.Record, definition: Definition) -> list[description.Row]:
    labels = {name: str(label) for name, label in _LABELS.items()}
    wording = of_copy(definition.format)
    return description.rows(content, definition, labels, names.language(), wording)


def as_isbd(content: marc.Record, definition: Definition) -> list[Paragraph]:
    likely = languages.likely_in(content, definition.format)(marc.Field(""))
    return [
        Paragraph(found.kind, addresses.pieces(found.text), languages.of_text(found.text, likely))
        for found in isbd.card(content, definition, of_copy(definition.format)).paragraphs
    ]
