"""Display constants: the phrases that a format leaves to the display, in the reader's language."""

import functools
import re
from collections.abc import Sequence

from catalog.marc import formats, paths
from catalog.marc.definitions import Definition
from catalog.marc.isbd import marks
from catalog.marc.record import Field

_GAP = re.compile(r"\.\.\.|…|\bxxx\b")


def phrase(field: Field, definition: Definition, code: str = "") -> str:
    """The constant of this subfield, or with no code that of the whole field."""
    key = _key(definition.format, field.tag, field.indicators.ljust(2)[:2], code)
    return definition.display_constants.get(key, "")


def has_gaps(phrase: str) -> bool:
    """Whether several fields make one sentence with it, as with “Merged with ... to form ...”."""
    return bool(_GAP.search(phrase))


def filled(phrase: str, lines: Sequence[str]) -> str:
    """The last line goes in the second gap, or after the phrase, and the others in the first."""
    *others, last = map(marks.unstopped, lines)
    opening, middle, *closing = _GAP.split(phrase, maxsplit=2)
    text = f"{opening}{'; '.join(others)}{middle}"
    return f"{text}{last}{closing[0]}" if closing else f"{text}: {last}"


@functools.lru_cache(maxsize=8192)
def _key(format: str, tag: str, indicators: str, code: str) -> str:
    for key in formats.get(format).display_constants:
        for path in paths.parse(key):
            if bool(path.codes) == bool(code) and path.covers(tag, indicators, code):
                return key
    return ""
