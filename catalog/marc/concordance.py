"""Every term of a record with its positions, written as PostgreSQL reads a tsvector.

    nuoc      a folded word, or two neighbouring syllables; Hanja also by each reading
    t/nuoc    the same within a scope: see `SCOPES`
    ~lcsh     a term of a code, a link or an address, which only a search by tag finds
    #245a0    a mark at each position of this subfield
    =nước     a word whose accents were folded away, as it is spelt
    v/…       a whole see-from form: see `variant_term`

Terms hold only letters and digits, so nothing in a record can be taken for any of this.
"""

import functools
import operator
import re
from collections.abc import Iterable, Iterator

from stdnum import isbn

from catalog.marc import folding, formats, hanja, pairing, paths
from catalog.marc.record import Field, Record

# The prefix of each scope's terms, and the paths of the mapping that lie in it.
SCOPES = {
    "title": ("t/", ("title", "titles")),
    "author": ("a/", ("names", "responsibility")),
    "subject": ("s/", ("subjects", "local_subjects")),
    "number": ("n/", ("identifiers",)),
}
HIDDEN, MARK, SPELT, VARIANT = "~", "#", "=", "v/"
LONGEST_TERM = 40
_LONGEST_VARIANT = 24

# PostgreSQL's limits: the last position, half the positions of one term, and a megabyte in all.
_LAST, _PIECE, _MOST_BYTES = 16383, 128, 900_000
_NUMBERS = list(map(str, range(_LAST + 1)))
_POSITIONS = [f":{number} " for number in _NUMBERS]

_HIDDEN_CODES = frozenset("0124568")
_ADDRESS = ("http:", "https:")
NUMBER = re.compile(r"[0-9][0-9\- ]{6,}[0-9xX]")
_DASH = re.compile(r"(?<=[0-9])[\u2010-\u2015\u2212](?=[0-9xX])")

# Keyboards without і or an apostrophe have left Latin letters and quotes in Ukrainian words.
LOOKALIKES = dict(zip("авсенікмортху", "abcehikmoptxy", strict=True))
_IN_CYRILLIC = str.maketrans({latin: cyrillic for cyrillic, latin in LOOKALIKES.items()})
_MIXED = re.compile("[а-яєі][{0}]|[{0}][а-яєі]".format("".join(LOOKALIKES.values())))
_FALSE_APOSTROPHE = re.compile('(?<=[бвгзкмпрфх])["”](?=[яюєі])')
# ㆍ once folded. Unicode has it for a vowel, but it is typed for a middle dot.
_KOREAN_DOT = "\u119e"


def of(record: Record, format: str) -> str:
    written: list[str] = []
    at, alternate = 1, pairing.alternate(format)
    for field in record.fields:
        tag = (field.first("6")[:3] or field.tag) if field.tag == alternate else field.tag
        subfields = [("", field.data), *field.subfields] if field.data else field.subfields
        # Codes and links go last, so that a phrase runs on past a $6 or a $0.
        for code, value in sorted(subfields, key=lambda pair: pair[0] in _HIDDEN_CODES):
            prefixes, marks, is_number = _plan(format, field.tag, tag, code)
            if value.startswith(_ADDRESS):
                prefixes, value = (HIDDEN,), value.partition(":")[2]
            terms = terms_in(value)
            for start in range(0, len(terms), _PIECE):
                at = _place(terms[start : start + _PIECE], at, prefixes, marks, written)
            if prefixes[0] != HIDDEN and not value.isascii():
                written += (f"{SPELT}{word} " for word in accented(value))
            if is_number:
                written += (f"{prefix}{whole} " for whole in _wholes(value) for prefix in prefixes)
        # No phrase runs on into the next field.
        at += 1
    written += (f"{term} " for term in _variant_terms(record, format))
    text = "".join(written)
    return text if len(text) * 6 < _MOST_BYTES else " ".join(_fitting(text.split()))


def tokens(text: str) -> list[str]:
    """Its folded words and stretches of syllables, as they were meant."""
    return _tokens(folding.fold(text))


def _tokens(folded: str) -> list[str]:
    if folded.isascii():
        return folding.tokens(folded)
    found = folding.tokens(_FALSE_APOSTROPHE.sub("", folded).replace(_KOREAN_DOT, "·"))
    if not _MIXED.search(folded):
        return found
    return [token.translate(_IN_CYRILLIC) if _MIXED.search(token) else token for token in found]


