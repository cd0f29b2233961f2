"""A sheet as the rows of the form, where an 880 stands under its partner and not in its place."""

import collections
import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any, Literal

from catalog.editor import text
from catalog.editor.origin import Origin
from catalog.editor.sheet import UNREAD, Sheet
from catalog.marc import Field, languages, pairing, paths
from catalog.marc.summary import summarise
from catalog.ui import labelling

# By key, a field that the page has a row for, and whether that is shown under a partner.
Shown = Mapping[str, tuple[Field, bool]]


@dataclasses.dataclass(frozen=True, slots=True)
class Row:
    """A `place` holds an 880's position in the record. For a `kept` row the page uses its own."""

    kind: Literal["field", "partner", "line", "place", "kept"]
    key: str
    field: labelling.Field | Field


def context(origin: Origin, sheet: Sheet, shown: Shown | None = None) -> dict[str, Any]:
    if sheet.as_text:
        title = summarise(sheet.record, origin.format).title
        return {"text": text.write(sheet, origin.format), "language": languages.of_text(title)}
    return {
        "leader": sheet.record.leader,
        "leader_label": origin.definition.field(paths.LEADER).label,
        "rows": list(_rows(origin, sheet, shown or {})),
    }


def _rows(origin: Origin, sheet: Sheet, shown: Shown) -> Iterator[Row]:
    partners = pairing.partners(sheet.record.fields, origin.format)
    followers = collections.defaultdict(list)
    for at, partner in partners.items():
        followers[partner].append(at)
    likely, count = languages.likely_in(sheet.record, origin.format), origin.content.indicator_count

    def row(at: int) -> Row:
        key, field = sheet.keys[at], sheet.record.fields[at]
        if field.tag == UNREAD:
            return Row("line", key, field)
        if shown.get(key) == (field, at in partners):
            return Row("kept", key, field)
        labelled = labelling.field(key, field, origin.definition, count, likely(field))
        return Row("partner" if at in partners else "field", key, labelled)

    for at, (key, field) in enumerate(sheet.rows()):
        if at in partners:
            yield Row("place", key, field)
        else:
            yield from map(row, [at, *followers[at]])
