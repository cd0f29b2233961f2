"""Make an authority from a heading."""

from collections.abc import Sequence

from django.db import transaction

from catalog import marc, store
from catalog.authorities import targets, uses
from catalog.authorities.lookup import Lookup, State
from catalog.authorities.targets import Target
from catalog.marc import definitions, headings, pairing
from catalog.marc.headings import Heading, drafting, numbers, reading, rules
from catalog.marc.headings.authority import Form
from catalog.marc.summary import Summary, summarise
from catalog.models import Library, Profile, Record, Revision, User
from catalog.store import locks


class NoHeading(ValueError):
    """The field is not a controlled one, or has no heading in it."""


class Ambiguous(NoHeading):
    """Several authorities have the heading, and only a cataloguer can tell which is meant."""


@transaction.atomic
def establish(
    format: str, field: marc.Field, author: User | None, within: marc.Record | None = None
) -> tuple[Record, marc.Field]:
    """The authority for the field's heading less its subdivisions, and the field linked to it.

    One is made only if none has the heading, as established or as a see-from form. It cites the
    record that the field is `within`, or else one that uses the heading.
    """
    heading = headings.of(field, format)
    if heading is None or not heading.rule.is_controlled:
        raise NoHeading(field.tag)
    target, levels, known = _found_or_made(Form(field, heading), within, author)
    if (linked := target.applied(field, heading, levels, known)) is None:
        raise NoHeading(field.tag)
    return target.record, linked


@transaction.atomic
def settle(record_id: int, version: int, at: int, author: User | None, make: bool) -> Target:
    """Link one field of a stored record, to the only authority that it leads to unless `make`."""
    row, content = store.load(record_id)
    if row.version != version:
        raise store.StaleVersion(row.revisions.get(version=row.version))
    heading = dict(headings.in_record(content, row.format)).get(at)
    if heading is None or not heading.rule.is_controlled:
        raise NoHeading(at)
    if make:
        target, levels, known = _found_or_made(Form(content.fields[at], heading), content, author)
    else:
        known = Lookup([heading])
        standing = known.standing(heading)
        if standing.form is None or standing.state == State.DIFFERS:
            raise NoHeading(at)
        target, levels = _target(standing.form.record_id), targets.levels_of(standing.form.key)
    if not target.apply(content, at, heading, levels, known):
        raise NoHeading(at)
    store.save(record_id, version, content, author, Revision.Action.LINKED)
    return target


def _found_or_made(
    form: Form, within: marc.Record | None, author: User | None
) -> tuple[Target, int, Lookup]:
    """With the levels of the heading that it answers for, and what was known before."""
    heading = form.heading
    # Two people must not both find the authority missing.
    locks.hold_until_commit(locks.Lock.HEADINGS)
    known = Lookup([heading])
    cited = [each for each in known.cited(heading) if heading.key.startswith(each.key)]
    for found in (sorted(cited, key=lambda each: len(each.key))[-1:], known.matches(heading)):
        if found and (levels := targets.levels_of(found[0].key)) >= heading.main:
            if len(found) > 1:
                raise Ambiguous(heading.text)
            return _target(found[0].record_id), levels, known
    # If it establishes nothing after all, `_target` takes the transaction back.
    made = store.create(_draft(form, within, known), heading.rule.file.format, author)
    return _target(made.pk), heading.main, known


def _target(record_id: int) -> Target:
    if target := targets.load([record_id]).get(record_id):
        return target
    # It went to the bin this very moment.
    raise NoHeading(record_id)


def _draft(form: Form, within: marc.Record | None, known: Lookup) -> marc.Record:
    heading, library = form.heading, Library.current()
    file = heading.rule.file
    draft = drafting.authority(
        form,
        _in_other_scripts(form, within.fields if within else []),
        _source(heading, within),
        definitions.load(file.format, "en", Profile.current().get(file.format)),
        library.agency,
        library.now(),
    )
    if known.strangers(heading):
        # The field has room for no other link, so the authority answers to the one that it has.
        number = form.field.subfields[reading.link_places(form.field, heading.rule)[0]][1]
        draft.insert(numbers.as_other_number(number, file))
    return draft


def _in_other_scripts(form: Form, fields: Sequence[marc.Field]) -> list[Form]:
    format, found = form.heading.rule.format, []
    for at, partner in pairing.partners(fields, format).items():
        other = marc.Field(form.field.tag, fields[at].indicators, fields[at].subfields)
        heading = headings.of(other, format) if fields[partner] == form.field else None
        if heading and heading.main == form.heading.main and heading.key != form.heading.key:
            found.append(Form(other, heading))
    return found


def _source(heading: Heading, within: marc.Record | None) -> Summary | None:
    if within and heading.rule.role != rules.RELATED:
        return summarise(within, heading.rule.format)
    found = uses.of_works().filter(
        kind=heading.kind,
        stem=heading.stem,
        key__startswith=heading.beginnings()[heading.main - 1],
    )
    for row in (use.record for use in found.select_related("record")[:1]):
        return Summary(title=row.title, title_proper=row.title, author=row.author, year=row.year)
    return None
