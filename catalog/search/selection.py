"""A choice of records that lives in a URL, so that lists, review, export and printing share it."""

import dataclasses
import functools
from typing import Any, Self
from urllib.parse import urlencode

from django.db.models import Exists, F, OrderBy, OuterRef, Q, QuerySet
from django.http import Http404, QueryDict

from catalog.marc import chain, listing
from catalog.marc.querying import Clause
from catalog.models import Agency, Batch, Record, Revision, SearchEntry
from catalog.search.searches import ENTRIES, RECORDS, Search, Via
from catalog.store import register

SORTS = {
    "title": ["{entry}title_key"],
    "author": ["{entry}author_key", "{entry}title_key"],
    "year": ["year", "{entry}title_key"],
    "-year": ["year", "{entry}title_key"],
}
_LONGEST_QUERY = 2000
# The review queue has an `agency` and a `state` of its own in the same URL.
_TEXTS = ("material", "language", "year", "origin", "review", "problem", "sort")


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
    # The code of the original cataloguing agency.
    origin: str = ""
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
            **{name: text(name) for name in _TEXTS},
        )

    @property
    def parameters(self) -> dict[str, str | int]:
        ticked = "-".join(map(str, self.ticked))
        named = {"q": self.query, "batch": self.batch, "record": self.record, "ticked": ticked}
        named |= {"rejected": int(self.with_rejected), "format": ",".join(self.formats)}
        named |= {name: getattr(self, name) for name in _TEXTS}
        return {name: value for name, value in named.items() if value}

    def urlencode(self) -> str:
        return urlencode(self.parameters)

    def but(self, **changes: Any) -> Self:
        return dataclasses.replace(self, **changes)

    @functools.cached_property
    def search(self) -> Search | None:
        return Search(self.query[:_LONGEST_QUERY]) if self.query.strip() else None

    @functools.cached_property
    def batch_name(self) -> str:
        found = Batch.objects.only("kind").filter(pk=self.batch or 0).first()
        return (found or Batch(self.batch)).name

    def records(self) -> QuerySet[Record]:
        return Record.objects.filter(self._condition(RECORDS), ~self._hidden)

    def entries(self) -> QuerySet[SearchEntry]:
        """Those of the same records. Joining the two takes longer than finding either."""
        hidden = Record.objects.filter(self._hidden, pk=OuterRef("pk"))
        return SearchEntry.objects.filter(self._condition(ENTRIES), ~Exists(hidden))

    def rejected(self) -> int:
        """How many more there would be with the rejected ones."""
        rejected = Record.objects.filter(state=Record.State.REJECTED, status=Record.Status.ACTIVE)
        if not self._hides_rejected or (self.search and not rejected.exists()):
            return 0
        return rejected.filter(self._condition(RECORDS)).count()

    def ranked(self) -> QuerySet[Record]:
        """As sorted; else the best first, beginning with the exact title; else the latest first."""
        return self.records().order_by(*self.order(RECORDS))

    def order(self, via: Via) -> list[OrderBy]:
        if self.sort in SORTS:
            columns = [key.format(**via._asdict()) for key in SORTS[self.sort]]
            first = OrderBy(F(columns[0]), descending=self.sort[0] == "-", nulls_last=True)
            return [first, *(F(column).asc() for column in [*columns[1:], "pk"])]
        if self.search and (merit := self.search.merit(via)):
            return [merit.desc(), F("pk").asc()]
        return [F(f"{via.record}updated_at").desc(), F("pk").desc()]

    @property
    def _hides_rejected(self) -> bool:
        return not (self.with_rejected or self.record or self.ticked or self.review)

    @property
    def _hidden(self) -> Q:
        binned = Q(status=Record.Status.DELETED)
        return binned | Q(state=Record.State.REJECTED) if self._hides_rejected else binned

    def _condition(self, via: Via) -> Q:
        columns = {
            "pk": self.record,
            "pk__in": self.ticked,
            "format__in": self.formats,
            f"{via.record}state": self.review,
            f"{via.entry}origin__in": self._origin_keys,
            "year__range": self.year and (Clause(self.year).years or (0, -1)),
        }
        found = Q(*(pair for pair in columns.items() if pair[1]))
        facets = {name: getattr(self, name) for name in ("material", "language", "problem")}
        if self.batch and via == RECORDS:
            found &= Q(pk__in=Revision.objects.filter(batch=self.batch).values("record"))
        elif self.batch:
            facets["batch"] = str(self.batch)
        for name, value in facets.items():
            found &= (
                Q((f"{via.entry}facets__contains", listing.facet(name, value))) if value else Q()
            )
        return found & self.search.condition(via) if self.search else found

    @functools.cached_property
    def _origin_keys(self) -> list[str]:
        """The agency's own, and those of its other codes."""
        if not self.origin:
            return []
        agency = register.entries([self.origin]).get(self.origin)
        aliases = Agency.objects.filter(alias_of=agency).values_list("key", flat=True)
        return [agency.key, *aliases] if agency else [self.origin]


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
