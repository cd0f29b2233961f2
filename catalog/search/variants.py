"""See-from forms of the authority records, among the words of a query."""

import dataclasses
from collections.abc import Iterator, Sequence

from django.db.models import QuerySet

from catalog.marc import concordance
from catalog.marc.querying import Clause
from catalog.models import AuthorityNumber, Citation, Record, SearchEntry
from catalog.search import matching

_HEADING_SCOPES = ("author", "subject", "title")
_LONGEST_SPAN = 8
_MOST_HEADINGS = 10


@dataclasses.dataclass(frozen=True, slots=True)
class Variant:
    """The clauses from `start` to before `end` are a see-from form of these authority records."""

    start: int
    end: int
    authorities: list[Record]


def among(clauses: Sequence[Clause]) -> Variant | None:
    """The longest that there is."""
    spans = {span: _term(clauses[slice(*span)]) for span in _spans(clauses)}
    if not spans:
        return None
    wanted = matching.found_by(matching.either(spans.values()))
    found = Record.objects.filter(wanted, status=Record.Status.ACTIVE)
    hits = {
        f"span{at}": matching.Matches("search__terms", t) for at, t in enumerate(spans.values())
    }
    rows = found.exclude(state=Record.State.REJECTED).only("title").annotate(**hits).order_by("id")
    for name, span in zip(hits, spans, strict=True):
        if named := [row for row in rows if getattr(row, name) and concordance.terms_in(row.title)]:
            return Variant(*span, named[:_MOST_HEADINGS])
    return None


def established(variant: Variant, scope: str) -> str:
    """A tsquery for the records that have one of its established headings."""
    return matching.either(
        matching.of(Clause(authority.title, each, is_phrase=True))
        for authority in variant.authorities
        for each in ([scope] if scope else _HEADING_SCOPES)
    )


def linked(variant: Variant) -> QuerySet[SearchEntry]:
    """Of the records that cite one of its authorities, whatever their text is by now."""
    numbers = AuthorityNumber.objects.filter(record__in=variant.authorities).values("number")
    citing = Citation.objects.filter(number__in=numbers).values("record")
    return SearchEntry.objects.filter(matching.among(citing))


def _spans(clauses: Sequence[Clause]) -> Iterator[tuple[int, int]]:
    """The longest first. A long query is a pasted title, and is only tried as a whole."""
    count = len(clauses)
    for size in range(count, 0 if count <= _LONGEST_SPAN else count - 1, -1):
        for start in range(count - size + 1):
            if all(each.scope in ("", *_HEADING_SCOPES) for each in clauses[start : start + size]):
                yield start, start + size


def _term(clauses: Sequence[Clause]) -> str:
    return matching.term(concordance.variant_term(" ".join(clause.text for clause in clauses)))
