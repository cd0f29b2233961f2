"""The names of a format's elements in each language, from `schemas/labels`."""

import functools

from babel.messages.pofile import read_po

from catalog.resources import SCHEMAS


def translate(english: str, language: str, format: str, place: str = "") -> str:
    """The entry for this place (`245$a`) wins, then that for the format, then the general one."""
    entries = _entries(language)
    for context in (f"{format} {place}", format, None):
        if label := entries.get((context, english)):
            return label
    return english


@functools.cache
def _entries(language: str) -> dict[tuple[str | None, str], str]:
    file = SCHEMAS / "labels" / f"{language}.po"
    if not file.exists():
        return {}
    with file.open("rb") as stream:
        return {
            (message.context, str(message.id)): str(message.string)
            for message in read_po(stream)
            if message.id and message.string and not message.fuzzy
        }
