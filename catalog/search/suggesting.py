"""A query that is a slip away from one that found nothing, and that finds something."""

import collections
import dataclasses
from collections.abc import Iterator, Sequence

from django.contrib.postgres.fields import ArrayField
from django.db.models import Func, QuerySet, TextField

from catalog.marc import concordance, folding, querying, slips
from catalog.marc.querying import Clause
from catalog.models import SearchEntry
from catalog.search import matching
from catalog.search.searches import Search
from catalog.search.selection import Selection

_MOST_WORDS, _MOST_TRIED = 12, 4
_SAMPLE = 30
# The index takes longer over one query with hundreds of alternatives than over several.
_AT_ONCE = 40


@dataclasses.dataclass(frozen=True, slots=True)
class _Word:
    text: str
    start: int
    clause: Clause


def nearest(selection: Selection) -> Selection | None:
    if not selection.search:
        return None
    for query in _candidates(selection.query, selection.search):
        if (other := selection.but(query=query)).records().exists():
            return other
    return None


def _candidates(query: str, search: Search) -> Iterator[str]:
    # A pasted title may look as if it had operators.
    if any(each.scope or each.is_excluded or each.is_phrase for each in search.clauses):
        yield querying.literal(query).removesuffix(".")
    if len(words := list(_words(search.wanted))) > _MOST_WORDS:
        return
    unknown = [word for word in words if not _found([matching.of(word.clause)]).exists()]
    if unknown and not any(word.clause.scope for word in words):
        yield from slips.retyped(query)
    if 0 < len(unknown) <= _MOST_TRIED:
        known = [word for word in words if word not in unknown]
        for word in reversed(unknown):
            query = _with(query, word, _meant(word, known) or word.text)
        yield query
    elif not unknown:
        # Each word is in some record, as a short one with a slip often is.
        for word in sorted(words, key=lambda word: -len(word.text))[:_MOST_TRIED]:
            if meant := _meant(word, [other for other in words if other != word]):
                yield _with(query, word, meant)


def _words(clauses: Sequence[Clause]) -> Iterator[_Word]:
    for clause in clauses:
        at, texts = 0, clause.text.split()
        for text in texts:
            at = clause.text.index(text, at)
            is_prefix = clause.is_prefix and text == texts[-1]
            alone = dataclasses.replace(clause, text=text, is_phrase=False, is_prefix=is_prefix)
            if concordance.terms_in(text):
                yield _Word(text, clause.start + at, alone)
            at += len(text)


def _meant(word: _Word, others: Sequence[_Word]) -> str:
    """The neighbour that is commonest beside the other words, with accents if it was typed so."""
    tokens = concordance.tokens(word.text)
    near = [Clause(text) for text in slips.neighbours(tokens[0])] if len(tokens) == 1 else []
    if not near:
        return ""
    rest = matching.every(matching.of(other.clause) for other in others)
    groups = (near[at : at + _AT_ONCE] for at in range(0, len(near), _AT_ONCE))
    tried = [matching.every([rest, matching.either(map(matching.of, each))]) for each in groups]
    lexemes = Func("terms", function="tsvector_to_array", output_field=ArrayField(TextField()))
    sample = list(map(set, _found(tried).values_list(lexemes, flat=True)[:_SAMPLE]))
    needs = {clause.text: {term for _, term, _ in matching.sought(clause)} for clause in near}
    seen = collections.Counter(t for terms in sample for t, own in needs.items() if own <= terms)
    if not seen:
        return ""
    [(best, _)] = seen.most_common(1)
    if word.text.isascii():
        return best
    spelt = (t[1:] for terms in sample for t in sorted(terms) if t[0] == concordance.SPELT)
    spellings = collections.Counter(text for text in spelt if folding.fold(text) == best)
    return next((text for text, size in spellings.most_common(1) if size * 2 > seen[best]), best)


def _found(tsqueries: Sequence[str]) -> QuerySet[SearchEntry]:
    return SearchEntry.objects.filter(matching.found_by(*tsqueries))


def _with(query: str, word: _Word, text: str) -> str:
    return query[: word.start] + text + query[word.start + len(word.text) :]
