"""A format's file in `schemas/isbd`; docs/isbd.md explains the keys."""

import dataclasses
import functools

from catalog.marc import layering, pairing, paths
from catalog.marc.record import Field

AREA = ". — "


@dataclasses.dataclass(frozen=True, slots=True)
class Rule:
    """How the subfields of the fields in `tags` are joined.

    `marks` has what precedes a subfield, under its code (`p`) or the previous code and its own
    (`np`). Of several, separated by `|`, the first is usual and the others are legitimate; an
    empty one lets a qualifier in parentheses follow with no mark.
    """

    tags: str = ""
    marks: dict[str, str] = dataclasses.field(default_factory=dict)
    # The pair around each run of these codes, up to a subfield with the code `brackets_until`.
    brackets: dict[str, str] = dataclasses.field(default_factory=dict)
    brackets_until: str = ""
    # Codes that are not text; or the only ones that are, in the order in which they are read.
    hidden: str = ""
    order: str = ""
    # Whether `punctuated` acts here; codes before which it sets no mark; codes it never changes.
    edited: bool = False
    optional: str = ""
    kept: str = ""
    # The characters that make a final stop needless, and fields without which there is none.
    closers: str = "-)]>"
    stop_with: str = ""
    # Which embedded fields are shown, and what joins them.
    embedded: str = ""
    between: str = AREA

    @property
    def signs(self) -> str:
        return "".join(self.marks.values())

    def before(self, previous: str, code: str) -> list[str]:
        found = self.marks.get(previous + code, self.marks.get(code))
        return found.split("|") if found else []


@dataclasses.dataclass(frozen=True, slots=True)
class Area:
    """`levels` limits an area to records with one of these codes in leader/07."""

    fields: str
    mark: str = AREA
    enclosed: bool = False
    levels: str = ""
    unembedded: bool = False


@dataclasses.dataclass(frozen=True, slots=True)
class Section:
    """One paragraph of `areas` or of numbered `fields`; otherwise one for each of the `fields`."""

    kind: str
    fields: str = ""
    areas: tuple[Area, ...] = ()
    first: bool = False
    numbering: str = ""
    # The kind of card that each of its fields gets: `subject`, `added`, `see` or `see also`.
    entry: str = ""


@dataclasses.dataclass(frozen=True, eq=False)
class Table:
    """The marks of each kind of field, and the paragraphs of the card."""

    rules: dict[str, Rule]
    card: dict[str, Section]
    hidden: str
    stored: bool
    stops: str = ""
    unspaced: bool = False
    leader: dict[str, str] = dataclasses.field(default_factory=dict)
    closed: list[str] = dataclasses.field(default_factory=list)
    private: str = ""
    unembedded: dict[str, str] = dataclasses.field(default_factory=dict)
    # For each field of coded holdings, the one that has its captions.
    captions: dict[str, str] = dataclasses.field(default_factory=dict)
    # Local fields, which are shown only if the library's profile defines them.
    local: str = ""
    # The codes of the subfields that limit a field to one institution, and to part of the item.
    institution: str = ""
    materials: str = ""

    def rule(self, tag: str) -> Rule:
        return _rule(self, tag)

    def is_text(self, rule: Rule, code: str) -> bool:
        if rule.order:
            return code in rule.order
        return not code or code not in self.hidden + rule.hidden


@functools.cache
def get(format: str) -> Table:
    source = layering.read("isbd", format)
    named = source.pop("rules")
    rules = {
        name: Rule(**layering.merged(named.get(own.get("like"), {}), own | {"like": None}))
        for name, own in named.items()
    }
    card = {
        name: Section(**found | {"areas": tuple(Area(**area) for area in found.get("areas", ()))})
        for name, found in source.pop("card").items()
    }
    return Table(rules, card, **source)


def as_partner(field: Field, format: str) -> Field:
    """An 880 under the tag that its $6 names; any other field as it is."""
    if field.tag != pairing.alternate(format):
        return field
    return dataclasses.replace(field, tag=field.first(pairing.CODE).strip()[:3])


@functools.lru_cache(maxsize=16384)
def selects(expression: str, tag: str, indicators: str, code: str = "") -> bool:
    return paths.covers(expression, tag, indicators.ljust(2)[:2], code)


@functools.lru_cache(maxsize=4096)
def _rule(table: Table, tag: str) -> Rule:
    """The rule that names the tag with the fewest wildcards."""
    found = [
        (path.tag.count("X"), name)
        for name, rule in table.rules.items()
        for path in paths.parse(rule.tags)
        if path.covers(tag, "", "")
    ]
    return table.rules[min(found)[1]] if found else Rule()
