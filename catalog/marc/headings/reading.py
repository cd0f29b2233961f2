"""The heading in a field.

A heading has levels: the name or term, the title of a name/title heading, and each subdivision.
An authority may answer for the first few alone. So `key` and `wording` are made level by level,
and a heading falls under another if its own begin with the other's.
"""

import dataclasses
import functools
import itertools
from collections.abc import Iterator

from catalog.marc import embedding, filing, folding
from catalog.marc.headings import embedded, numbers, rules, spelling
from catalog.marc.headings.rules import Rule
from catalog.marc.record import Field, Record

LEVEL_END, SHOWN_BETWEEN = "|", " — "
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
        return beginnings(self.key)


def beginnings(key: str) -> list[str]:
    """The keys of the shorter headings that this one falls under, and itself."""
    return [key[: at + 1] for at, sign in enumerate(key) if sign == LEVEL_END]


def of(field: Field, format: str) -> Heading | None:
    """None unless the field is one for headings, and has one."""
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
    places = [at for level in heading.levels[:levels] for at in level]
    if parts := embedded.of(field, heading.rule):
        places = sorted([*places, *(part.at for part in parts[:levels])])
    kept = [field.subfields[at] for at in places]
    source = [pair for pair in field.subfields if pair[0] == heading.rule.source.get("code")]
    return Field(field.tag, field.indicators, kept + source)


def link_places(field: Field, rule: Rule) -> list[int]:
    """A link that leads a subdivision identifies that subdivision, and is none of them.

    Some systems write each link after its part instead, so that the field ends in one.
    """
    link = rule.file.link
    codes = [(at, c) for at, (c, _) in enumerate(field.subfields) if c == link or not c.isdigit()]
    places = [at for at, code in codes if code == link]
    if parts := embedded.of(field, rule):
        # One in the embedded name identifies only that.
        places = [at for at in places if not parts[0].at < at < parts[1].at]
        codes = [pair for pair in codes if pair[0] > parts[1].at]
    if not (places and rule.file.link_leads):
        return places
    subdivisions = [at for at, code in codes if code in rule.subdivisions]
    if subdivisions and codes[0][0] < places[0] < subdivisions[0] <= subdivisions[-1] < places[-1]:
        return [at for at in places if at < subdivisions[0]]
    leading = {at for (at, _), (after, _) in itertools.pairwise(codes) if after in subdivisions}
    return [at for at in places if at not in leading]


def sort_key(levels: list[str], of_person: bool) -> str:
    first, *others = map(folding.with_early_tones, levels)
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
    inner = embedded.of(field, rule)
    if rule.file.link_leads and field.values(embedding.CODE) and not inner:
        return None
    texts = {
        at: text
        for at, (code, value) in enumerate(subfields)
        if (code in embedded.rule_at(at, inner, rule).codes or code in rule.subdivisions)
        and any(map(str.isalnum, text := spelling.clean(value)))
    }
    levels, main = _levels(field, rule, list(texts), inner[1].at if inner else None)
    if inner and (main < 2 or levels[0][0] > inner[1].at):
        return None
    if not main or rule.kind.entry not in "".join(subfields[at][0] for at in texts):
        return None
    parts = [[(subfields[at][0], texts[at]) for at in level] for level in levels]
    keys = [spelling.key(part, is_title=0 < at < main) for at, part in enumerate(parts)]
    shown = [spelling.shown(part, rule.kind) for part in parts[main:]]
    name = [pair for part in parts[:main] for pair in part]
    if inner:
        pairs = zip(parts, inner, strict=False)
        name = embedded.as_subfields([spelling.shown(p, each.rule.kind) for p, each in pairs], rule)
    filed = filing.filed(field, format).subfields
    filed_levels = [" ".join(filed[at][1] for at in level) for level in levels]
    links = (numbers.read(subfields[at][1], rule.file) for at in link_places(field, rule))
    return Heading(
        rule=rule,
        levels=tuple(map(tuple, levels)),
        main=main,
        text=SHOWN_BETWEEN.join(
            spelling.bare(text, rule.file) for text in [spelling.shown(name, rule.kind), *shown]
        ),
        key=LEVEL_END.join(keys) + LEVEL_END,
        # Embedded fields and subfields can only be compared by their words.
        wording="".join(
            map(spelling.wording, [[("", k)] for k in keys] if rule.kind.embeds else parts)
        ),
        stem=stem_of(keys[0]),
        rest=spelling.loose(LEVEL_END.join(keys[1:])),
        sort=sort_key(filed_levels, rule.kind.name == "person"),
        indicators="".join(indicators[at : at + 1] for at in rule.indicators),
        thesaurus=_thesaurus(field, rule),
        links=tuple({link.value: link for link in links if link}.values()),
    )


def _levels(
    field: Field, rule: Rule, places: list[int], title_from: int | None
) -> tuple[list[list[int]], int]:
    """A part of the name that strays behind a subdivision still belongs to the name."""
    main: list[list[int]] = []
    subdivisions = []
    for at in places:
        code = field.subfields[at][0]
        is_title = code == rule.kind.title if title_from is None else at > title_from
        if code in rule.subdivisions:
            subdivisions.append([at])
        elif not main or (is_title and len(main) == 1):
            main.append([at])
        else:
            main[-1].append(at)
    return main + subdivisions, len(main)


def _thesaurus(field: Field, rule: Rule) -> str:
    if not rule.source:
        return ""
    coded: str = rule.source.get("indicator", {}).get(field.indicators[1:2], "")
    return coded or thesaurus_code(field.first(rule.source["code"]))


def thesaurus_code(text: str) -> str:
    return spelling.clean(text).rstrip(".").lower()[:_LONGEST_STEM]
