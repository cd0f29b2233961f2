"""Which language a text is in, as a BCP 47 tag, from its letters and from what its record says."""

import functools
import re
import unicodedata
from collections.abc import Callable, Sequence

import babel.core

from catalog.marc import codelists, folding, formats, paths
from catalog.marc.record import Field, Record

CODE_LIST = "marc-languages"
LATIN, CYRILLIC = "Latn", "Cyrl"
_NO_LANGUAGE = ("und", "mul", "mis", "zxx")
_ENOUGH = 300

# By ISO 15924 code, the letters and what each weighs. A syllable is worth several letters, and
# Latin words stray into other scripts far more often than the reverse.
_SCRIPTS = {
    LATIN: ("A-Za-zÀ-ÖØ-öø-\u024f\u1e00-\u1eff", 1),
    CYRILLIC: ("\u0400-\u052f", 2),
    "Hang": ("\u1100-\u11ff\u3131-\u318c\uac00-\ud7a3", 6),
    "Hrkt": ("\u3041-\u3096\u30a1-\u30fa\uff66-\uff9d", 6),
    "Hani": ("\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f", 6),
    "Grek": ("\u0386-\u03ff\u1f00-\u1fff", 2),
    "Armn": ("\u0531-\u0587", 2),
    "Hebr": ("\u05d0-\u05f2", 2),
    "Arab": ("\u0620-\u064a\u066e-\u06d3", 2),
    "Deva": ("\u0900-\u0963", 2),
    "Beng": ("\u0980-\u09e3", 2),
    "Taml": ("\u0b82-\u0bd7", 2),
    "Thai": ("\u0e01-\u0e4e", 2),
    "Laoo": ("\u0e81-\u0ecd", 2),
    "Mymr": ("\u1000-\u103f", 2),
    "Geor": ("\u10a0-\u10ff", 2),
    "Ethi": ("\u1200-\u135a", 2),
    "Khmr": ("\u1780-\u17d3", 2),
}
_RUN = re.compile("|".join(f"(?P<{name}>[{letters}]+)" for name, (letters, _) in _SCRIPTS.items()))
_PARTS = {"Kore": ("Hang", "Hani"), "Jpan": ("Hrkt", "Hani"), "Hans": ("Hani",), "Hant": ("Hani",)}
_ASCII_LETTER = re.compile("[A-Za-z]")

_OTHER_CYRILLIC = re.compile("(?![а-яёіїєґ])[\u0400-\u052f]")
_UKRAINIAN = re.compile("[їєґ]")
_RUSSIAN = re.compile("[ыэё]")
# Russian before 1918 has і only ahead of a vowel, and capital І is typed for the Roman numeral.
_DOTTED_I = re.compile("і(?![аеиоуюяй])|І[бвгджзклмнпрстфхцчшщ]")
_BELARUSIAN = re.compile(r"дз[іея]|\w\wая\b|[сц]кі\b|[сцн]к?ага\b")

_VIETNAMESE = re.compile("[ơưạảấầẩẫậắằẳẵặẻếềểễệỉỏốồổỗộớờởỡợủứừửữựỵỷ]")
# Yoruba and Igbo have these dots and Croatian has đ, but none of them has the vowels as well.
_SHARED_MARK, _SHARED_VOWEL = re.compile("[ẹịọụđ]"), re.compile("[ăâêô]")
_SYLLABLE = re.compile("(ngh?|[cgknpt]h|tr|[bcdghklmnpqrstvx])?[aeiouy]{1,3}(ng|[cn]h|[cmnpt])?")
_WORD = re.compile(r"[^\W\d_]+")


def of_text(text: str, likely: Sequence[str] = ()) -> str:
    """Empty where the language is unknown, or the text has no letters."""
    if text.isascii():
        return _first_in(LATIN, tuple(likely)) if _ASCII_LETTER.search(text) else ""
    text = _composed(text)
    weights = _weights(text)
    script = _heaviest(weights)
    expected = _first_in(script, tuple(likely))
    possible = _possible(text, weights)
    if not possible or expected in possible:
        return expected
    only_quoted = expected and not is_written_in(possible[0], script)
    return expected if only_quoted else possible[0]


def by_letters(text: str) -> str:
    """The language that the letters alone show, if any: ko, ja, uk, ru or vi."""
    if text.isascii():
        return ""
    text = _composed(text)
    return next(iter(_possible(text, _weights(text))), "")


def script_of(text: str) -> str:
    """The ISO 15924 code of the main script. Han among Hangul or kana counts as those."""
    return _heaviest(_weights(_composed(text)))


