"""A name and title that UNIMARC gives as two embedded fields, instead of in $a and $t."""

import dataclasses
from collections.abc import Sequence

from catalog.marc import embedding
from catalog.marc.headings import rules
from catalog.marc.headings.rules import Rule
from catalog.marc.record import Field


@dataclasses.dataclass(frozen=True, slots=True)
class Inner:
    """`at` is the index of its $1 in the outer field."""

    at: int
    field: Field
    rule: Rule


def of(field: Field, rule: Rule) -> list[Inner]:
    """The name and the title, or nothing unless the field embeds just these."""
    if not rule.kind.embeds:
        return []
    known, (outer, embeds) = rules.of(rule.format), embedding.split(field)
    found = [
        Inner(each.at, each.field, known[each.field.tag])
        for each in embeds
        if each.field and each.field.tag in known
    ]
    is_pair = len(embeds) == 2 and [each.rule.kind.index for each in found] == ["names", "titles"]
    is_all = not any(code in rule.codes and value.strip() for code, value in outer.subfields)
    return found if is_pair and is_all and not found[0].rule.kind.embeds else []


def rule_at(at: int, inner: Sequence[Inner], outer: Rule) -> Rule:
    """That of the field which a subfield belongs to."""
    return next((each.rule for each in reversed(inner) if each.at < at), outer)


def as_subfields(texts: Sequence[str], rule: Rule) -> list[tuple[str, str]]:
    return list(zip([rule.kind.entry, rule.kind.title], texts, strict=True))


def joined(outer: Field, fields: Sequence[Field]) -> Field:
    """The outer field with these embedded in place of any that it has."""
    subfields = embedding.split(outer)[0].subfields
    for each in fields:
        subfields += [(embedding.CODE, each.tag + each.indicators), *each.subfields]
    return Field(outer.tag, outer.indicators, subfields, outer.data)
