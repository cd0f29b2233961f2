"""What the page asks for at a place in the sheet, and the spot that it is told to go on from."""

import dataclasses
from typing import Any

from django.http import QueryDict

from catalog.editor.sheet import Sheet
from catalog.models import User

Spot = dict[str, Any]


@dataclasses.dataclass(frozen=True, slots=True)
class Wish:
    """`at` is the index of the field that the focus was in, and `row` that of its subfield."""

    value: str
    at: int | None
    row: int | None
    author: User | None = None


def wish_in(form: QueryDict, sheet: Sheet, author: User | None = None) -> Wish:
    by_line = {str(number): key for key, number in sheet.lines.items()}
    key, row = form.get("key") or by_line.get(form.get("line", "")), form.get("row", "")
    at = sheet.keys.index(key) if key in sheet.keys else None
    rows = range(0 if at is None else len(sheet.record.fields[at].subfields))
    index = {str(index): index for index in rows}.get(row)
    # In text, the page can only guess which subfield the caret is in.
    is_gone = row and index is None and not sheet.as_text
    return Wish(form.get("value", ""), None if is_gone else at, index, author)


def spot_in(sheet: Sheet, at: int | None, row: int | None = None) -> Spot:
    if at is None or not sheet.keys:
        return {}
    return {
        "key": sheet.keys[min(at, len(sheet.keys) - 1)],
        **({} if row is None else {"row": row}),
    }
