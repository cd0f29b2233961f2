"""Forms of text for searching and comparing. Stored text is never folded."""

import re
import unicodedata

_SYLLABIC = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3\U00020000-\U0003134f"

# Combining accents and ties, apostrophes and primes, soft hyphens, and non-sort marks.
_IGNORED = re.compile(
    "[\u0300-\u036f\ufe20-\ufe2f'`\u2018\u2019\u02b9-\u02bf\u00ad\u200b-\u200d\x88\x89\x98\x9c]"
)
_STROKED = {"đ": "d", "ð": "d", "ł": "l", "ø": "o", "ı": "i", "ґ": "г", "æ": "ae", "œ": "oe"}
_STROKED_LETTER = re.compile(f"[{''.join(_STROKED)}]")
_WORD = re.compile(f"[^\\W_{_SYLLABIC}]+")
_ASCII_WORD = re.compile("[a-z0-9]+")
_RUN = re.compile(f"[{_SYLLABIC}]+")
_ANY_WORD = re.compile(r"[^\W_]+")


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


def words(folded: str) -> list[str]:
    """The words of alphabetic scripts, and numbers."""
    return (_ASCII_WORD if folded.isascii() else _WORD).findall(folded)


def syllable_runs(folded: str) -> list[str]:
    """The stretches of Hangul, Hanja and kana, in which spaces do not mark words reliably."""
    return [] if folded.isascii() else _RUN.findall(folded)


def pairs(run: str) -> list[str]:
    """Each two neighbouring syllables, then the last one alone."""
    return [run[at : at + 2] for at in range(len(run))]
