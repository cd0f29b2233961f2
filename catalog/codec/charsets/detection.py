"""Tell a record's encoding from its bytes.

Text that is valid UTF-8 is UTF-8, whatever the record declares. Anything else must look like
Cyrillic words in windows-1251 or like Korean in CP949. A record too short to tell borrows the
evidence of its file. Bytes that look like neither are refused rather than garbled.
"""

import collections
import dataclasses
import re

from catalog.codec.charsets import UTF8, hangul
from catalog.codec.reading import ReadError

# The share of a record's non-ASCII bytes that must make sense, and how many settle the matter.
_PLAUSIBLE = 0.75
_LEAD = 0.25
_ENOUGH_BYTES = 12
_BEYOND_CHANCE, _BEYOND_CHANCE_BYTES = 0.95, 32
# The share of usual syllables below which Hangul looks less and less like Korean.
_USUAL_HANGUL = 0.85

_UNKNOWN = "unknown"

_ASCII = bytes(range(128))
_SUBFIELD_CODE = re.compile(rb"\x1f.", re.DOTALL)
_MARC8_ESCAPE = re.compile(rb"\x1b(?:[(,)\-$][ -~]|[bgps])")

_LOWER, _UPPER = "а-яёєіїґў", "А-ЯЁЄІЇҐЎ"
_LETTERS = re.compile(r"[^\W\d_]+")
# A Latin i inside a Ukrainian word is a common slip.
_CYRILLIC_WORD = re.compile(f"[{_UPPER}I]?[{_LOWER}i]+|[{_UPPER}I]+")
_VOWEL = re.compile("[аеёєиіїоуыэюяi]")
_IMPOSSIBLE = re.compile("^[ьъы]|[аеиоуяюйьъ][ьъы]|[бвгджзклмнпрстфхцчшщ]й")
_CYRILLIC_MARKS = "«»–—№’“”„…°©"
_KOREAN_RUN = re.compile("[^\x00-\x7f]+")


@dataclasses.dataclass(frozen=True, slots=True)
class Evidence:
    """How much of one record makes sense in each encoding that can decode it, from 0 to 1."""

    scores: dict[str, float]
    size: int

    @property
    def verdict(self) -> str | None:
        """The encoding, if this record alone settles it."""
        if self.size < _ENOUGH_BYTES:
            return None
        return self.favourite

    @property
    def vote(self) -> str | None:
        """What this record says of its file: an encoding, that it is none of ours, or nothing."""
        if self.size >= _ENOUGH_BYTES and max(self.scores.values()) < _PLAUSIBLE:
            return _UNKNOWN
        return self.verdict

    @property
    def favourite(self) -> str | None:
        if self.scores.get(UTF8) == 1:
            return UTF8
        best, second, *_ = [*sorted(self.scores.values(), reverse=True), 0, 0]
        if best < _PLAUSIBLE or best - second < _LEAD:
            return None
        return max(self.scores, key=self.scores.__getitem__)


def weigh(data: bytes) -> Evidence:
    if data.isascii():
        return Evidence({UTF8: 1}, 0)
    size = len(data.translate(None, _ASCII))
    scores = {UTF8: _as_utf8(data, size)}
    if scores[UTF8] < 1 or size < _ENOUGH_BYTES:
        text = _SUBFIELD_CODE.sub(b" ", data)
        for encoding, sensible in (("cp1251", _cyrillic_bytes), ("cp949", _korean_bytes)):
            try:
                scores[encoding] = sensible(text.decode(encoding)) / size
            except UnicodeDecodeError:
                continue
    return Evidence(scores, size)


def choose(evidence: Evidence, file: collections.Counter[str]) -> tuple[str, bool]:
    """The encoding and whether it is sure. `file` counts the votes of the file's records."""
    if not evidence.size:
        return UTF8, True
    usual = _usual(file)
    if usual == _UNKNOWN and evidence.favourite != UTF8:
        # Among records in an encoding that is not ours, a few look like one of ours by chance.
        if evidence.size < _BEYOND_CHANCE_BYTES or max(evidence.scores.values()) < _BEYOND_CHANCE:
            raise ReadError("undetected_encoding")
    elif verdict := evidence.verdict:
        return verdict, True
    score = evidence.scores.get(usual, 0)
    rival = evidence.favourite not in (None, usual)
    if score >= _PLAUSIBLE or (score > 0 and not rival):
        return usual, score >= _PLAUSIBLE
    if evidence.scores[UTF8] == 1:
        return UTF8, True
    best = max(evidence.scores, key=evidence.scores.__getitem__)
    if evidence.scores[best] < _PLAUSIBLE:
        raise ReadError("undetected_encoding")
    return best, False


def is_surely_utf8(evidence: Evidence, file: collections.Counter[str]) -> bool:
    """Text in another encoding is valid UTF-8 only for a letter or two."""
    valid = evidence.size > 0 and evidence.scores[UTF8] == 1
    return valid and UTF8 in (evidence.verdict, _usual(file))


def _usual(file: collections.Counter[str]) -> str:
    return max(file, key=file.__getitem__, default="")


def has_marc8_escapes(data: bytes) -> bool:
    return b"\x1b" in data and bool(_MARC8_ESCAPE.search(data))


def _as_utf8(data: bytes, size: int) -> float:
    invalid = len(data) - len(data.decode(UTF8, "ignore").encode())
    return 1 - invalid / size


def _cyrillic_bytes(text: str) -> float:
    """The letters in well-formed words. Initials count only beside at least one real word."""
    in_words = in_initials = 0
    for word in _LETTERS.findall(text):
        if word.isascii() or not _CYRILLIC_WORD.fullmatch(word):
            continue
        letters, lower = len(word) - word.lower().count("i"), word.lower()
        if _IMPOSSIBLE.search(lower):
            continue
        if len(word) >= 3 and _VOWEL.search(lower):
            in_words += letters
        elif len(word) <= 5:
            in_initials += letters
    marks = sum(map(text.count, _CYRILLIC_MARKS))
    return in_words + (in_initials + marks) * (1 if in_words else 0.5)


def _korean_bytes(text: str) -> float:
    """Two bytes for each character of KS X 1001; what CP949 adds to it is too rare to count.

    Cyrillic lower case and pairs of accents read as Hanja, so Hanja count in full only beside
    Hangul, and little as single characters. Nothing counts in the middle of a Latin word. Chinese
    reads as unusual syllables, and Japanese as lone jamo too; both lower the whole count.
    """
    letters = usual = in_words = stray = 0
    for run in _KOREAN_RUN.finditer(text):
        common = [character for character in run[0] if min(character.encode("cp949")) >= 0xA1]
        syllables = sum("가" <= sign <= "힣" or "ㄱ" <= sign <= "ㆌ" for sign in common)
        before = text[max(run.start() - 1, 0) : run.start()]
        if before.islower() and text[run.end() : run.end() + 1].islower():
            continue
        letters += syllables
        usual += sum(character in hangul.USUAL for character in common)
        if len(run[0]) > 1 and not before.isalpha():
            in_words += len(common) - syllables
        else:
            stray += len(common) - syllables
    if letters:
        # One rare syllable in a short title proves nothing.
        likeness = min((usual + 1) / (letters + 0.5) / _USUAL_HANGUL, 1)
        return 2 * (letters + in_words + stray) * likeness
    return 2 * (in_words * _PLAUSIBLE + stray * _LEAD)
