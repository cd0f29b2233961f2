"""A format's file in `schemas/display`; docs/display.md explains the keys."""

import dataclasses
import functools

from catalog.marc import layering


@dataclasses.dataclass(frozen=True, slots=True)
class Row:
    """Which `fields` a row of the labelled description takes, and how it shows them.

    `kind` is `text`, `number`, `terms` (each $a apart), `parts` (each subfield under its own
    name), `address`, `copies` or `language`.
    """

    fields: str = ""
    kind: str = "text"
    # Only fields with a subfield that begins so, the code first: `wg` is a $w that begins with g.
    begins: str = ""
    # Also the fields that are kept off the card.
    private: bool = False
    # The subfield that words the label, or the indicator whose meaning is the label.
    introducer: str = ""
    indicator: int = 0
    # What precedes the phrase in a search for the value, and the subfields that make the phrase.
    search: str = ""
    searched: str = ""
    # In an address the subfield with its link text; in `parts` the subfields that are shown.
    codes: str = ""


@dataclasses.dataclass(frozen=True, slots=True)
class CopyField:
    """The subfields in which a field gives a copy's `number` and the lines of its call number.

    Without a `mark`, the record's own stands between `prefix` and `suffix`. Where the number
    repeats, a subfield in `own` belongs to the number before it. `copy` is the number of the
    copy, and `signs` go before bare numbers.
    """

    number: str = ""
    prefix: str = ""
    mark: str = ""
    suffix: str = ""
    own: str = ""
    copy: str = ""
    signs: dict[str, str] = dataclasses.field(default_factory=dict)
    # The field lists pieces that stand where the field of this tag says.
    within: str = ""


@dataclasses.dataclass(frozen=True, eq=False)
class Table:
    rows: dict[str, Row]
    copies: dict[str, CopyField]
    # The role in codes, and the fields that word it themselves.
    relator: str = ""
    relator_terms: str = ""
    # The titles that get a printed card of their own.
    titles: str = ""
    # Class numbers in which a second $a is an alternative, and those that have prime marks.
    alternatives: str = ""
    segmented: str = ""

    @functools.cached_property
    def terms(self) -> str:
        return ":".join(row.fields for row in self.rows.values() if row.kind == "terms")


@functools.cache
def get(format: str) -> Table:
    source = layering.read("display", format)
    rows = {name: Row(**row) for name, row in source.pop("rows").items()}
    copies = {tag: CopyField(**found) for tag, found in source.pop("copies", {}).items()}
    return Table(rows, copies, **source)
