"""A choice of records that lives in a URL, so that lists, review, export and printing share it."""

import dataclasses
import functools
from typing import Any, Self
from urllib.parse import urlencode

from django.db.models import F, Q, QuerySet
from django.http import Http404, QueryDict

from catalog.marc import chain, listing
from catalog.marc.querying import Clause
from catalog.models import Batch, Record, Revision
from catalog.search.searches import Search
from catalog.store import tallies

SORTS = {
    "title": [F("search__title_key").asc(nulls_last=True)],
    "author": [F(f"search__{key}").asc(nulls_last=True) for key in ("author_key", "title_key")],
    "year": [F("year").asc(nulls_last=True), F("search__title_key").asc(nulls_last=True)],
    "-year": [F("year").desc(nulls_last=True), F("search__title_key").asc(nulls_last=True)],
}
_LONGEST_QUERY = 2000
# The review queue has an `agency` and a `state` of its own in the same URL.
_TEXTS = ("material", "language", "year", "review", "problem", "sort")
_LARGEST_AGENCY = 2**26


@dataclasses.dataclass(frozen=True)
class Selection:
    """Rejected records are left out, unless they are asked for or chosen one by one."""

    query: str = ""
    batch: int | None = None
    record: int | None = None
    ticked: tuple[int, ...] = ()
    with_rejected: bool = False
    formats: tuple[str, ...] = ()
    material: str = ""
    language: str = ""
    # A year or a span, as after `year:` in a query.
    year: str = ""
    # The id of an agency that the record names.
    named: int | None = None
    review: str = ""
    problem: str = ""
    # One of `SORTS`. Without it, by merit.
    sort: str = ""

    @classmethod
    def from_url(cls, parameters: QueryDict) -> Self:
        def text(name: str) -> str:
            return parameters.get(name, "").replace("\0", " ").strip()

        return cls(
            text("q"),
            _id(parameters.get("batch")),
            _id(parameters.get("record")),
            tuple(map(id_or_404, filter(None, parameters.get("ticked", "").split("-")))),
            parameters.get("rejected") == "1",
            formats=tuple(filter(None, text("format").split(","))),
            named=_id(parameters.get("named")),
            **{name: text(name) for name in _TEXTS},
        )

    @property
    def parameters(self) -> dict[str, str | int]:
        ticked = "-".join(map(str, self.ticked))
        named = {"q": self.query, "batch": self.batch, "record": self.record, "ticked": ticked}
        named |= {"rejected": int(self.with_rejected), "format": ",".join(self.formats)}
        named |= {name: getattr(self, name) for name in ("named", *_TEXTS)}
        return {name: value for name, value in named.items() if value}

    def urlencode(self) -> str:
        return urlencode(self.parameters)

    def but(self, **changes: Any) -> Self:
        return dataclasses.replace(self, **changes)

    @property
    def search(self) -> Search | None:
        return self._search if self.query.strip() else None

    def records(self) -> QuerySet[Record]:
        records = self._with_rejected()
        return records.exclude(state=Record.State.REJECTED) if self._hides_rejected else records

    def rejected(self) -> int:
        """How many more there would be with the rejected ones."""
        is_rejected = Q(state=Record.State.REJECTED)
        if self._hides_rejected and Record.objects.filter(is_rejected).exists():
            return self._with_rejected().filter(is_rejected).count()
        return 0

    def ranked(self) -> QuerySet[Record]:
        """As sorted; else the best first, beginning with the exact title; else the latest first."""
        if self.sort in SORTS:
            return self.records().order_by(*SORTS[self.sort], "id")
        if self.search and (merit := self.search.merit()):
            return self.records().alias(merit=merit).order_by("-merit", "id")
        return self.records().order_by("-updated_at", "-id")

    @functools.cached_property
    def _search(self) -> Search:
        return Search(self.query[:_LONGEST_QUERY])

    @property
    def _hides_rejected(self) -> bool:
        return not (self.with_rejected or self.record or self.ticked or self.review)

    def _with_rejected(self) -> QuerySet[Record]:
        records = Record.objects.filter(status=Record.Status.ACTIVE, **self._conditions())
        if self.batch:
            written = Revision.objects.filter(batch=self.batch)
            records = records.filter(pk__in=written.values("record"))
        return self.search.narrowed(records) if self.search else records

    def _conditions(self) -> dict[str, Any]:
        facets = (
            (listing.MATERIAL, self.material),
            (listing.LANGUAGE, self.language),
            (listing.PROBLEM, self.problem),
        )
        conditions = {
            "pk": self.record,
            "pk__in": self.ticked,
            "format__in": self.formats,
            "state": self.review,
            "year__range": self.year and (Clause(self.year).years or (0, -1)),
            "named__overlap": self.named and tallies.numbers(min(self.named, _LARGEST_AGENCY)),
            "search__facets__contains": [facet + value for facet, value in facets if value],
        }
        return {name: value for name, value in conditions.items() if value}


def without_origin(batch: Batch, ended: bool = True) -> QuerySet[Record]:
    """An import's records that name no original agency; with `ended`, none while it is at work."""
    written = Selection(batch=batch.pk, with_rejected=True).records()
    lacking = written.filter(findings__overlap=list(chain.WITHOUT_ORIGIN))
    return lacking if batch.is_import and (batch.can_be_undone or not ended) else lacking.none()


def _id(text: str | None) -> int | None:
    return id_or_404(text) if text else None


def id_or_404(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text)):
        raise Http404
    return int(text)
