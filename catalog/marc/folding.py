"""Forms of text for searching and comparing. Stored text is never folded."""

import re
import unicodedata

_SYLLABIC = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3\U00020000-\U0003134f"

# Ties, apostrophes and primes, soft hyphens, and non-sort marks.
_SILENT = "\ufe20-\ufe2f'`\u2018\u2019\u02b9-\u02bf\u00ad\u200b-\u200d\x88\x89\x98\x9c"
_IGNORED = re.compile(f"[\u0300-\u036f{_SILENT}]")
_STROKED = {"đ": "d", "ð": "d", "ł": "l", "ø": "o", "ı": "i", "ґ": "г", "æ": "ae", "œ": "oe"}
_STROKED_LETTER = re.compile(f"[{''.join(_STROKED)}]")
_WORD = re.compile(f"[^\\W_{_SYLLABIC}]+")
_ASCII_WORD = re.compile("[a-z0-9]+")
_RUN = re.compile(f"[{_SYLLABIC}]+")
_ANY_WORD = re.compile(r"[^\W_]+")
_TOKEN = re.compile(f"{_WORD.pattern}|{_RUN.pattern}")
_SPACED_SYLLABLES = re.compile(f"(?<=[{_SYLLABIC}]) +(?=[{_SYLLABIC}])")
# What is ignored even where accents count.
_UNSPOKEN = re.compile(f"[\u0361{_SILENT}]")
# In oa, oe and uy Vietnamese puts the tone on either vowel.
_LATE_TONE = re.compile("(?i)(?:(?<=o)([ae])|(?<=u)(y))([\u0300\u0301\u0303\u0309\u0323])")


def fold(text: str) -> str:
    """Lower case, without accents, tone marks or apostrophes: `Đất nước` gives `dat nuoc`."""
    if text.isascii():
        return text.lower().replace("'", "").replace("`", "")
    text = _IGNORED.sub("", unicodedata.normalize("NFKD", text).casefold())
    text = _STROKED_LETTER.sub(lambda match: _STROKED[match[0]], text)
    return unicodedata.normalize("NFC", text)


def phrase(text: str) -> str:
    """The words as typed, accents included, whatever their case, punctuation or Unicode form."""
    return " ".join(_ANY_WORD.findall(unicodedata.normalize("NFKC", text).casefold()))


def spelling(text: str) -> str:
    """As `phrase`, and the same for `hoà` and `hòa`, or for `м'ята` with any apostrophe."""
    if text.isascii():
        return " ".join(words(fold(text)))
    bare = _UNSPOKEN.sub("", unicodedata.normalize("NFKD", text).casefold()).replace("ð", "đ")
    # A mark that joins no letter, as a stress does in Cyrillic, would break its word.
    return phrase(_IGNORED.sub("", with_early_tones(bare)))


def with_early_tones(text: str) -> str:
    """Composed, and with `Hòa` for `Hoà` and `Thúy` for `Thuý`."""
    if text.isascii():
        return text
    parts = unicodedata.normalize("NFD", text)
    return unicodedata.normalize("NFC", _LATE_TONE.sub(r"\3\1\2", parts))


def tokens(folded: str) -> list[str]:
    """Words and stretches of syllables in their order. A space between syllables is no break."""
    if folded.isascii():
        return _ASCII_WORD.findall(folded)
    return _TOKEN.findall(_SPACED_SYLLABLES.sub("", folded))


def is_syllabic(token: str) -> bool:
    return _RUN.match(token) is not None


def words(folded: str) -> list[str]:
    """The words of alphabetic scripts, and numbers."""
    return (_ASCII_WORD if folded.isascii() else _WORD).findall(folded)


def syllable_runs(folded: str) -> list[str]:
    """The stretches of Hangul, Hanja and kana, in which spaces do not mark words reliably."""
    return [] if folded.isascii() else _RUN.findall(folded)


def pairs(run: str) -> list[str]:
    """Each two neighbouring syllables, then the last one alone."""
    return [run[at : at + 2] for at in range(len(run))]
