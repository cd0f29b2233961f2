"""Records in the catalogue that are likely to be the one in the editor."""

import dataclasses

from stdnum import isbn

from catalog import marc, store
from catalog.editor.origin import Origin
from catalog.marc import folding, formats, identifiers, paths, querying
from catalog.marc.summary import summarise
from catalog.models import Record
from catalog.search.selection import Selection

_MOST = 3


@dataclasses.dataclass(frozen=True, slots=True)
class Duplicate:
    """Without an `isbn`, it has the same title."""

    record: Record
    isbn: str = ""


def likely(content: marc.Record, origin: Origin) -> list[Duplicate]:
    """A stored record is compared only by an ISBN or a title that it did not have before."""
    format, before = origin.format, marc.Record("") if origin.is_new else origin.content
    own = [origin.record_id] if origin.record_id else []
    found: dict[int, Duplicate] = {}
    for number in sorted(_isbns(content, format) - _isbns(before, format))[:_MOST]:
        forms = [number, isbn.to_isbn10(number)] if number.startswith("978") else [number]
        for form in forms:
            candidates = Selection(form).records().exclude(pk__in=own).order_by("id")[:20]
            for row, other in store.with_content(candidates):
                if number in _isbns(other, row.format):
                    found.setdefault(row.pk, Duplicate(row, number))
    summary = summarise(content, format)
    title = _folded(summary.title_proper)
    if title and title != _folded(summarise(before, format).title_proper):
        same = (
            Selection(querying.literal(summary.title_proper))
            .records()
            .filter(search__title_folded=title)
        )
        same = same.filter(format__in=_alike(format)).exclude(pk__in=own)
        author = set(_folded(summary.author).split())

        def unlikeness(row: Record) -> tuple[int, bool]:
            return -len(author & set(_folded(row.author).split())), row.year != summary.year

        for row in sorted(same.order_by("id")[:200], key=unlikeness):
            found.setdefault(row.pk, Duplicate(row))
    return list(found.values())[:_MOST]


def _folded(text: str) -> str:
    return folding.phrase(folding.fold(text))


def _alike(format: str) -> list[str]:
    """A book is no duplicate of the authority record for its title."""
    return [name for name in formats.known() if formats.of_one_kind(name, format)]


def _isbns(content: marc.Record, format: str) -> set[str]:
    """The valid ones of the item itself, in thirteen digits: not cancelled ones, nor a host's."""
    own = formats.get(format).paths.get("isbn", "").partition(":")[0]
    return {number for text in paths.values(content, own) for number in identifiers.isbns_in(text)}
