"""Reads a date of publication as cataloguers write it. An unknown digit is `u`."""

import dataclasses
import functools
import re
import unicodedata

from catalog.marc.offers import rules

_YEAR = r"(?<![0-9])(?:1[4-9]|20)(?:[0-9]{2}|[0-9]u|uu)(?![0-9])"
_ANY_YEAR = re.compile(_YEAR)
_DASH = re.compile("[\u2010-\u2015\u2212~\u301c]")
_VAGUE = re.compile(
    r"(?<![0-9])(?:1[4-9]|20)(?:[0-9][-?_x]|[-?_x]{2}|(?:-|[0-9.]\.)(?=\??\]))(?![0-9])"
)
_DAY = re.compile(rf"({_YEAR})-[01]?[0-9]-[0-3]?[0-9](?![0-9])")
_CORRECTED = re.compile(
    rf"(?<![0-9])[0-9]{{4}}[\s,.년年]*(?:\[?\s*(?:i\.\s?e|т\.\s?е|тобто|실은)\W*|\[(?={_YEAR}\??\]))"
)
_COPYRIGHT = re.compile(rf"(?:[©℗]|\(c\)|\b(?:[cpс]|cop\.?|copyright))[\s©]*({_YEAR})")
_SHORT_END = re.compile(r"(?<![0-9])([0-9]{2})([0-9]{2})-([0-9]{2})(?![0-9u])")
_UNITS = re.compile(r"[\[\]?()년年]|(?<![^\W\d])(?:рр?|гг?)\b\.?")
_FROM = re.compile(rf"\D*?({_YEAR})\s*-[\s-]*(?:[^\d-]*({_YEAR})\D*|[.,;\s]*)")
_SPAN_OR_NUMBER = re.compile(rf"-\s*{_YEAR}|{_YEAR}\s*-|(?<![0-9])[0-9]{{3,}}(?![0-9u])")


@dataclasses.dataclass(frozen=True, slots=True)
class Dating:
    """`shape` is single, vague, between, range, open or copyright."""

    shape: str
    first: str
    last: str = ""


def read(statement: str, copyright_date: str = "") -> Dating | None:
    text = _CORRECTED.sub("", _regular(statement))
    if _words("doubt").search(text):
        return None
    rights = mentioned(copyright_date)
    rest = _COPYRIGHT.sub("", text)
    if _ANY_YEAR.search(rest) and "-" not in rest:
        rights += _COPYRIGHT.findall(text)
    else:
        # The copyright year stands for the year of publication, or for one end of a range.
        rest = _COPYRIGHT.sub(r"\1", text)
    found = _dating(rest)
    if found and found.shape == "single" and rights:
        return Dating("copyright", found.first, max(rights))
    return found


def of_host(citation: str) -> Dating | None:
    """The one year among a host's imprint, numbering and pages."""
    text = _words("numbering", r"\.?\s*[0-9]+(?:\s*-\s*[0-9]+)?").sub("", _regular(citation))
    text = _DAY.sub(r"\1", text)
    years = set(_ANY_YEAR.findall(text))
    if len(years) != 1 or re.search(f"{_YEAR}]?-", text):
        return None
    return _one(years.pop())


def mentioned(statement: str) -> list[str]:
    return _ANY_YEAR.findall(_regular(statement)) if statement else []


def earliest(year: str) -> str:
    return year.replace("u", "0")


def latest(year: str) -> str:
    return year.replace("u", "9")


def _dating(text: str) -> Dating | None:
    text = _SHORT_END.sub(r"\1\2-\1\3", _DAY.sub(r"\1", text))
    guessed = re.search(rf"\[{_YEAR}-{_YEAR}\?\]", text)
    text = _UNITS.sub(" ", text)
    years = list(dict.fromkeys(_ANY_YEAR.findall(text)))
    if not years or len(years) > 2 or earliest(years[0]) > latest(years[-1]):
        return None
    if len(years) == 2 and (guessed or _words("between").search(text)):
        return None if text.rstrip().endswith("-") else Dating("between", *years)
    if span := _FROM.fullmatch(text):
        if span[1] == span[2]:
            return _one(span[1])
        return Dating("range", span[1], span[2]) if span[2] else Dating("open", span[1])
    if len(years) == 1 and set(_SPAN_OR_NUMBER.findall(text)) <= set(years):
        return _one(years[0])
    return None


def _one(year: str) -> Dating:
    return Dating("vague" if "u" in year else "single", year)


def _regular(text: str) -> str:
    """Lower case, with plain dashes, Gregorian years, and `199u` for `199-`."""
    if not text.isascii():
        text = _DASH.sub("-", unicodedata.normalize("NFKC", text.replace("ⓒ", "©")))
        text = _eras().sub(_gregorian, text)
    return _VAGUE.sub(lambda year: year[0].rstrip("-?_x.").ljust(4, "u"), text.lower())


def _gregorian(match: re.Match[str]) -> str:
    number = int(match[2]) if match[2].isdigit() else 1
    return f" {number + rules.read('dates')['eras'][match[1]]}"


@functools.cache
def _eras() -> re.Pattern[str]:
    return re.compile(rf"({'|'.join(rules.read('dates')['eras'])})\s*([0-9]{{1,4}}|元)(?![0-9])")


@functools.cache
def _words(kind: str, then: str = "") -> re.Pattern[str]:
    def whole(word: str) -> str:
        spaced = word[0].isalpha() and word < "\u3000"
        return rf"(?<![^\W\d]){word}(?![^\W\d])" if spaced else re.escape(word)

    return re.compile(f"(?:{'|'.join(map(whole, rules.read('dates')[kind]))}){then}")
