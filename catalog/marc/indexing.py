"""The plain terms of a record, a text and a query, without positions or scopes."""

import dataclasses

from catalog.marc import concordance, folding, hanja
from catalog.marc.concordance import LONGEST_TERM
from catalog.marc.record import Record

# These keep an index entry within PostgreSQL's megabyte, and a query cheap.
_MOST_BYTES = 600_000
MOST_QUERY_TERMS = 64


@dataclasses.dataclass(frozen=True, slots=True)
class Query:
    """Every term is required; those in `prefixes` may also be the beginning of one."""

    terms: list[str]
    prefixes: frozenset[str]


def record_terms(record: Record, format: str) -> set[str]:
    terms = (entry.partition(":")[0] for entry in concordance.of(record, format).split())
    return set(filter(str.isalnum, terms))


def text_terms(text: str) -> set[str]:
    terms = set(concordance.terms_in(text))
    if not text.isascii():
        terms.update(*map(hanja.in_hangul, terms))
    if len(text) * 8 + len(terms) * 12 < _MOST_BYTES:
        return terms
    kept, size = set(), 0
    for term in sorted(terms, key=len):
        size += len(term.encode()) + 4
        if size < _MOST_BYTES:
            kept.add(term)
    return kept


def queries(text: str) -> list[Query]:
    """The readings of what was typed: as words and, if it could be one, as an ISBN or ISSN."""
    folded = folding.fold(text).strip()
    terms = [word[:LONGEST_TERM] for word in folding.words(folded)]
    unfinished = folded[-1:].isalnum()
    prefixes = {term for term in terms[-1:] if unfinished and len(term) > 1}
    for run in folding.syllable_runs(folded):
        terms += folding.pairs(run)[:-1] or [run]
        if len(run) == 1:
            prefixes.add(run)
    found = [Query(terms[:MOST_QUERY_TERMS], frozenset(prefixes))] if terms else []
    if len(terms) > 1 and concordance.NUMBER.fullmatch(folded):
        found.append(Query([concordance.bare(folded)], frozenset()))
    return found
