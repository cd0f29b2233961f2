"""What somebody may have meant: a word one slip away, or a query typed in the wrong layout."""

import re
import string
import unicodedata

from catalog.marc import folding

_SHORTEST, _LONGEST, _MOST_SYLLABLES = 3, 24, 8
_CYRILLIC = "абвгдеєжзиіклмнопрстуфхцчшщьюяыэъ"
_JAMO = [(0x1100, 19), (0x1161, 21), (0x11A8, 27)]

_KEYS = "qwertyuiop[]asdfghjkl;'zxcvbnm,."
_UKRAINIAN = "йцукенгшщзхїфівапролджєячсмитьбю"
_KOREAN = str.maketrans(
    "qwertyuiopasdfghjklzxcvbnmQWERTOP",
    "ㅂㅈㄷㄱㅅㅛㅕㅑㅐㅔㅁㄴㅇㄹㅎㅗㅓㅏㅣㅋㅌㅊㅍㅠㅜㅡㅃㅉㄸㄲㅆㅒㅖ",
)
_VOWELS = [
    *"ㅏㅐㅑㅒㅓㅔㅕㅖㅗ",
    "ㅗㅏ",
    "ㅗㅐ",
    "ㅗㅣ",
    *"ㅛㅜ",
    "ㅜㅓ",
    "ㅜㅔ",
    "ㅜㅣ",
    *"ㅠㅡ",
    "ㅡㅣ",
    "ㅣ",
]
_FINALS = [
    "",
    *"ㄱㄲ",
    "ㄱㅅ",
    "ㄴ",
    "ㄴㅈ",
    "ㄴㅎ",
    *"ㄷㄹ",
    *(f"ㄹ{c}" for c in "ㄱㅁㅂㅅㅌㅍㅎ"),
]
_FINALS += [*"ㅁㅂ", "ㅂㅅ", *"ㅅㅆㅇㅈㅊㅋㅌㅍㅎ"]
_SYLLABLE = re.compile(
    "([ㄱ-ㅎ])({})({})(?![ㅏ-ㅣ])".format(
        *("|".join(sorted(each, key=len, reverse=True)) for each in (_VOWELS, _FINALS))
    )
)
# Telex doubles a letter or adds w for its mark, and adds one of s f r x j for the tone.
_TELEX = re.compile(r"(?<=([aeod]))\1|(?<=[aou])w|(?<=[a-z])[sfrxj](?=(?:[cmnpt]|ch|ng|nh)?\b)")


def neighbours(token: str) -> list[str]:
    """Those of a folded word or run of syllables, with one letter lost, added, changed or moved."""
    cuts = [(token[:at], token[at:]) for at in range(len(token) + 1)]
    found = [head + tail[1:2] + tail[:1] + tail[2:] for head, tail in cuts]
    if len(token) > _SHORTEST:
        found += [head + tail[1:] for head, tail in cuts]
    if re.fullmatch(f"[가-힣]{{2,{_MOST_SYLLABLES}}}", token):
        found += [head + near + tail[1:] for head, tail in cuts[:-1] for near in _like(tail[0])]
    elif _SHORTEST <= len(token) <= _LONGEST and token.isalpha() and not folding.is_syllabic(token):
        for letter in string.ascii_lowercase if token.isascii() else _CYRILLIC:
            found += [head + letter + tail[at:] for head, tail in cuts for at in (0, 1)]
    else:
        return []
    return [word for word in dict.fromkeys(found) if word != token]


def retyped(query: str) -> list[str]:
    """The same keys on a Ukrainian, Korean or English keyboard, and Telex less its marks."""
    lower = query.lower()
    if query.isascii():
        korean = _SYLLABLE.sub(_composed, query.translate(_KOREAN).lower().translate(_KOREAN))
        found = [lower.translate(str.maketrans(_KEYS, _UKRAINIAN)), _TELEX.sub("", lower)]
        found += [] if re.search("[ㄱ-ㅣ]", korean) else [korean]
    else:
        found = [lower.translate(str.maketrans(_UKRAINIAN, _KEYS))]
    return [each for each in found if each != lower]


def _like(syllable: str) -> list[str]:
    """Those that differ from it in one of its letters."""
    letters = [*unicodedata.normalize("NFD", syllable), ""][:3]
    found = ["".join(letters[:2])]
    for at, (first, count) in enumerate(_JAMO):
        others = map(chr, range(first, first + count))
        found += ["".join([*letters[:at], other, *letters[at + 1 :]]) for other in others]
    return [unicodedata.normalize("NFC", each) for each in found]


def _composed(keys: re.Match[str]) -> str:
    vowel, final = _VOWELS.index(keys[2]), _FINALS.index(keys[3])
    letters = keys[1] + chr(_JAMO[1][0] + vowel) + (chr(_JAMO[2][0] + final - 1) if final else "")
    return unicodedata.normalize("NFKC", letters)
