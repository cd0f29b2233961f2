"""The sheet that the editor's form holds, in either view."""

import re

from django.core.exceptions import BadRequest
from django.http import QueryDict

from catalog.editor import text
from catalog.editor.sheet import Sheet, by_key
from catalog.editor.typed import Cleaner, Typed
from catalog.marc import Record, visible
from catalog.marc.definitions import Definition
from catalog.marc.record import is_control_tag
from catalog.ui.labelling import BLANK

_KEY = re.compile(r"[\w-]{1,40}", re.ASCII)


def read(form: QueryDict, opened: Record, definition: Definition) -> Sheet:
    # The last input of the form: without it, a form that was sent half loaded would lose fields.
    if "complete" not in form:
        raise BadRequest
    if "text" in form:
        return text.read(form.get("text", ""), opened, definition)
    leader = visible.typed(form.get("leader", ""))
    leader = leader if leader == opened.leader else leader.replace(BLANK, " ")
    sheet = Sheet(Record(leader), form.getlist("field"))
    if len(set(sheet.keys)) != len(sheet.keys) or not all(map(_KEY.fullmatch, sheet.keys)):
        raise BadRequest
    originals, cleaner = by_key(opened), Cleaner(opened, definition)
    for key in sheet.keys:
        if f"{key}-line" in form:
            field = text.row(form.get(f"{key}-line", ""), opened, definition)
        else:
            original = originals.get(key)
            tag = form.get(f"{key}-tag", visible.shown(original.tag) if original else "")
            field = cleaner.field(_typed(form, key, tag, opened.indicator_count), original)
        sheet.record.fields.append(field)
    return sheet


def _typed(form: QueryDict, key: str, tag: str, indicator_count: int) -> Typed:
    indicators = form.getlist(f"{key}-indicator")
    codes, values = form.getlist(f"{key}-code"), form.getlist(f"{key}-value")
    whole = is_control_tag(tag) or len(indicators) >= indicator_count
    if not whole or len(codes) != len(values) or not visible.typed(tag):
        raise BadRequest
    return Typed(
        tag, indicators, form.get(f"{key}-data", ""), list(zip(codes, values, strict=True))
    )
