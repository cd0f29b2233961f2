"""The Korean readings of Hanja, from `schemas/filing/hanja.tsv`."""

import functools
import itertools
import unicodedata

from catalog.resources import SCHEMAS

_FIRST_SYLLABLE = 0xAC00
_PER_INITIAL, _PER_VOWEL = 588, 28
_N, _R, _SILENT = 2, 5, 11
# ㅑ ㅕ ㅖ ㅛ ㅠ ㅣ
_PALATAL = frozenset({2, 6, 7, 12, 17, 20})
# Surnames that are not read as the first of their readings.
_SURNAMES = {"金": "김", "車": "차"}


@functools.cache
def read_as() -> dict[str, str]:
    """For a Hangul syllable, the Hanja with that reading, in their unified form."""
    lines = (SCHEMAS / "filing" / "hanja.tsv").read_text("utf-8").splitlines()[1:]
    pairs = (line.split("\t") for line in lines)
    return {
        reading: "".join(dict.fromkeys(unicodedata.normalize("NFC", signs)))
        for reading, signs in pairs
    }


@functools.cache
def readings() -> dict[str, str]:
    """For a Hanja, each syllable that it is read as."""
    found: dict[str, str] = {}
    for reading, signs in read_as().items():
        for sign in signs:
            found[sign] = found.get(sign, "") + reading
    return found


def in_hangul(text: str, most: int = 16) -> list[str]:
    """The ways in which it can be read. None for a text without Hanja."""
    known = readings()
    if text.isascii() or known.keys().isdisjoint(text):
        return []
    ways = itertools.product(*(known.get(sign, sign) for sign in text))
    return list(map("".join, itertools.islice(ways, most)))


@functools.cache
def likeliest(sign: str, begins_word: bool, begins_name: bool = False) -> str:
    """One reading, to file by. ㄹ and ㄴ change at a word's start: 歷史 역사, but 經歷 경력."""
    if begins_name and sign in _SURNAMES:
        return _SURNAMES[sign]
    known = readings().get(sign, sign)
    changed = {_at_start(reading) for reading in known if _at_start(reading) != reading}
    plain = [reading for reading in known if reading not in changed]
    return _at_start(plain[0]) if begins_word else plain[0]


def _at_start(syllable: str) -> str:
    initial, rest = divmod(ord(syllable) - _FIRST_SYLLABLE, _PER_INITIAL)
    if initial in (_N, _R):
        initial = _SILENT if rest // _PER_VOWEL in _PALATAL else _N
    return chr(_FIRST_SYLLABLE + initial * _PER_INITIAL + rest)
