"""Finds a place of publication in `schemas/offers/places.json`."""

import dataclasses
import functools
import re

from catalog.marc import codelists, folding
from catalog.marc.offers import rules

# A place's codes, the narrowest first and its ISO 3166 country last: ulk, ko, KR.
Codes = tuple[str, ...]

_WORD = re.compile(r"[^\W_]+")
_NEXT_PLACE = re.compile("[;:=/]")
_QUALIFIER = re.compile(r"[,(\[]")
_CORRECTION = re.compile(r"\bi\.\s?e\.")
_DASH = re.compile("[-\u2010-\u2015]")


@dataclasses.dataclass(frozen=True, slots=True)
class _Table:
    towns: dict[str, Codes]
    regions: dict[str, Codes]
    prefix: re.Pattern[str]
    suffix: re.Pattern[str]
    ignored: frozenset[str]


def find(statement: str) -> Codes:
    """The codes of the first place named, or none."""
    table = _table()
    text = _NEXT_PLACE.split(_CORRECTION.split(folding.fold(statement))[-1])[0]
    parts = [part for part in _QUALIFIER.split(text) if _key(part) not in table.ignored]
    if not parts:
        return ()
    name, *qualifiers = parts
    found = _town(name) or (_unpunctuated(name) if not qualifiers else _region(name))
    for qualifier in qualifiers:
        if _key(qualifier) in table.regions:
            return _within(found, _key(qualifier))
    return found if all(map(_town, qualifiers)) else ()


def code_in(code_list: str, codes: Codes) -> str:
    current = codelists.load(code_list, "en").codes
    return next((code for code in codes if code in current), "")


@functools.cache
def countries(code_list: str) -> dict[str, str]:
    """The ISO 3166 country of each current code that lies within one."""
    source = codelists.read(code_list)
    entries = source["codes"]
    if "extends" in source:
        entries = codelists.read(source["extends"])["codes"] | entries
    found = {}
    for key in rules.read("places")["places"]:
        found[code_in(code_list, tuple(key.split()))] = key.split()[-1]
    found |= {code: entry["cldr"] for code, entry in entries.items() if entry.get("cldr")}
    current = codelists.load(code_list, "en").codes
    return {code: country for code, country in found.items() if code in current}


def _within(town: Codes, qualifier: str) -> Codes:
    table = _table()
    region = table.regions[qualifier]
    if town and town[-1] != region[-1]:
        # `Toronto, CA` is not in California, and `London, New York` is two places.
        is_short = len(qualifier) < 3 and qualifier.isascii()
        return () if is_short or qualifier in table.towns else region
    return town if set(region) <= set(town) else region


def _town(name: str) -> Codes:
    table = _table()
    bare = table.suffix.sub("", _key(table.prefix.sub("", name.strip())))
    return table.towns.get(_key(name)) or table.towns.get(bare, ())


def _region(name: str) -> Codes:
    """Alone, an abbreviation is as likely the beginning of a word that is being typed."""
    key = _key(name)
    return _table().regions.get(key, ()) if len(key) > 4 or key > "\u3000" else ()


def _unpunctuated(name: str) -> Codes:
    """`Vietnam`, `Washington D.C.`, `경기도 파주시` and `Київ-Львів`."""
    if region := _region(name):
        return region
    words = name.split()[:6]
    for at in range(1, len(words)):
        before, after = " ".join(words[:at]), " ".join(words[at:])
        if _key(after) in _table().regions and (town := _town(before)):
            return _within(town, _key(after))
        if before > "\u3000" and (region := _region(before) or _town(before)):
            return _within(_town(after), _key(before)) if _region(before) else region
    towns = [_town(part) for part in _DASH.split(name)]
    return towns[0] if all(towns) else ()


def _key(folded: str) -> str:
    return "".join(_WORD.findall(folded))


@functools.cache
def _table() -> _Table:
    source = rules.read("places")

    def index(kind: str) -> dict[str, Codes]:
        return {
            _key(folding.fold(name)): tuple(codes.split())
            for codes, entry in source["places"].items()
            for line in entry.get(kind, ())
            for name in line.split("|")
        }

    def either(kind: str) -> str:
        return "|".join(re.escape(folding.fold(word)) for word in source[kind])

    return _Table(
        index("towns"),
        index("names"),
        re.compile(rf"^(?:{either('prefixes')})\b"),
        re.compile(f"(?:{either('suffixes')})$"),
        frozenset(["", *(_key(folding.fold(word)) for word in source["ignored"])]),
    )
