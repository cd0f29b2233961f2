"""Complete a heading as it is typed: from the authorities first, then from those in use."""

import dataclasses
from collections.abc import Iterator

from django.db.models import Count, F, Func, Q, QuerySet, TextField, Value
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from catalog import marc
from catalog.authorities import lookup, targets, uses
from catalog.authorities.lookup import Lookup, Role
from catalog.marc import headings
from catalog.marc.headings import Heading, reading, spelling, writing
from catalog.marc.headings.authority import Form
from catalog.models.headings import AuthorityForm
from catalog.ui.tags import grouped

# The first so many in the alphabet are ranked.
_CONSIDERED = 60


@dataclasses.dataclass(frozen=True, slots=True)
class Completion:
    """`field` takes the place of the one that was typed."""

    field: marc.Field
    label: str
    note: str


def complete(format: str, field: marc.Field, limit: int = 10) -> list[Completion]:
    """If nothing begins like the whole name, its first subfield is tried: old dates may follow."""
    typed = headings.of(field, format)
    if typed is None or not typed.rule.is_controlled:
        return []
    known = Lookup([typed])
    first = spelling.loose(spelling.exact(spelling.clean(field.subfields[typed.levels[0][0]][1])))
    for stem in dict.fromkeys(filter(None, [typed.stem, first])):
        found: list[Completion] = []
        for completion in _candidates(field, typed, stem, known):
            if all(completion.field != other.field for other in found):
                found.append(completion)
            if len(found) >= limit:
                break
        if found:
            return found[:limit]
    return []


def _candidates(
    field: marc.Field, typed: Heading, stem: str, known: Lookup
) -> Iterator[Completion]:
    """Until a subdivision is typed, those that have one come last, or they would fill the list."""
    begun = lookup.forms().filter(kind=typed.kind, stem__startswith=stem).exclude(role=Role.FORMER)
    if typed.rest:
        # What follows the name is either being completed too, or is to stay.
        whole = [spelling.loose(k).partition(reading.LEVEL_END)[2][:-1] for k in typed.beginnings()]
        first = begun.filter(Q(rest__startswith=typed.rest) | Q(rest__in=whole))
        last = begun.none()
    else:
        first, last = begun.filter(rest=""), begun.exclude(rest="")
    yield from _established(field, typed, first, known)
    yield from _in_use(field, typed, stem, known)
    yield from _established(field, typed, last, known)


def _rank(typed: Heading, key: str, thesaurus: str) -> tuple[bool, bool]:
    """The field's own thesaurus first, and then what has the accents that were typed."""
    begun = typed.beginnings()[0].removesuffix(reading.LEVEL_END)
    return not reading.thesauri_agree(typed.thesaurus, thesaurus), not key.startswith(begun)


def _established(
    field: marc.Field, typed: Heading, begun: QuerySet[AuthorityForm], known: Lookup
) -> Iterator[Completion]:
    forms = sorted(
        begun.order_by("stem", "rest", "record_id")[:_CONSIDERED],
        key=lambda form: (
            *_rank(typed, form.key, form.thesaurus),
            not (typed.rest and form.rest),
            form.stem != typed.stem,
            form.role != Role.ESTABLISHED,
        ),
    )
    loaded = targets.load({form.record_id for form in forms})
    for form in forms:
        target = loaded.get(form.record_id)
        levels = targets.levels_of(form.key)
        if target and (new := target.applied(field, typed, levels, known, is_typed=True)):
            yield _completion(new, typed, _authority_note(form), form.thesaurus)


def _authority_note(form: AuthorityForm) -> str:
    if form.role == Role.ESTABLISHED:
        return pgettext("heading", "established")
    return _("instead of %(heading)s") % {"heading": form.text}


def _in_use(field: marc.Field, typed: Heading, stem: str, known: Lookup) -> Iterator[Completion]:
    """As many levels as were typed. One that an authority answers for is left to that."""
    alike = uses.within().filter(kind=typed.kind)
    depth = len(typed.levels)
    deeper = alike.filter(stem=stem, rest__startswith=typed.rest) if typed.rest else alike.none()
    if not deeper.exists():
        deeper, depth = alike.filter(stem__startswith=stem), 1
    begun = Func(
        F("key"), Value(f"^(?:[^|]*[|]){{{depth}}}"), function="substring", output_field=TextField()
    )
    groups = deeper.values("stem", "thesaurus", begun=begun).order_by("stem", "begun", "thesaurus")
    counted = groups.annotate(records=Count("record", distinct=True), sample=uses.SAMPLE)
    ranked = sorted(
        counted[:_CONSIDERED],
        key=lambda group: (*_rank(typed, group["begun"], group["thesaurus"]), -group["records"]),
    )
    samples = uses.fields([group["sample"] for group in ranked], depth)
    theirs = Lookup(form.heading for form in samples.values())
    matched = {place: theirs.matches(form.heading) for place, form in samples.items()}
    loaded = targets.load({match.record_id for found in matched.values() for match in found})
    for group in ranked:
        at = tuple(group["sample"])
        form, matches = samples.get(at), matched.get(at, [])
        if not form or any(m.role == Role.VARIANT or m.key == form.heading.key for m in matches):
            continue
        new = _taken(field, typed, form, known)
        heading = new and headings.of(new, typed.rule.format)
        if new and heading and len(matches) == 1 and (target := loaded.get(matches[0].record_id)):
            new = target.applied(new, heading, targets.levels_of(matches[0].key), known)
        if new:
            note = ngettext(
                "used in %(number)s record", "used in %(number)s records", group["records"]
            ) % {"number": grouped(group["records"])}
            yield _completion(new, typed, note, form.heading.thesaurus)


def _taken(field: marc.Field, typed: Heading, form: Form, known: Lookup) -> marc.Field | None:
    format = typed.rule.format
    new = writing.rewritten(field, typed, len(form.heading.levels), form, is_typed=True)
    if new and not typed.falls_under(form.heading):
        new = writing.with_link(new, format, "", lambda link: known.gives_way(link, typed))
    return new and writing.with_thesaurus(new, format, form.heading.thesaurus)


def _completion(field: marc.Field, typed: Heading, note: str, thesaurus: str) -> Completion:
    heading = headings.of(field, typed.rule.format)
    assert heading
    named = thesaurus if typed.rule.source else ""
    return Completion(field, heading.text, " · ".join(filter(None, [note, named])))
