"""The headings that are not linked, or in conflict."""

import dataclasses
from collections.abc import Callable

from django.db.models import Count, Exists, ExpressionWrapper, OuterRef, Q, QuerySet, TextField
from django.db.models.expressions import RawSQL
from django.db.models.functions import Concat
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from catalog.authorities import conditions, listing, lookup, uses
from catalog.authorities.listing import Page, Place
from catalog.authorities.lookup import Lookup, Role
from catalog.models import Heading
from catalog.models.headings import AuthorityForm
from catalog.search.selection import Selection


@dataclasses.dataclass(frozen=True, slots=True)
class Section:
    """It lists the fields that meet a `condition`, or else the authorities' forms of one `role`."""

    title: Promise
    advice: Promise
    condition: Callable[[], RawSQL] | None = None
    role: str = ""


SECTIONS = {
    "matches": Section(
        _("Exact matches"),
        _("These headings are not linked, and each matches exactly one authority."),
        conditions.matches,
    ),
    "unlinked": Section(
        _("No authority"),
        _("No authority has these headings. Open one to see its records, or to make an authority."),
        conditions.unlinked,
    ),
    "variant": Section(
        _("See-from forms in use"),
        _("Records have these forms instead of the established ones."),
        conditions.variant,
    ),
    "differs": Section(
        _("Text differs from the link"),
        _("These fields are linked to an authority that has another heading."),
        conditions.differs,
    ),
    "broken": Section(
        _("Links that lead nowhere"),
        _("The authority is missing, in the bin, rejected or marked as deleted."),
        conditions.broken,
    ),
    "duplicates": Section(
        _("Established twice"),
        _("Several authorities have one heading. Tell them apart, or move one to the bin."),
        role=Role.ESTABLISHED,
    ),
    "clashes": Section(
        _("See-from established elsewhere"),
        _("One authority has as a see-from form what another establishes. Correct one of them."),
        role=Role.VARIANT,
    ),
}
# Most headings of a catalogue may be here, so they are read in order and never counted.
_LONG = "unlinked"
_MANY = 2000


def fields(name: str, selection: Selection) -> QuerySet[Heading]:
    """Those of the section, or all of the selection's if it lists authorities."""
    condition = SECTIONS[name].condition
    return uses.within(selection).filter(condition()) if condition else uses.within(selection)


def page(name: str, selection: Selection, place: Place) -> Page:
    found, section = fields(name, selection), SECTIONS[name]
    if section.role:
        return _conflicts(_conflicting(section.role, selection), found, place)
    is_long = name == _LONG or found.values("record")[:_MANY].count() == _MANY
    sources = [found.filter(index=index) for index in listing.INDEXES] if is_long else [found]
    listed = listing.page(sources, place, found, AuthorityForm.objects.none(), not is_long)
    samples = uses.fields(entry.sample for entry in listed.entries)
    known = Lookup(form.heading for form in samples.values())
    standings = {at: known.standing(form.heading) for at, form in samples.items()}
    ids = {at: standing.form.record_id for at, standing in standings.items() if standing.form}
    established = lookup.established(ids.values())
    for entry in listed.entries:
        entry.leads_to = established.get(ids.get(entry.sample, 0))
    return listed


def sizes(selection: Selection) -> dict[str, int]:
    """How many different headings each section has, and how many records are `linkable`."""
    # Finding the matches is most of the work, so it is done once for both numbers.
    found: dict[str, int] = fields("matches", selection).aggregate(
        matches=Count(Concat("kind", "key"), distinct=True), linkable=Count("record", distinct=True)
    )
    for name, section in SECTIONS.items():
        if section.role:
            found[name] = len(_keys(_conflicting(section.role, selection)))
        elif name not in (_LONG, *found):
            found[name] = fields(name, selection).values("kind", "key").distinct().count()
    return found


def _conflicts(
    sources: list[QuerySet[AuthorityForm]], counted: QuerySet[Heading], place: Place
) -> Page:
    every = lookup.forms().exclude(role=Role.FORMER)
    listed = listing.page(sources, place, counted, every, is_sparse=True)
    # Another heading may file in the very same place.
    shown = [entry.key for entry in listed.entries]
    keys = _keys([forms.filter(key__in=shown) for forms in sources])
    conflicts = [entry for entry in listed.entries if (entry.kind, entry.key) in keys]
    return dataclasses.replace(listed, entries=conflicts)


def _keys(sources: list[QuerySet[AuthorityForm]]) -> set[tuple[str, str]]:
    return {pair for forms in sources for pair in forms.values_list("kind", "key")}


def _conflicting(role: str, selection: Selection) -> list[QuerySet[AuthorityForm]]:
    """Within a selection: those of its authorities, and those that its records use."""
    same = {"kind": OuterRef("kind"), "stem": OuterRef("stem")}
    rivals = lookup.forms().filter(role=Role.ESTABLISHED, key=OuterRef("key"), **same)
    rivals = rivals.alias(theirs=ExpressionWrapper(OuterRef("thesaurus"), TextField())).filter(
        Q(thesaurus="") | Q(theirs="") | Q(thesaurus=OuterRef("thesaurus")),
        ~Q(record=OuterRef("record")),
    )
    found = lookup.forms().filter(Exists(rivals), role=role)
    if not selection.parameters:
        return [found]
    used = uses.within(selection).filter(key__startswith=OuterRef("key"), **same)
    # Joined by OR, the search would be made again for each form.
    return [found.filter(record__in=selection.records().values("id")), found.filter(Exists(used))]
