"""The forms in which the text of a heading is shown, compared and looked up."""

import re
import unicodedata

from catalog.marc import folding
from catalog.marc.headings.rules import File
from catalog.marc.isbd import marks

_UNSEEN = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\u00ad\u200b-\u200f\u202a-\u202e\u2066-\u2069\ufeff]|<<|>>"
)
_TIES = re.compile("[\u0361\ufe20-\ufe23]")
# Hòa and Hoà, Thúy and Thuý: two schools of placing one tone mark.
_EARLY_TONE = re.compile("(?i)([ou])([\u0300\u0301\u0303\u0309\u0323])((?<=o.)[ae]|(?<=u.)y)")
_APOSTROPHE = re.compile(r"(?<=\w)['`‘’ʹʻ](?=\w)")
# C++ and C# are not C.
_WORD = re.compile(r"(?:[^\W_]|[\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e])+[+#♯♭]*")
_ASCII_WORD = re.compile(r"[a-z0-9]+[+#]*")
_SYLLABIC_SPACE = re.compile("(?<=[\u3400-\u9fff가-힣]) (?=[\u3400-\u9fff가-힣])")
_LATIN_END = re.compile(r"(?<![\w.])([A-Za-zÀ-ɏḀ-ỹ]{2,})\.$")


def clean(text: str) -> str:
    """Without non-sort marks, control characters and spare spaces."""
    return " ".join(_UNSEEN.sub("", text).split())


def exact(text: str) -> str:
    """Case, punctuation, Korean spacing and the Unicode form do not count. Every accent does."""
    if text.isascii() and "'" not in text and "`" not in text:
        return " ".join(_ASCII_WORD.findall(text.lower()))
    text = _TIES.sub("", unicodedata.normalize("NFKD", text).casefold()).replace("ð", "đ")
    text = with_late_tones(text)
    return _SYLLABIC_SPACE.sub("", " ".join(_WORD.findall(_APOSTROPHE.sub("ʼ", text))))


def with_late_tones(text: str) -> str:
    if text.isascii():
        return text
    parts = unicodedata.normalize("NFD", text)
    return unicodedata.normalize("NFC", _EARLY_TONE.sub(r"\1\3\2", parts))


def loose(exact_form: str) -> str:
    """As somebody may type it who leaves the accents out."""
    return folding.fold(exact_form)


def bare(text: str, file: File) -> str:
    """Without the punctuation that leads to whatever follows. An abbreviation keeps its stop."""
    text = marks.bare(text.rstrip())
    if not (file.punctuated and text.endswith(".")):
        return text
    if word := _LATIN_END.search(unicodedata.normalize("NFC", text[-40:])):
        return text if word[1].lower() in file.abbreviations.split() else text[:-1]
    return marks.unstopped(text)
