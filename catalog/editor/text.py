"""The text view: a sheet as a line a field, and back."""

import collections
import re

from catalog.codec import lines
from catalog.editor.sheet import UNREAD, Sheet
from catalog.editor.typed import Cleaner, Typed
from catalog.marc import Field, MarcError, Problem, Record, comparing, paths, visible
from catalog.marc.definitions import Definition
from catalog.ui.labelling import shown_indicators

# A pasted tab may stand between a line's columns, and 1F may be its delimiter.
_CONTROLS = re.compile("[\x00-\x08\x0e-\x1e\x7f\ufeff]")
_SPACES = re.compile("[\v\f\x85\u2028\u2029]")


def write(sheet: Sheet, format: str) -> str:
    rows = (f.data if f.tag == UNREAD else lines.write(f, format) for f in sheet.record.fields)
    return "\n".join([lines.write_leader(sheet.record.leader), *rows])


def read(text: str, opened: Record, definition: Definition) -> Sheet:
    """A line that is as it was written gives its field back exactly. Empty lines mean nothing."""
    known: dict[str, collections.deque[Field]] = collections.defaultdict(collections.deque)
    for field in opened.fields:
        known[lines.write(field, definition.format)].append(field)
    leader, rows, numbers = None, [], {}
    for number, line in enumerate(re.split("\r\n|[\r\n]", text), 1):
        line = _cleaned(line)
        if not line.strip():
            continue
        found = known[line][0] if line in known else _parsed(line, opened, definition)
        if line in known:
            known[line].rotate(-1)
        if isinstance(found, str) and leader is None:
            leader, numbers[paths.LEADER] = visible.typed(found), number
        else:
            rows.append((number, found if isinstance(found, Field) else Field(UNREAD, data=line)))

    sheet = Sheet(Record(opened.leader if leader is None else leader), [], True, numbers)
    pairs = comparing.aligned(opened.fields, [field for _, field in rows])
    origins, cleaner = {new: old for old, new in pairs.items()}, Cleaner(opened, definition)
    for at, (number, field) in enumerate(rows):
        original = opened.fields[origins[at]] if at in origins else None
        if field != original and field.tag != UNREAD:
            field = cleaner.field(_as_typed(field, original), original)
        sheet.record.fields.append(field.copy())
        sheet.keys.append(str(origins[at]) if original else f"line{number}")
        numbers[sheet.keys[-1]] = number
    return sheet


def row(line: str, opened: Record, definition: Definition) -> Field:
    """A line by itself: a new field, or else a row that cannot be read."""
    line = _cleaned(" ".join(line.splitlines()))
    found = _parsed(line, opened, definition)
    if isinstance(found, Field):
        return Cleaner(opened, definition).field(_as_typed(found, None), None)
    return Field(UNREAD, data=line)


def continued(field: Field, line: str, opened: Record, definition: Definition) -> Field:
    """The field with the line after its last value, and with any subfields that the line has."""
    delimiter = next((mark for mark in "‡ǂ▼▾" if mark in line), "$")
    head = f"999 {'#' * opened.indicator_count} {delimiter}{'a' * opened.code_length}"
    (_, text), *more = row(f"{head} {line}", opened, definition).subfields or [("", line)]
    *before, (code, value) = field.subfields
    subfields = [*before, (code, f"{value} {text}".strip() if text else value), *more]
    return Field(field.tag, field.indicators, subfields, field.data)


def why_unread(line: str, opened: Record, definition: Definition) -> Problem:
    try:
        lines.read(line, definition, opened)
    except MarcError as error:
        return Problem(error.problem.code, params={**error.problem.params, "value": line.strip()})
    return Problem("second_leader", params={"value": line.strip()})


def _cleaned(line: str) -> str:
    return _SPACES.sub(" ", _CONTROLS.sub("", line))


def _parsed(line: str, opened: Record, definition: Definition) -> Field | str | None:
    try:
        return lines.read(
            line.replace("\x1f", "‡") if "‡" not in line else line, definition, opened
        )
    except MarcError:
        return None


def _as_typed(field: Field, original: Field | None) -> Typed:
    """A control character that the field did not have is left for the cleaner to find."""
    before = original or Field("")
    had = set(before.data).union(*(value for _, value in before.subfields))

    def shown(value: str) -> str:
        return "".join(visible.shown(found) if found in had else found for found in value)

    subfields = [(visible.shown(code), shown(value)) for code, value in field.subfields]
    indicators = shown_indicators(field.indicators, 0)
    return Typed(visible.shown(field.tag), indicators, shown(field.data), subfields)
