"""What a field may be filled from: records for a linking field, and headings for a heading."""

import dataclasses

from django.utils.translation import gettext as _

from catalog import marc, store
from catalog.editor.origin import Origin
from catalog.editor.sheet import Sheet
from catalog.links import hosts
from catalog.marc import citing, linking, linkrules
from catalog.marc.definitions import Definition
from catalog.models import Record

_MOST = 8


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
    return [tag for tag in definition.fields if linkrules.is_linking(definition.format, tag)]


def at(
    sheet: Sheet, origin: Origin, index: int | None, row: int | None, asked: bool
) -> Suggestions:
    """Unless they are `asked` for, there are none in a row that is for something else."""
    if index is not None and linkrules.is_linking(origin.format, sheet.record.fields[index].tag):
        return _records(sheet, origin, index, row, asked)
    return Suggestions()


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
