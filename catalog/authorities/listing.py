"""A page of headings in filing order. It is found by its first key, so depth costs nothing."""

import collections
import dataclasses
from collections.abc import Sequence
from typing import Any, Self

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import Count, F, Min, QuerySet, TextField, Value
from django.db.models.functions import Concat
from django.http import QueryDict

from catalog.authorities import lookup, uses
from catalog.authorities.lookup import Role
from catalog.marc.headings import rules
from catalog.models import Heading
from catalog.models.headings import AuthorityForm
from catalog.ui import pages

INDEXES = ("names", "subjects", "titles")


@dataclasses.dataclass(frozen=True, slots=True)
class Place:
    """A page begins at `start`, or else ends short of `before`."""

    start: str = ""
    before: str = ""

    @classmethod
    def from_url(cls, parameters: QueryDict) -> Self:
        return cls(*(parameters.get(name, "").replace("\0", "") for name in ("start", "before")))


@dataclasses.dataclass(slots=True)
class Entry:
    """`see` are the established forms that this one leads to, and `sample` a field that has it."""

    sort: str
    kind: str
    key: str
    text: str
    records: int = 0
    thesauri: set[str] = dataclasses.field(default_factory=set)
    sample: tuple[int, ...] = ()
    authorities: list[AuthorityForm] = dataclasses.field(default_factory=list)
    see: list[AuthorityForm] = dataclasses.field(default_factory=list)
    see_also: list[Heading] = dataclasses.field(default_factory=list)
    leads_to: AuthorityForm | None = None


@dataclasses.dataclass(frozen=True, slots=True)
class Page:
    """`before` and `start` lead to its neighbours, and are empty where there is none."""

    entries: list[Entry]
    before: str
    start: str


def page(
    sources: Sequence[QuerySet[Any]],
    place: Place,
    counted: QuerySet[Heading],
    forms: QuerySet[AuthorityForm],
    is_sparse: bool = False,
) -> Page:
    """The headings of the `sources`, with their uses among `counted` and references in `forms`.

    If few rows are expected to qualify, finding them all is quicker than walking the alphabet.
    """
    size = pages.PAGE_SIZE
    if place.before:
        earlier = _sorts([rows.filter(sort__lt=place.before) for rows in sources], is_sparse, True)
        if len(earlier) > size:
            sorts = earlier[:size]
            return Page(_entries(sorts, counted, forms), sorts[-1], place.before)
        place = Place()
    found = _sorts([rows.filter(sort__gte=place.start) for rows in sources], is_sparse, False)
    following = found[size] if len(found) > size else ""
    return Page(_entries(found[:size], counted, forms), place.start, following)


def _sorts(sources: Sequence[QuerySet[Any]], is_sparse: bool, backwards: bool) -> list[str]:
    key = Concat("sort", Value(""), output_field=TextField()) if is_sparse else F("sort")
    found: set[str] = set()
    for rows in sources:
        keys = rows.annotate(filed=key).values_list("filed", flat=True).distinct()
        found.update(keys.order_by("-filed" if backwards else "filed")[: pages.PAGE_SIZE + 1])
    return sorted(found, reverse=backwards)


def _entries(
    sorts: list[str], counted: QuerySet[Heading], forms: QuerySet[AuthorityForm]
) -> list[Entry]:
    found: dict[tuple[str, str, str], Entry] = {}
    groups = counted.filter(index__in=INDEXES, sort__in=sorts).values("sort", "kind", "key")
    for group in groups.annotate(
        shown=Min("text"),
        records=Count("record", distinct=True),
        thesauri=ArrayAgg("thesaurus", distinct=True),
        sample=uses.SAMPLE,
    ):
        which = group["sort"], group["kind"], group["key"]
        thesauri, sample = set(group["thesauri"]), tuple(group["sample"])
        found[which] = Entry(*which, group["shown"], group["records"], thesauri, sample)
    spelt = list(forms.filter(index__in=INDEXES, sort__in=sorts).order_by("record_id"))
    established, related = _references(spelt)
    for form in spelt:
        which = form.sort, form.kind, form.key
        entry = found.setdefault(which, Entry(*which, form.text))
        entry.thesauri.add(form.thesaurus)
        if form.role == Role.ESTABLISHED:
            entry.text = form.text
            entry.authorities.append(form)
            entry.see_also += related[form.record_id]
        elif form.record_id in established:
            entry.see.append(established[form.record_id])
    for entry in found.values():
        entry.thesauri.discard("")
    return [found[which] for which in sorted(found)]


def _references(
    spelt: list[AuthorityForm],
) -> tuple[dict[int, AuthorityForm], dict[int, list[Heading]]]:
    """Each of their authorities' established form, and its see-also tracings."""
    ids = {form.record_id for form in spelt}
    established = lookup.established(ids)
    related = collections.defaultdict(list)
    for tracing in Heading.objects.filter(record__in=ids, role=rules.RELATED).order_by("position"):
        related[tracing.record_id].append(tracing)
    return established, related
