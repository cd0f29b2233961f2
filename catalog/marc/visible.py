"""Control characters on a page.

A browser drops or rewrites them, so they are shown as Unicode's control pictures (␛, ␊), and
turned back when a form returns.
"""

import re
from collections.abc import Iterable

_PICTURES = {**{code: 0x2400 + code for code in range(0x20)}, 0x7F: 0x2421}
_BREAKS = re.compile("(?:(?<! ) +)?[\t\n\v\f\r\x85\u2028\u2029]+ *")
_CONTROLS = re.compile("[\x00-\x1f\x7f]")


def shown(text: str) -> str:
    return text.translate(_PICTURES)


def typed(text: str, originals: Iterable[str] = ()) -> str:
    """What a form's text stands for, given the values that the form was made from.

    An untouched value comes back exactly. In any other, pasted line breaks become a space and
    pasted control characters go, while those that were there before stay.
    """
    originals = list(originals)
    for original in originals:
        if shown(original) == text:
            return original
    had = {ord(control) for original in originals for control in _CONTROLS.findall(original)}
    parts = [part for part in _BREAKS.split(text) if part]
    cleaned = _CONTROLS.sub("", " ".join(parts))
    return cleaned.translate({_PICTURES[code]: code for code in had})
