"""A query as conditions on records, and the order of merit among those that meet them."""

import dataclasses
import functools
from collections.abc import Iterable

from django.db.models import Case, Expression, Q, QuerySet, Value, When

from catalog.marc import concordance, folding, listing, querying
from catalog.marc.querying import Clause
from catalog.models import Record
from catalog.search import matching, variants
from catalog.search.matching import Finds, Matches


class Search:
    def __init__(self, query: str) -> None:
        self.clauses = querying.parse(query)
        worded = [clause for clause in self.clauses if clause.scope != querying.YEAR]
        self.wanted = [clause for clause in worded if not clause.is_excluded]
        self._excluded = [clause for clause in worded if clause.is_excluded]

    @functools.cached_property
    def variant(self) -> variants.Variant | None:
        return variants.among(self.wanted)

    @property
    def unreadable_years(self) -> list[str]:
        return [c.text for c in self.clauses if c.scope == querying.YEAR and not c.years]

    def narrowed(self, records: QuerySet[Record]) -> QuerySet[Record]:
        if not self.clauses or self.unreadable_years:
            return records.none()
        for clause in self.clauses:
            if clause.scope == querying.YEAR:
                within = Q(year__range=clause.years)
                records = records.filter(~within if clause.is_excluded else within)
        excluded = matching.either(map(matching.of, self._excluded))
        if self.wanted:
            tsquery = matching.every([self._tsquery(), excluded and f"!{excluded}"])
            return records.filter(Finds("search__terms", tsquery), search__isnull=False)
        if excluded:
            return records.exclude(pk__in=matching.entries(excluded).values("record"))
        return records

    def merit(self) -> Expression | None:
        """Higher is better. None where the query has no words to judge by."""
        words = [dataclasses.replace(clause, scope="") for clause in self.wanted if clause.text]
        text = " ".join(clause.text for clause in words)
        if not (begun := _in_any_order(words)):
            return None
        ended = _in_any_order(dataclasses.replace(clause, is_prefix=False) for clause in words)
        spelt = matching.every(matching.term(concordance.SPELT + w) for w in _accented(words))
        as_spelt = _one_if(spelt)
        in_title = Case(
            When(search__title_typed=folding.spelling(text), then=10),
            When(Matches("search__title_terms", matching.term(listing.whole(text))), then=8),
            When(search__title_typed__contains=folding.spelling(text), then=_is_in(ended) + 6),
            default=_is_in(ended) + as_spelt * 2 + 2,
        )
        headings = (
            matching.either(
                matching.of(dataclasses.replace(clause, scope=scope, is_phrase=False))
                for scope in ("author", "subject")
            )
            for clause in self.wanted
            if not clause.scope
        )
        elsewhere = _one_if(matching.every(headings)) + as_spelt * 4
        if any(clause.scope in ("", "title") or clause.has_tag for clause in self.wanted):
            return Case(
                When(Matches("search__title_terms", begun), then=in_title), default=elsewhere
            )
        return elsewhere

    def _tsquery(self) -> str:
        parts = list(map(matching.of, self.wanted))
        if found := self.variant:
            span = slice(found.start, found.end)
            established = variants.established(found, self.wanted[found.start].scope)
            parts[span] = [matching.either([matching.every(parts[span]), established])]
        return matching.every(parts)


def _in_any_order(clauses: Iterable[Clause]) -> str:
    terms = (found for clause in clauses for found in matching.sought(clause))
    return matching.every(matching.term(text, is_prefix) for _, text, is_prefix in terms)


def _accented(clauses: Iterable[Clause]) -> list[str]:
    return [word for clause in clauses for word in concordance.accented(clause.text)]


def _is_in(tsquery: str) -> Expression:
    return Case(When(Matches("search__title_terms", tsquery), then=1), default=0)


def _one_if(tsquery: str) -> Expression:
    if not tsquery:
        return Value(0)
    return Case(When(pk__in=matching.entries(tsquery).values("record"), then=1), default=0)
