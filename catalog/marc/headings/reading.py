"""The heading in a field.

A heading has levels: the name or term, the title of a name/title heading, and each subdivision.
An authority may answer for the first few alone. So `key` and `wording` are made level by level,
and a heading falls under another if its own begin with the other's.
"""

import dataclasses
import functools
import unicodedata
import zlib
from collections.abc import Iterator

from catalog.marc import embedding, filing
from catalog.marc.headings import numbers, rules, spelling
from catalog.marc.headings.rules import Rule
from catalog.marc.record import Field, Record

LEVEL_END = "|"
# These fit an index entry.
_LONGEST_STEM, _LONGEST_SORT = 200, 300
# Below anything in a filing key, so that a heading's subdivisions file straight after it.
_SORT_LEVEL = "\x01\x01"


@dataclasses.dataclass(frozen=True, slots=True)
class Heading:
    rule: Rule
    # The indexes of each level's subfields in the field. The first `main` are not subdivisions.
    levels: tuple[tuple[int, ...], ...]
    main: int
    text: str
    # Equal for two spellings of one heading.
    key: str
    # Equal only where subfields, letters and inner punctuation are.
    wording: str
    # The first level without accents, and the others.
    stem: str
    rest: str
    sort: str
    indicators: str
    thesaurus: str
    links: tuple[numbers.Number, ...]

    @property
    def kind(self) -> str:
        return f"{self.rule.file.family}:{self.rule.kind.name}"

    def falls_under(self, other: "Heading") -> bool:
        return self.key.startswith(other.key)

    def beginnings(self) -> list[str]:
        """Its key, and those of the shorter headings that it falls under."""
        return [self.key[: at + 1] for at, sign in enumerate(self.key) if sign == LEVEL_END]


def of(field: Field, format: str) -> Heading | None:
    """None unless the field is one for headings, and has one. Embedded fields are not read."""
    if field.tag not in rules.of(format):
        return None
    return _read(format, field.tag, field.indicators, tuple(field.subfields))


def in_record(record: Record, format: str) -> Iterator[tuple[int, Heading]]:
    """Each with the index of its field."""
    known = rules.of(format)
    for at, field in enumerate(record.fields):
        if field.tag in known and (heading := of(field, format)):
            yield at, heading


def cut(field: Field, heading: Heading, levels: int) -> Field:
    """The field with nothing but the first levels of its heading, and its thesaurus."""
    kept = [field.subfields[at] for level in heading.levels[:levels] for at in level]
    source = [pair for pair in field.subfields if pair[0] == heading.rule.source.get("code")]
    return Field(field.tag, field.indicators, kept + source)


def link_places(field: Field, rule: Rule) -> list[int]:
    """A link that leads a subdivision identifies that subdivision, and is none of them."""
    codes = [code for code, _ in field.subfields]
    return [
        at
        for at, code in enumerate(codes)
        if code == rule.file.link
        and not (rule.file.link_leads and not rule.subdivisions.isdisjoint(codes[at + 1 : at + 2]))
    ]


def sort_key(levels: list[str], of_person: bool) -> str:
    first, *others = map(spelling.with_late_tones, levels)
    keys = [filing.key(first, of_person), *map(filing.key, others)]
    return _SORT_LEVEL.join(keys)[:_LONGEST_SORT]


def stem_of(key: str) -> str:
    return spelling.loose(key.partition(LEVEL_END)[0])[:_LONGEST_STEM]


def thesauri_agree(one: str, other: str) -> bool:
    """A heading that names no thesaurus may be of any."""
    return one == other or not (one and other)


# Most headings of a file come many times.
@functools.lru_cache(maxsize=20_000)
def _read(
    format: str, tag: str, indicators: str, subfields: tuple[tuple[str, str], ...]
) -> Heading | None:
    rule, field = rules.of(format)[tag], Field(tag, indicators, list(subfields))
    if rule.file.link_leads and field.values(embedding.CODE):
        return None
    texts = {
        at: text
        for at, (code, value) in enumerate(subfields)
        if (code in rule.codes or code in rule.subdivisions)
        and any(map(str.isalnum, text := spelling.clean(value)))
    }
    levels, main = _levels(field, rule, list(texts))
    if not main or rule.kind.entry not in "".join(subfields[at][0] for at in texts):
        return None
    parts = [[(subfields[at][0], texts[at]) for at in level] for level in levels]
    keys = [spelling.exact(" ".join(text for _, text in part)) for part in parts]
    shown = [_shown(part, rule) for part in parts]
    filed = filing.filed(field, format).subfields
    filed_levels = [" ".join(filed[at][1] for at in level) for level in levels]
    links = (numbers.read(subfields[at][1], rule.file) for at in link_places(field, rule))
    return Heading(
        rule=rule,
        levels=tuple(map(tuple, levels)),
        main=main,
        text=" — ".join(
            spelling.bare(text, rule.file) for text in [" ".join(shown[:main]), *shown[main:]]
        ),
        key=LEVEL_END.join(keys) + LEVEL_END,
        wording="".join(map(_wording, parts)),
        stem=stem_of(keys[0]),
        rest=spelling.loose(LEVEL_END.join(keys[1:])),
        sort=sort_key(filed_levels, rule.kind.name == "person"),
        indicators="".join(indicators[at : at + 1] for at in rule.indicators),
        thesaurus=_thesaurus(field, rule),
        links=tuple(dict.fromkeys(filter(None, links))),
    )


def _levels(field: Field, rule: Rule, places: list[int]) -> tuple[list[list[int]], int]:
    """A part of the name that strays behind a subdivision still belongs to the name."""
    main: list[list[int]] = []
    subdivisions = []
    for at in places:
        code = field.subfields[at][0]
        if code in rule.subdivisions:
            subdivisions.append([at])
        elif not main or (code == rule.kind.title and len(main) == 1):
            main.append([at])
        else:
            main[-1].append(at)
    return main + subdivisions, len(main)


def _shown(part: list[tuple[str, str]], rule: Rule) -> str:
    text = part[0][1]
    for code, value in part[1:]:
        is_marked = text[-1] in ",;:(" or value[0] in "(,"
        added = (" {}" if is_marked else rule.kind.shown.get(code, " {}")).format(value)
        text += added.removeprefix(".") if text.endswith(".") else added
    return text


def _wording(part: list[tuple[str, str]]) -> str:
    text = "".join(f"\x1f{code}{value.rstrip(' .,;:')}" for code, value in part)
    return f"{zlib.crc32(unicodedata.normalize('NFC', text).encode(errors='replace')):08x}"


def _thesaurus(field: Field, rule: Rule) -> str:
    if not rule.source:
        return ""
    coded: str = rule.source.get("indicator", {}).get(field.indicators[1:2], "")
    return coded or thesaurus_code(field.first(rule.source["code"]))


def thesaurus_code(text: str) -> str:
    return spelling.clean(text).rstrip(".").lower()[:_LONGEST_STEM]