@functools.lru_cache(maxsize=1024)
def is_written_in(language: str, script: str) -> bool:
    likely_subtags = babel.core.get_global("likely_subtags")
    parts = language.split("-")
    if not any(len(part) == 4 for part in parts[1:]):
        parts = likely_subtags.get(parts[0], "").split("_")
    usual = next((part for part in parts[1:] if len(part) == 4), None)
    return usual is not None and script in _PARTS.get(usual, (usual,))


def likely_in(record: Record, format: str) -> Callable[[Field], tuple[str, ...]]:
    """For each field of this record, the languages that it is likely in, best first."""
    mapped = formats.get(format).paths
    item = stated(record, mapped.get("language", ""))
    cataloguing = stated(record, mapped.get("cataloguing_language", ""))
    item_first = tuple(dict.fromkeys(item + cataloguing))
    cataloguing_first = tuple(dict.fromkeys(cataloguing + item))
    transcribed, alternate = mapped.get("transcribed", ""), mapped.get("alternate_script")

    def likely(field: Field) -> tuple[str, ...]:
        tag = field.first("6")[:3] if field.tag == alternate else field.tag
        return item_first if _covers(transcribed, tag, field.indicators) else cataloguing_first

    return likely


def stated(record: Record, expression: str) -> list[str]:
    """The languages coded at a path. Older records run codes together: `engfre`."""
    values = (value.strip().lower() for value in paths.values(record, expression))
    codes = (value[at : at + 3] for value in values for at in range(0, len(value), 3))
    return [_tags()[code] for code in codes if code in _tags()]


@functools.cache
def marc_code(language: str) -> str:
    current = codelists.load(CODE_LIST, "en").codes
    return next((code for code, tag in _tags().items() if tag == language and code in current), "")


@functools.cache
def _tags() -> dict[str, str]:
    return {
        code: entry["cldr"].replace("_", "-")
        for code, entry in codelists.read(CODE_LIST)["codes"].items()
        if entry.get("cldr") and code not in _NO_LANGUAGE
    }


_covers = functools.lru_cache(maxsize=4096)(paths.covers)


@functools.lru_cache(maxsize=1024)
def _first_in(script: str, likely: tuple[str, ...]) -> str:
    return next((language for language in likely if is_written_in(language, script)), "")


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text[:_ENOUGH])


def _weights(text: str) -> dict[str, int]:
    weights: dict[str, int] = {}
    for run in _RUN.finditer(text):
        script = str(run.lastgroup)
        weights[script] = weights.get(script, 0) + len(run[0]) * _SCRIPTS[script][1]
    for syllabary in ("Hang", "Hrkt"):
        if syllabary in weights:
            weights[syllabary] += weights.pop("Hani", 0)
    return weights


def _heaviest(weights: dict[str, int]) -> str:
    return max(weights, key=weights.__getitem__, default="")


def _possible(text: str, weights: dict[str, int]) -> tuple[str, ...]:
    """The language that the letters show, then rarer ones that a record may say it is instead."""
    if "Hang" in weights or "Hrkt" in weights:
        return ("ko",) if weights.get("Hang", 0) >= weights.get("Hrkt", 0) else ("ja",)
    script = _heaviest(weights)
    if script == CYRILLIC:
        return _cyrillic(text)
    return ("vi",) if script == LATIN and _is_vietnamese(text) else ()


def _cyrillic(text: str) -> tuple[str, ...]:
    lower = text.lower()
    if _OTHER_CYRILLIC.search(lower):
        return ()
    if _RUSSIAN.search(lower):
        mixed = "і" in text or _UKRAINIAN.search(lower)
        return () if mixed else ("ru", "be", "kk", "ky", "mn", "tt", "ba", "tg")
    if "ъ" in lower:
        return ()
    if _UKRAINIAN.search(lower):
        return ("uk",)
    if _DOTTED_I.search(text) and ("и" in lower or not _BELARUSIAN.search(lower)):
        return ("uk", "be", "kk")
    return ()


def _is_vietnamese(text: str) -> bool:
    """A Vietnamese name does not make `The tale of Kiều` Vietnamese."""
    if not _has_vietnamese_letters(text):
        return False
    words = _WORD.findall(text)[:20]
    native = [word for word in words if _SYLLABLE.fullmatch(folding.fold(word))]
    if not _has_vietnamese_letters("".join(word for word in native if len(word) > 1)):
        return False
    has_common_word = any(word.islower() and not word.isascii() for word in native)
    return len(native) > len(words) * (0.3 if has_common_word else 0.75)


def _has_vietnamese_letters(text: str) -> bool:
    lower = text.lower()
    return bool(
        _VIETNAMESE.search(lower) or (_SHARED_MARK.search(lower) and _SHARED_VOWEL.search(lower))
    )
