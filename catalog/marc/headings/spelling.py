"""The forms in which the text of a heading is shown, compared and looked up."""

import re
import unicodedata
import zlib

from catalog.marc import folding
from catalog.marc.headings.rules import File, Kind
from catalog.marc.isbd import marks

# The codes and clean values of one level of a heading.
Part = list[tuple[str, str]]
# It begins the key of a name's title.
TITLE = "/"

_UNSEEN = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\u00ad\u200b-\u200f\u202a-\u202e\u2066-\u2069\ufeff]|<<|>>"
)
_TIES = re.compile("[\u0361\ufe20-\ufe23]")
_APOSTROPHE = re.compile(r"(?<=\w)['`‘’ʹʻ](?=\w)")
# C++ and C# are not C.
_WORD = re.compile(r"(?:[^\W_]|[\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e])+[+#♯♭]*")
_ASCII_WORD = re.compile(r"[a-z0-9]+[+#]*")
_SYLLABIC_SPACE = re.compile("(?<=[\u3400-\u9fff가-힣]) (?=[\u3400-\u9fff가-힣])")
# Somebody of -1920 died in the year that one of 1920- was born.
_ONLY_AN_END = re.compile(r"(?:^|[,(])[ .?]*[-–—~] ?\d")
_LATIN_END = re.compile(r"(?<![\w.])([A-Za-zÀ-ɏḀ-ỹ]{2,})\.$")


def clean(text: str) -> str:
    """Without non-sort marks, control characters and spare spaces."""
    return " ".join(_UNSEEN.sub("", text).split())


def exact(text: str) -> str:
    """Case, punctuation, Korean spacing and the Unicode form do not count. Every accent does."""
    if text.isascii() and "'" not in text and "`" not in text:
        return " ".join(_ASCII_WORD.findall(text.lower()))
    text = _TIES.sub("", unicodedata.normalize("NFKD", text).casefold()).replace("ð", "đ")
    text = folding.with_early_tones(text)
    return _SYLLABIC_SPACE.sub("", " ".join(_WORD.findall(_APOSTROPHE.sub("ʼ", text))))


def loose(exact_form: str) -> str:
    """As somebody may type it who leaves the accents out."""
    return folding.fold(exact_form)


def bare(text: str, file: File) -> str:
    """Without the punctuation that leads to whatever follows. An abbreviation keeps its stop."""
    stop_is_inside, text = text.rstrip().endswith(".,"), marks.bare(text.rstrip())
    if stop_is_inside or not (file.punctuated and text.endswith(".")):
        return text
    if word := _LATIN_END.search(unicodedata.normalize("NFC", text[-40:])):
        return text if word[1].lower() in file.abbreviations.split() else text[:-1]
    return marks.unstopped(text)


def key(part: Part, is_title: bool) -> str:
    """A person's work called Correspondence is not the subdivision of that name."""
    words = exact(" ".join(text for _, text in part))
    is_ended = any(_ONLY_AN_END.search(text) for _, text in part)
    return TITLE * is_title + words + " <" * is_ended


def shown(part: Part, kind: Kind) -> str:
    text = part[0][1]
    for code, value in part[1:]:
        is_marked = text[-1] in ",;:(" or value[0] in "(,"
        added = (" {}" if is_marked else kind.shown.get(code, " {}")).format(value)
        text += added.removeprefix(".") if text.endswith(".") else added
    return text


def wording(part: Part) -> str:
    text = "".join(f"\x1f{code}{value.rstrip(' .,;:')}" for code, value in part)
    return f"{zlib.crc32(unicodedata.normalize('NFC', text).encode(errors='replace')):08x}"
