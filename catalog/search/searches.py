"""A query as conditions on records, and the order of merit among those that meet them."""

import dataclasses
import functools
from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import Case, Expression, Max, Q, Value, When

from catalog.marc import concordance, folding, listing, querying
from catalog.marc.querying import Clause
from catalog.models import Record
from catalog.search import matching, variants
from catalog.search.matching import Finds, Matches

_COMMON_RECORDS = 5000


class Via(NamedTuple):
    """How the rows that are being filtered reach a record's columns, and its search entry's."""

    record: str
    entry: str


RECORDS, ENTRIES = Via("", "search__"), Via("record__", "")


class Search:
    def __init__(self, query: str) -> None:
        self.clauses = querying.parse(query)
        worded = [clause for clause in self.clauses if clause.scope != querying.YEAR]
        self.wanted = [clause for clause in worded if not clause.is_excluded]
        self._excluded = [clause for clause in worded if clause.is_excluded]

    @functools.cached_property
    def variant(self) -> variants.Variant | None:
        return variants.among(self.wanted)

    @functools.cached_property
    def is_common(self) -> bool:
        """Whether its words are in thousands of records, and in a tenth of the catalogue."""
        if not (words := _in_any_order(self.wanted)):
            return bool(self.wanted)
        last = Record.objects.aggregate(last=Max("id"))["last"] or 0
        size = last - last % _COMMON_RECORDS
        return size > 0 and _exceeds(words, max(_COMMON_RECORDS, size // 10), size)

    @property
    def unreadable_years(self) -> list[str]:
        return [c.text for c in self.clauses if c.scope == querying.YEAR and not c.years]

    def condition(self, via: Via) -> Q:
        if not self.clauses or self.unreadable_years:
            return Q(pk__in=[])
        found = Q()
        for clause in self.clauses:
            if clause.scope == querying.YEAR:
                found &= Q(year__range=clause.years, _negated=clause.is_excluded)
        excluded = matching.either(map(matching.of, self._excluded))
        if self.wanted:
            return found & Q(self._found(via, excluded and f"!{excluded}"))
        if excluded:
            return found & ~Q(pk__in=matching.entries(excluded).values("record"))
        return found

    def merit(self, via: Via) -> Expression | None:
        """Higher is better. None where the query has no words to judge by."""
        if not (begun := _in_any_order(self.wanted)):
            return None
        text = " ".join(clause.text for clause in self.wanted)
        as_spelt = _one_if(matching.every(map(_spelt, concordance.accented(text))))
        elsewhere = _one_if(self._in_headings()) + as_spelt * 15
        if not any(clause.scope in ("", "title") or clause.has_tag for clause in self.wanted):
            return elsewhere
        terms, typed = f"{via.entry}title_terms", f"{via.entry}title_typed"
        # An authority record is not what a title means.
        is_authority = Q((f"{via.entry}facets__contains", listing.facet("material", "authority")))
        exact = When(
            Matches(terms, matching.term(listing.whole(text))),
            then=Case(When(Q((typed, folding.spelling(text))), then=32), default=31)
            - Case(When(is_authority, then=2), default=0),
        )
        # Finer degrees would take longer over so many records than finding them does.
        closeness = Value(0) if self.is_common else self._closeness(via, text)
        in_title = Case(exact, default=closeness + as_spelt * 15 + 2)
        return Case(When(Matches(terms, begun), then=in_title), default=elsewhere)

    def _closeness(self, via: Via, text: str) -> Expression:
        """Whole words count most, then that the title begins with them, or has them in a row."""
        terms, bare = f"{via.entry}title_terms", folding.phrase(folding.fold(text))
        ended = _in_any_order(dataclasses.replace(each, is_prefix=False) for each in self.wanted)
        found = Case(When(Matches(terms, ended), then=3), default=0) + Case(
            When(Matches(terms, matching.term(listing.whole(text), is_prefix=True)), then=2),
            When(Q((f"{via.entry}title_folded__contains", bare)), then=1),
            default=0,
        )
        # Korean spacing is no spelling.
        if folding.syllable_runs(bare):
            return found
        as_typed = Q((f"{via.entry}title_typed__contains", folding.spelling(text)))
        return found + Case(When(as_typed, then=6), default=0)

    def _in_headings(self) -> str:
        unscoped = [dataclasses.replace(c, is_phrase=False) for c in self.wanted if not c.scope]
        # A common word is in the headings of thousands too, and tells little about any.
        if not unscoped or self.is_common:
            return ""
        return matching.every(
            matching.either(
                matching.of(dataclasses.replace(clause, scope=scope))
                for scope in ("author", "subject")
            )
            for clause in unscoped
        )

    def _found(self, via: Via, unwanted: str) -> Expression:
        parts = list(map(matching.of, self.wanted))
        if not (variant := self.variant):
            tsquery = matching.every([*parts, unwanted])
            return matching.found_by(tsquery) if via.entry else Finds("terms", tsquery)
        scope = self.wanted[variant.start].scope
        typed = matching.every(parts[variant.start : variant.end])
        rest = matching.every([*parts[: variant.start], *parts[variant.end :], unwanted])
        headed = matching.either([typed, variants.established(variant, scope)])
        found = matching.entries(matching.every([headed, rest])).values("record")
        if scope:
            return matching.among(found)
        linked = variants.linked(variant).filter(Matches("terms", rest) if rest else Q())
        return matching.among(found.union(linked.values("record")))


@functools.lru_cache(maxsize=1024)
def _exceeds(tsquery: str, many: int, size: int) -> bool:
    """It only steers how a search is done, so the answer serves until the `size` is another."""
    return matching.entries(tsquery)[many:].exists()


def _in_any_order(clauses: Iterable[Clause]) -> str:
    terms = (found for clause in clauses for found in matching.sought(clause))
    return matching.every(matching.term(text, is_prefix) for _, text, is_prefix in terms)


def _spelt(word: str) -> str:
    return matching.term(concordance.SPELT + word)


def _one_if(tsquery: str) -> Expression:
    if not tsquery:
        return Value(0)
    return Case(When(pk__in=matching.entries(tsquery).values("record"), then=1), default=0)
