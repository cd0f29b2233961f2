"""Holdings in coded form, 863 $a1-5 $i1990-1994, worded with the captions of their 853."""

import dataclasses

from catalog.marc.isbd import table
from catalog.marc.record import Field

_LINK = "8"
_ENUMERATION, _CHRONOLOGY = "abcdef", "ijkl"


def captioned(fields: list[Field], format: str) -> list[Field]:
    """A field that has captions gets one $a in place of its levels: v.1-v.5 (1990-1994)."""
    tags = table.get(format).captions
    patterns = {(f.tag, _number(f)): f for f in fields if f.tag in tags.values()}
    return [
        _worded(field, pattern)
        if field.tag in tags and (pattern := patterns.get((tags[field.tag], _number(field))))
        else field
        for field in fields
    ]


def _number(field: Field) -> str:
    return field.first(_LINK).partition(".")[0].strip()


def _worded(field: Field, pattern: Field) -> Field:
    numbers, dates = (_span(field, pattern, codes) for codes in (_ENUMERATION, _CHRONOLOGY))
    text = f"{numbers} ({dates})" if numbers and dates else numbers or dates
    rest = [pair for pair in field.subfields if pair[0] not in _ENUMERATION + _CHRONOLOGY]
    return dataclasses.replace(field, subfields=[("a", text), *rest])


def _span(field: Field, pattern: Field, codes: str) -> str:
    """A caption in parentheses is not for display. A range that has no end is still coming."""
    firsts, lasts, is_open = [], [], False
    for code in codes:
        if value := field.first(code).strip():
            caption = pattern.first(code).strip()
            caption = "" if caption.startswith("(") else caption
            caption += " " if caption[-1:].isalpha() else ""
            first, dash, last = value.partition("-")
            is_open |= bool(dash and not last)
            firsts.append(caption + first)
            lasts.append(caption + (last or first))
    start, end = ":".join(firsts), ":".join(lasts)
    return f"{start}-" if is_open else start if start == end else f"{start}-{end}"
