"""What was typed for one field, made into a field.

Whatever the cataloguer left alone comes back exactly, however odd. Only what was typed is cleaned.
"""

import dataclasses
import re

from catalog.marc import Field, Record, embedding, formats, visible
from catalog.marc.definitions import Definition
from catalog.ui import labelling
from catalog.ui.labelling import BLANK, shown_indicators

# MarcEdit shows a blank as a backslash.
_TYPED_BLANKS = (BLANK, "\\", " ", "\xa0", "")
# Terminators and the delimiter may stay in a field that has them, but not spread to another.
_PORTABLE_CONTROL = re.compile("[\x01-\x1c\x7f]")


@dataclasses.dataclass(frozen=True, slots=True)
class Typed:
    """Each part as its input holds it."""

    tag: str
    indicators: list[str]
    data: str
    subfields: list[tuple[str, str]]


class Cleaner:
    def __init__(self, opened: Record, definition: Definition) -> None:
        self._opened, self._definition = opened, definition
        self._controls: str | None = None

    def field(self, typed: Typed, original: Field | None) -> Field:
        # A field with no original may be a duplicate of one, with that one's control characters.
        before = original or Field("", data=self._controls_in_record())
        field = Field(visible.typed(typed.tag, [original.tag] if original else []))
        field.data = visible.typed(typed.data, [before.data])
        if not field.is_control:
            field.indicators = _indicators(typed.indicators, original)
            field.subfields = _subfields(typed.subfields, before)
        self._blank_coded_data(field, before)
        return field

    def _controls_in_record(self) -> str:
        if self._controls is None:
            values = (value for field in self._opened.fields for _, value in field.subfields)
            self._controls = "".join(set(_PORTABLE_CONTROL.findall("".join(values))))
        return self._controls

    def _blank_coded_data(self, field: Field, before: Field) -> None:
        """The formats' manuals print a blank as #. One that came with the record is left alone."""
        if BLANK not in before.data and formats.is_coded(self._definition.format, field.tag):
            field.data = field.data.replace(BLANK, " ")
        if not any(BLANK in value for _, value in field.subfields):
            return
        outer = self._definition.describing(field)
        for at, ((code, value), own) in enumerate(labelling.owners(field, outer, self._definition)):
            is_head = code == embedding.CODE and embedding.embeds(outer) and value[:2] != "00"
            coded = is_head or own.subfield(code).layout is not None
            if coded and BLANK not in "".join(before.values(code)):
                field.subfields[at] = (code, value.replace(BLANK, " "))


def _indicators(typed: list[str], original: Field | None) -> str:
    """One that the field came without is an empty input, and stays missing while that is."""
    old = original.indicators if original else ""
    if original and typed == [*shown_indicators(old, 0), *[""] * (len(typed) - len(old))]:
        return old
    kept = old.ljust(len(typed))
    return "".join(
        kept[at]
        if value == was
        else " "
        if value in _TYPED_BLANKS
        else visible.typed(value)[:1] or " "
        for at, (value, was) in enumerate(zip(typed, shown_indicators(kept, 0), strict=False))
    )


def _subfields(typed: list[tuple[str, str]], before: Field) -> list[tuple[str, str]]:
    codes = [code for code, _ in before.subfields]
    values = [before.data, *(value for _, value in before.subfields)]
    untouched = {visible.shown(value): value for value in values}
    return [
        (
            code if code.isalnum() else visible.typed(code, codes),
            untouched[text] if text in untouched else visible.typed(text, values),
        )
        for code, text in typed
    ]
