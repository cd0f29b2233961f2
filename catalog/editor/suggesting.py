"""What a field may be filled from: records for a linking field, and headings for a heading."""

import dataclasses

from django.utils.translation import gettext as _

from catalog import marc, store
from catalog.authorities import completing
from catalog.authorities.lookup import Lookup, State
from catalog.editor import choosing
from catalog.editor.origin import Origin
from catalog.editor.sheet import Sheet
from catalog.links import hosts
from catalog.marc import citing, headings, linking, linkrules
from catalog.marc.definitions import Definition
from catalog.models import Record

_MOST = 8
_ESTABLISHED = (State.LINKED, State.MATCHES, State.VARIANT, State.AMBIGUOUS)


@dataclasses.dataclass(frozen=True, slots=True)
class Suggestion:
    """Choosing it makes the change `do` with this `value`."""

    do: str
    value: str
    label: str
    note: str = ""


@dataclasses.dataclass(frozen=True, slots=True)
class Suggestions:
    found: list[Suggestion] = dataclasses.field(default_factory=list)
    hint: str = ""


def tags(definition: Definition) -> list[str]:
    kinds = (linkrules.is_linking, headings.is_controlled)
    return [
        tag for tag in definition.fields if any(is_so(definition.format, tag) for is_so in kinds)
    ]


def at(
    sheet: Sheet, origin: Origin, index: int | None, row: int | None, asked: bool
) -> Suggestions:
    """Unless they are `asked` for, there are none in a row that is for something else."""
    if index is None:
        return Suggestions()
    field = sheet.record.fields[index]
    if linkrules.is_linking(origin.format, field.tag):
        return _records(sheet, origin, index, row, asked)
    if headings.is_controlled(origin.format, field.tag):
        return _headings(field, origin.format, row, asked)
    return Suggestions()


def _headings(field: marc.Field, format: str, row: int | None, asked: bool) -> Suggestions:
    """Making an authority cannot be undone here, so it is not put where a click may stray."""
    heading = headings.of(field, format)
    if not heading:
        return Suggestions(hint=_("Type the beginning of the heading.") if asked else "")
    if not asked and all(row not in level for level in heading.levels):
        return Suggestions()
    completions = completing.complete(format, field, _MOST)
    found = [Suggestion("complete", choosing.sealed(c.field), c.label, c.note) for c in completions]
    is_new = Lookup([heading]).standing(heading).state not in _ESTABLISHED
    if is_new and asked:
        making = _("Make an authority record of the heading")
        return Suggestions([*found, Suggestion("establish", "", making, "Shift+F3")])
    if found:
        return Suggestions(found, _("↓ and Enter choose a heading."))
    return Suggestions(
        hint=_("A new heading. Shift+F3 makes an authority record of it.") if is_new else ""
    )


def _records(sheet: Sheet, origin: Origin, index: int, row: int | None, asked: bool) -> Suggestions:
    field = sheet.record.fields[index]
    typed = citing.sought(field, row, origin.definition)
    if typed is None and not asked:
        return Suggestions()
    typed = (typed or citing.sought(field, None, origin.definition) or "").strip()
    relation = linking.reference(sheet.record, index, origin.format).relation
    rows = hosts.matching(typed, relation, origin.record_id, _MOST)
    contents = dict(store.with_content(Record.objects.filter(pk__in=[row.pk for row in rows])))
    found = [_record(row, contents[row]) for row in rows]
    if not typed:
        return Suggestions(found, _("Type a title, an ISSN, an ISBN or a record’s number."))
    if found:
        return Suggestions(found, _("↓ and Enter fill the field from a record."))
    return Suggestions(hint=_("No record matches. The field can be typed by hand."))


def _record(row: Record, content: marc.Record) -> Suggestion:
    cited = citing.cited(content, row.format)
    about = [cited.elements.get(name) for name in ("author", "edition", "imprint", "issn", "isbn")]
    note = " · ".join(filter(None, [*about, cited.number]))
    return Suggestion("link", str(row.pk), row.title or _("(no title)"), note)
