"""The terms under which a record is found, and the terms that a query asks for."""

import dataclasses
import re

from catalog.marc import folding, formats, paths
from catalog.marc.record import Record

# These keep an index entry within PostgreSQL's megabyte, and a query cheap.
_LONGEST_TERM = 40
_MOST_BYTES = 600_000
_MOST_QUERY_TERMS = 64

_NUMBER = re.compile(r"[0-9][0-9\- ]{6,}[0-9xX]")
_UNSEARCHED_CODES = frozenset("0124568")


@dataclasses.dataclass(frozen=True, slots=True)
class Query:
    """Every term is required; those in `prefixes` may also be the beginning of one."""

    terms: list[str]
    prefixes: frozenset[str]


def record_terms(record: Record, format: str) -> set[str]:
    texts = [
        value
        for field in record.fields
        for code, value in field.subfields
        if code not in _UNSEARCHED_CODES and not value.startswith(("http:", "https:"))
    ]
    texts += [f.data for f in record.fields if f.data and (f.tag == "001" or not f.is_control)]
    for identifier in paths.values(record, formats.get(format).paths["identifiers"]):
        texts += [_bare(number) for number in _NUMBER.findall(identifier)]
        texts.append(identifier.replace("-", ""))
    return text_terms("\n".join(texts))


def text_terms(text: str) -> set[str]:
    folded = folding.fold(text)
    terms = {word[:_LONGEST_TERM] for word in folding.words(folded)}
    for run in folding.syllable_runs(folded.replace(" ", "")):
        terms.update(folding.pairs(run))
    if len(text) * 8 < _MOST_BYTES:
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
    terms = [word[:_LONGEST_TERM] for word in folding.words(folded)]
    unfinished = folded[-1:].isalnum()
    prefixes = {term for term in terms[-1:] if unfinished and len(term) > 1}
    for run in folding.syllable_runs(folded):
        terms += folding.pairs(run)[:-1] or [run]
        if len(run) == 1:
            prefixes.add(run)
    found = [Query(terms[:_MOST_QUERY_TERMS], frozenset(prefixes))] if terms else []
    if len(terms) > 1 and _NUMBER.fullmatch(folded):
        found.append(Query([_bare(folded)[:_LONGEST_TERM]], frozenset()))
    return found


def _bare(number: str) -> str:
    return number.replace("-", "").replace(" ", "")
