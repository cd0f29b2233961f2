"""The addresses in a record's text. Only http, https and ftp ones become links."""

import dataclasses
import re
from urllib.parse import urlsplit

_SCHEME = re.compile("(?:https?|ftp)://", re.IGNORECASE | re.ASCII)
_IN_TEXT = re.compile(rf"(?<![A-Za-z0-9:+-])(?a:{_SCHEME.pattern})[^\s<>\"«»“”]+", re.IGNORECASE)
_CLOSERS = {")": "(", "]": "["}
_LONGEST = 4000


@dataclasses.dataclass(frozen=True, slots=True)
class Piece:
    """A stretch of text, which may lead to an `address` or to a search for `query`."""

    text: str
    address: str = ""
    query: str = ""


def link(value: str) -> str:
    """The whole value as an address to link to; empty if it is none, or of another scheme."""
    value = value.strip()
    if not (_SCHEME.match(value) and value.isprintable()) or len(value) > _LONGEST:
        return ""
    try:
        return value if urlsplit(value).hostname else ""
    except ValueError:
        return ""


def pieces(text: str) -> tuple[Piece, ...]:
    found, done = [], 0
    for match in _IN_TEXT.finditer(text):
        if link(match[0]) and (address := link(_unpunctuated(match[0]))):
            found += [Piece(text[done : match.start()]), Piece(address, address)]
            done = match.start() + len(address)
    return tuple(piece for piece in (*found, Piece(text[done:])) if piece.text)


def _unpunctuated(address: str) -> str:
    """Without the marks of the sentence around it. A bracket that it opened itself is its own."""
    while True:
        last = address[-1]
        unopened = last in _CLOSERS and address.count(last) > address.count(_CLOSERS[last])
        if not (unopened or last in ".,;:!?'’"):
            return address
        address = address[:-1]
