"""The indicators of a field whose heading is rewritten, as its rule `was` and is."""

import re

from catalog.marc import formats
from catalog.marc.headings.authority import Form
from catalog.marc.headings.rules import Rule
from catalog.marc.record import Field


def taken(field: Field, was: Rule, rule: Rule, new: Form) -> str:
    if len(field.indicators) != 2:
        return field.indicators
    values = list(field.indicators)
    for at in (0, *was.indicators, *_nonfiling(was)) if rule.tag != was.tag else ():
        values[at] = " "
    for at in rule.indicators:
        owned = new.field.indicators[at : at + 1] if at in new.heading.rule.indicators else ""
        values[at] = owned if owned.isdigit() else values[at].strip() or rule.kind.indicators[at]
    for at in _nonfiling(rule):
        values[at] = _skipped(new, rule)
    return "".join(values)


def in_step(partner: Field, old: Field, new: Field, was: Rule, rule: Rule) -> str:
    """It follows what changed in the other field, but has nonfiling characters of its own."""
    values = list(partner.indicators)
    for at, (before, after, _) in enumerate(
        zip(old.indicators, new.indicators, partner.indicators, strict=False)
    ):
        if at in _nonfiling(rule):
            values[at] = values[at] if at in _nonfiling(was) else "0"
        elif before != after or at in _nonfiling(was):
            values[at] = after
    return "".join(values)


def _nonfiling(rule: Rule) -> list[int]:
    number = formats.get(rule.format).nonfiling["indicators"].get(rule.tag)
    return [number - 1] if number else []


def _skipped(new: Form, rule: Rule) -> str:
    """MARC 21 counts the characters to skip, and KORMARC says that they are in parentheses."""
    source, title = new.heading.rule, new.field.first("a")
    stated = "".join(new.field.indicators[at : at + 1] for at in _nonfiling(source))
    if not "1" <= stated <= "9":
        return "0"
    ours, theirs = (formats.get(each.format).nonfiling["method"] for each in (rule, source))
    if ours == theirs:
        return stated
    enclosed = re.match(r"\([^()]*\) ?", title)
    if ours == "count":
        return str(enclosed.end()) if enclosed and enclosed.end() < 10 else "0"
    return "1" if enclosed else "0"
