"""The order in which titles and names file. Keys compare by code point, so in the C collation.

Numbers come first, by value; then Latin, Cyrillic and Hangul. The Vietnamese ă â đ ê ô ơ ư and the
Ukrainian ґ є і ї й are letters of their own, and tones and other accents only break ties. Filing
is word by word, but Korean spacing does not count, and Hanja file by their reading.
"""

import functools
import re
import unicodedata

from catalog.marc import folding, formats, hanja
from catalog.marc.record import Field

# Within the size of a B-tree entry.
_LONGEST = 120

_AFTER = {"ă": "a{", "â": "a|", "đ": "d{", "ð": "d{", "ê": "e{", "ô": "o{", "ơ": "o|", "ư": "u{"}
_AFTER |= {"ґ": "г\u04fe", "є": "е\u04fe", "і": "и\u04fe", "ї": "и\u04ff", "й": "й"}
# Huyền, hỏi, ngã, sắc, nặng.
_TONES = "\u0300\u0309\u0303\u0301\u0323"

_IN_ANGLES = re.compile("<<([^<>]*)>>")
_MARKED = re.compile(f"[\x88\x98][^\x88\x89\x98\x9c]*[\x89\x9c]|{_IN_ANGLES.pattern}")
_PARENTHESISED = re.compile(r"\W*?\([^()]*\)")
_NUMBER = re.compile("0*([0-9]{1,30})")
_HANJA = re.compile("[\u3400-\u9fff\U00020000-\U0003134f]")
_KOREAN_SPACE = re.compile("(?<=[가-힣]) (?=[가-힣])")


def key(text: str, of_person: bool = False) -> str:
    """Text between non-sort marks is skipped. A person's name may begin with a surname in Hanja."""
    text = as_filed(text)[: _LONGEST * 2]
    if text.isascii():
        letters, ties = folding.spelling(text), ""
    else:
        text = unicodedata.normalize("NFKC", text).lower()
        read = _HANJA.sub(functools.partial(_reading, of_person), text)
        weights = [_weights(letter) for letter in read]
        letters = _KOREAN_SPACE.sub("", " ".join("".join(first for first, _ in weights).split()))
        ties = "".join(second for _, second in weights).rstrip("0")
    letters = _NUMBER.sub(_by_value, letters)[:_LONGEST]
    return f"{letters}\x01{ties[:_LONGEST]}" if ties else letters


def without_marks(text: str) -> str:
    """With the words between the marks, and without the printable kind of mark."""
    return _IN_ANGLES.sub(r"\1", text) if "<<" in text else text


def as_filed(text: str) -> str:
    """Without the words between non-sort marks, unless it has no others."""
    return _MARKED.sub("", text).strip() or text


def filed(field: Field, format: str) -> Field:
    """The field without the beginning of its title that its nonfiling indicator says to skip."""
    rule = formats.get(format).nonfiling
    number = rule.get("indicators", {}).get(field.tag)
    stated = field.indicators[number - 1 : number] if number else ""
    at = next((at for at, (code, _) in enumerate(field.subfields) if code == "a"), None)
    if at is None or not "1" <= stated <= "9":
        return field
    title = field.subfields[at][1]
    if rule["method"] == "count":
        # An accent counts as a character of its own, whichever way it is stored.
        rest = unicodedata.normalize("NFD", title)[int(stated) :]
    else:
        skipped = _PARENTHESISED.match(title) if stated == "1" else None
        rest = title[skipped.end() :] if skipped else title
    subfields = list(field.subfields)
    subfields[at] = ("a", rest if folding.phrase(rest) else title)
    return Field(field.tag, field.indicators, subfields, field.data)


def _reading(of_person: bool, sign: re.Match[str]) -> str:
    before = sign.string[: sign.start()]
    return hanja.likeliest(sign[0], not before[-1:].isalpha(), of_person and not before)


def _by_value(number: re.Match[str]) -> str:
    return chr(ord("0") + len(number[1])) + number[1]


@functools.lru_cache(maxsize=20_000)
def _weights(letter: str) -> tuple[str, str]:
    """What a character files as, and the digit that orders it among its equals."""
    parts = unicodedata.normalize("NFD", letter)
    tone = next((at for at, mark in enumerate(_TONES, 1) if mark in parts), 0)
    toneless = unicodedata.normalize("NFC", "".join(part for part in parts if part not in _TONES))
    if toneless in _AFTER:
        return _AFTER[toneless], str(tone)
    bare = folding.fold(letter)
    if not bare.isalnum():
        return " " if bare else "", ""
    return bare, str(tone or (6 if bare != letter else 0))
