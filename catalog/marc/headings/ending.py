"""The punctuation that ends a rewritten heading, in formats that store any."""

import re

from catalog.marc.headings import spelling
from catalog.marc.headings.rules import Rule
from catalog.marc.isbd import marks

_LAST_MARK = re.compile(r"(?: ?[;:]|[,.])$")
# After these a full stop or a comma is not written, so that its absence says nothing.
_SERVE_AS_MARKS = "-)?!"


def mark(old: str, following: str, rule: Rule, is_typed: bool) -> str:
    """What is to end the new heading, given how the old one ended and the code that follows."""
    had = found[0] if (found := _LAST_MARK.search(old)) else ""
    is_punctuated = bool(had) or old[-1] in _SERVE_AS_MARKS
    if following in rule.subdivisions:
        return ""
    if not following:
        is_closed = had == "." and (rule.closing or spelling.bare(old, rule.file) != old)
        return "." if is_closed else rule.closing if is_punctuated and not had else ""
    if following in (rule.kind.relator, rule.kind.title):
        usual = "," if following == rule.kind.relator else "."
        return usual if is_punctuated or is_typed else ""
    return had


def marked(text: str, mark: str) -> str:
    if mark == ".":
        return marks.closed(text, _SERVE_AS_MARKS)
    return text if mark == "," and text.endswith("-") else text + mark
