"""The ends of a value: which mark it has, and whether its full stop belongs to its last word."""

import re
import unicodedata

# The same marks in Arabic and East Asian scripts.
_PLAIN = str.maketrans("،؛，：；／＝＋。．？！؟）（", ",;,:;/=+..?!?)(")
_QUOTES = "\"'”’»」』"
_URL = re.compile(r"(://|\bwww\.)\S*$")
_ENTITY = re.compile(r"&#?\w+;$")
# Not the dash of 19-- or of an open date.
_DASH = re.compile(r"(?:(?<![\d-])--|(?<!\d)(?<!\d )—|(?<=\. )[-–])$")
_LAST_WORD = re.compile(r"[\w.]*$")
_VIETNAMESE = re.compile("(?i)[ăâêôơưĩũạ-ỹ]|[àáãèéìíòóõùúý][aeiouy]?$")
_LONG_ABBREVIATIONS = re.compile(
    r"facsims?|\w+(gr|ges|verl)|geneal|diagrs|illust(r)?|introd|transl|portrs|suppls|enlarg|collab"
    r"|reimpr?|(uni)?vers|incorp|subcomm"
)
# A Cyrillic abbreviation may be of any length, but it stops at a consonant.
_CYRILLIC_ENDINGS = (*"аеєиіїоуыьэюя", "ий", "ый")
# Direction marks follow the punctuation of right-to-left text.
UNSEEN = "\u200e\u200f\u202a\u202b\u202c" + "".join(filter(str.isspace, map(chr, range(0x3001))))
# Only this much of a value is searched, since a contents note may be very long.
_END = 300


def plain(text: str) -> str:
    return text.translate(_PLAIN)


def ends_in_url(text: str) -> bool:
    return bool(_URL.search(text[-_END:]))


def split(text: str, expected: str = "") -> tuple[str, str]:
    """The text without its last mark, and that mark. A full stop is not counted as one.

    A plus sign is text, as in C++ or Canal +, unless it is `expected`.
    """
    if dash := _DASH.search(text, max(0, len(text) - 2)):
        return text[: dash.start()].rstrip(), dash[0]
    mark = plain(text[-1:])
    if not mark or mark not in ",:;/=+":
        return text, ""
    if (
        (mark == "+" and (mark not in expected or text.endswith("++")))
        or (mark in "/=" and ends_in_url(text))
        or (mark == ";" and _ENTITY.search(text[-_END:]))
    ):
        return text, ""
    return text[:-1].rstrip(), mark


def bare(text: str, expected: str = "") -> str:
    """The text without any of the marks at its end."""
    while (shorter := split(text, expected)[0].rstrip(UNSEEN)) != text:
        text = shorter
    return text


def is_blank(text: str) -> bool:
    """Whether nothing has been typed but marks."""
    return not plain(text).strip(UNSEEN + ".,:;/=+–—-")


def leads(text: str) -> bool:
    """Whether the value brings its own mark, as parallel data does with its equals sign."""
    return text[:1] == "=" or text[:2] in (": ", "; ", "/ ", "+ ", ", ", ". ")


def closed(text: str, closers: str = "") -> str:
    """The text with a full stop, unless it has one or something that serves instead."""
    last = plain(text.rstrip(_QUOTES)[-1:])
    return text if last in ".?!…" + closers or ends_in_url(text) else text + "."


def unstopped(text: str) -> str:
    """The text without a final stop that cannot be an abbreviation's. In doubt the stop stays."""
    if text.endswith(".") and not ends_in_url(text) and _ends_whole(text[-_END:-1]):
        return text[:-1]
    return text


def marked(text: str, mark: str) -> str:
    """Text that has no mark, with this one: `.`, `,` or one that follows a space, such as ` :`."""
    if mark.startswith("."):
        return closed(text, "-") + mark[1:]
    if mark == "," and (text.endswith("-") or ends_in_url(text)):
        return text
    return unstopped(text) + mark


def _ends_whole(text: str) -> bool:
    text = unicodedata.normalize("NFC", text)
    if text.endswith((")", "]")):
        return True
    word = found[0] if (found := _LAST_WORD.search(text[-40:])) else ""
    if not word or word.endswith("."):
        return False
    if unicodedata.east_asian_width(word[-1]) == "W":
        return True
    if "." in word:
        return False
    if word.isdigit():
        # A shorter number may be an ordinal.
        return len(word) > 2
    if _VIETNAMESE.search(word):
        return len(word) > 1
    if "а" <= word[-1].lower() <= "ґ":
        return len(word) > 2 and word.lower().endswith(_CYRILLIC_ENDINGS)
    return len(word) > 5 and not _LONG_ABBREVIATIONS.fullmatch(word.lower())
