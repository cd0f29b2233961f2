"""The rows of a result list, with the words that were sought marked."""

import dataclasses
from collections.abc import Iterator, Sequence

from catalog import marc, store
from catalog.marc import concordance, visible
from catalog.marc.highlighting import Highlighter, Part
from catalog.marc.querying import Clause
from catalog.models import Record
from catalog.search.searches import Search

_LONGEST_TITLE, _LONGEST_AUTHOR = 200, 80


@dataclasses.dataclass(slots=True)
class Hit:
    """Where neither title nor author shows why it was found, `excerpt` does, from field `tag`."""

    record: Record
    title: list[Part]
    author: list[Part]
    tag: str = ""
    excerpt: list[Part] = dataclasses.field(default_factory=list)


def marked(rows: Sequence[Record], search: Search | None) -> list[Hit]:
    clauses = _clauses(search)
    in_title, in_author = (
        Highlighter(each for each in clauses if each.scope in ("", scope) or each.has_tag)
        for scope in ("title", "author")
    )
    return [
        Hit(
            row,
            in_title.parts(_shortened(row.title, _LONGEST_TITLE)),
            in_author.parts(_shortened(row.author, _LONGEST_AUTHOR)),
        )
        for row in rows
    ]


def explain(hits: Sequence[Hit], search: Search | None) -> None:
    """Not for a word that is everywhere, of which one more place would tell nothing."""
    plain = {h.record.pk: h for h in hits if not any(mark for _, mark in h.title + h.author)}
    if not (plain and (clauses := _clauses(search))) or (search and search.is_common):
        return
    highlighter = Highlighter(clauses)
    for row, content in store.with_content(Record.objects.filter(pk__in=plain).only("leader")):
        for tag, text in _texts(content):
            if highlighter.is_in(text):
                plain[row.pk].tag = tag
                plain[row.pk].excerpt = highlighter.excerpt(visible.shown(text))
                break


def _clauses(search: Search | None) -> list[Clause]:
    if not search:
        return []
    established = search.variant.authorities if search.variant else []
    return [*search.wanted, *(Clause(row.title, is_phrase=True) for row in established)]


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def _texts(content: marc.Record) -> Iterator[tuple[str, str]]:
    for field in content.fields:
        values = (text for code, text in field.subfields if concordance.is_wording(code, text))
        yield field.tag, " ".join(values)
