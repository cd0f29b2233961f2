"""What a format says of one field, indicator, subfield or character position."""

import dataclasses

from catalog.marc.codelists import CodeList

FILL = "|"
# A position that takes this holds a year, which is checked as a date.
ANY_DIGIT = "0-9"


@dataclasses.dataclass(frozen=True, slots=True)
class Position:
    """Characters `start` to `end`, both included, which hold codes of `width` characters each."""

    start: int
    end: int
    label: str
    values: CodeList
    width: int
    pattern: str = ""

    @property
    def key(self) -> str:
        return f"{self.start:02}" if self.start == self.end else f"{self.start:02}-{self.end:02}"


@dataclasses.dataclass(frozen=True, slots=True)
class Layout:
    """The positions of a coded value. `longest` is None where more positions may follow."""

    positions: tuple[Position, ...]
    shortest: int
    longest: int | None
    obsolete: tuple[Position, ...] = ()
    label: str = ""


@dataclasses.dataclass(frozen=True, slots=True)
class SubfieldDefinition:
    code: str
    label: str = ""
    repeatable: bool = True
    coded: bool = False
    english: str = ""
    deprecated: bool = False
    required: bool = False
    values: CodeList = dataclasses.field(default_factory=CodeList)
    layout: Layout | None = None
    rules: frozenset[str] = frozenset()
    default: str = ""

    @property
    def hidden(self) -> bool:
        return "hidden" in self.rules


@dataclasses.dataclass(frozen=True, slots=True)
class IndicatorDefinition:
    """With no `codes` the indicator is undefined if `known`, and otherwise may be anything."""

    label: str = ""
    codes: dict[str, str] = dataclasses.field(default_factory=dict)
    obsolete: dict[str, str] = dataclasses.field(default_factory=dict)
    known: bool = False
    default: str = ""


@dataclasses.dataclass(frozen=True, slots=True)
class FieldDefinition:
    """`layouts` are by type of material, with an empty key for the positions that all share.

    `roles` renames subfields by the value of the second indicator.
    """

    tag: str
    label: str = ""
    repeatable: bool = True
    deprecated: bool = False
    indicators: tuple[IndicatorDefinition, ...] = ()
    subfields: dict[str, SubfieldDefinition] = dataclasses.field(default_factory=dict)
    english: str = ""
    required: bool = False
    help: str = ""
    examples: tuple[str, ...] = ()
    layouts: dict[str, Layout] = dataclasses.field(default_factory=dict)
    rules: frozenset[str] = frozenset()
    default: str = ""
    roles: dict[str, dict[str, str]] = dataclasses.field(default_factory=dict)

    @property
    def hidden(self) -> bool:
        return "hidden" in self.rules

    @property
    def unconfirmed(self) -> bool:
        return "unconfirmed" in self.rules

    def indicator(self, position: int) -> IndicatorDefinition:
        known = position < len(self.indicators)
        return self.indicators[position] if known else IndicatorDefinition()

    def subfield(self, code: str) -> SubfieldDefinition:
        return self.subfields.get(code) or SubfieldDefinition(code)