def terms_in(text: str) -> list[str]:
    """One for each position."""
    folded = folding.fold(text)
    found = _tokens(folded)
    if not folded.isascii():
        cut = (folding.pairs(token) if folding.is_syllabic(token) else [token] for token in found)
        found = [term for terms in cut for term in terms]
    if len(folded) > LONGEST_TERM and max(map(len, found), default=0) > LONGEST_TERM:
        return [term[:LONGEST_TERM] for term in found]
    return found


def is_wording(code: str, value: str) -> bool:
    """Whether a search without a tag looks at this subfield."""
    return code not in _HIDDEN_CODES and not value.startswith(_ADDRESS)


def accented(text: str) -> list[str]:
    """The words that folding changes, as they are spelt."""
    spelt = (word for word in folding.words(folding.spelling(text)) if not word.isascii())
    return [word[:LONGEST_TERM] for word in spelt if _loses_accents(word)]


def variant_term(text: str) -> str:
    """The same in any order of the words, so that `Mark Twain` is `Twain, Mark`."""
    return VARIANT + "_".join(sorted(tokens(text)))[: LONGEST_TERM * 4]


def with_hyphens(text: str) -> str:
    """A number that was pasted from a page may have dashes of any kind."""
    return _DASH.sub("-", text)


def in_each_length(number: str) -> set[str]:
    """A bare number, and if it is an ISBN that has another length, that too."""
    has_both = len(number) == 10 or (len(number) == 13 and number.startswith("978"))
    if has_both and isbn.is_valid(number):
        return {isbn.to_isbn10(number).lower(), isbn.to_isbn13(number)}
    return {number}


def bare(number: str) -> str:
    return number.replace("-", "").replace(" ", "").lower()[:LONGEST_TERM]


@functools.lru_cache(maxsize=20_000)
def _loses_accents(word: str) -> bool:
    return folding.fold(word) != word


@functools.lru_cache(maxsize=8192)
def _plan(
    format: str, own_tag: str, tag: str, code: str
) -> tuple[tuple[str, ...], tuple[str, ...], bool]:
    """A subfield's prefixes and marks, and whether it holds a standard number."""
    mapped = formats.get(format).paths
    scopes = {
        scope: prefix
        for scope, (prefix, keys) in SCOPES.items()
        if any(paths.covers(mapped.get(key, ""), tag, code=code) for key in keys)
    }
    places = (f"{each}{code or '_'}".lower() for each in dict.fromkeys([tag, own_tag]))
    marks = tuple(MARK + place for place in places if re.fullmatch("[a-z0-9_]{4}", place))
    if code in _HIDDEN_CODES or (not code and tag != "001" and Field(tag).is_control):
        return (HIDDEN,), marks, False
    return ("", *scopes.values()), marks, "number" in scopes


def _place(
    terms: list[str], at: int, prefixes: tuple[str, ...], marks: tuple[str, ...], written: list[str]
) -> int:
    end = at + len(terms)
    positions = _POSITIONS[at:end] if end <= _LAST else [" "] * len(terms)
    placed = list(map(operator.add, terms, positions))
    if max(terms) >= "\u3400":
        for term, position in zip(terms, positions, strict=True):
            placed += (reading + position for reading in hanja.in_hangul(term))
    for prefix in prefixes:
        written.append(prefix + prefix.join(placed))
    for mark in marks if end <= _LAST else ():
        written.append(f"{mark}{at // _PIECE}:{','.join(_NUMBERS[at:end])} ")
    return end


def _wholes(value: str) -> set[str]:
    value = with_hyphens(value)
    numbers = {*map(bare, NUMBER.findall(value)), *terms_in(value.replace("-", ""))}
    return set().union(*map(in_each_length, numbers))


def _variant_terms(record: Record, format: str) -> Iterator[str]:
    """Each see-from form, and what it begins with."""
    for subfields in paths.groups(record, formats.get(format).paths.get("variants", "")):
        words = [word for _, value in subfields for word in value.split()][:_LONGEST_VARIANT]
        # Of an inverted name, the surname is enough.
        least = len(subfields[0][1].partition(",")[0].split())
        yield from (variant_term(" ".join(words[:end])) for end in range(least, len(words) + 1))


def _fitting(entries: Iterable[str]) -> Iterator[str]:
    """Plain terms go in first, as they are the ones that find the record at all."""
    size = 0
    for entry in sorted(dict.fromkeys(entries), key=lambda entry: not _is_plain(entry)):
        size += len(entry.encode()) + 6
        if size > _MOST_BYTES:
            return
        yield entry


def _is_plain(entry: str) -> bool:
    return entry.partition(":")[0].isalnum()
