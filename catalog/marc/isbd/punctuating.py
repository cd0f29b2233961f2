"""Putting a record's ISBD marks right. Only the ends of values change."""

import itertools

from catalog.marc import paths
from catalog.marc.isbd import bracketing, marks, table
from catalog.marc.isbd.table import Rule, Table
from catalog.marc.record import Field, Record

_FORM = 18
_SPACED = ":;/=+"


def punctuates(format: str) -> bool:
    return any(rule.edited for rule in table.get(format).rules.values())


def punctuated(record: Record, format: str) -> Record:
    """A copy with the marks that the format stores, and without those that it does not."""
    found, rules = record.copy(), table.get(format)
    # A retagged 880 shares its list of subfields with the field in the copy.
    fields = [table.as_partner(field, format) for field in found.fields]
    edited = [field for field in fields if rules.rule(field.tag).edited]
    tight = rules.unspaced and _is_unspaced(edited)
    for field in edited:
        rule = rules.rule(field.tag)
        places = [
            at
            for at, (code, value) in enumerate(field.subfields)
            if rules.is_text(rule, code) and code not in rule.kept and not marks.is_blank(value)
        ]
        pairs = [(c, v.rstrip(marks.UNSEEN)) for c, v in (field.subfields[at] for at in places)]
        if not pairs:
            continue
        if rules.stored:
            values = _supplied(pairs, rule, rules.unspaced, tight)
            if _takes_stop(field, pairs[-1][0], fields, rules):
                values[-1] = marks.closed(values[-1], rule.closers)
        else:
            values = _removed(pairs, rule)
        for at, (code, old), new in zip(places, pairs, values, strict=True):
            if new != old:
                field.subfields[at] = (code, new + field.subfields[at][1][len(old) :].strip())
    if form := rules.leader.get(found.leader[_FORM : _FORM + 1]):
        found.leader = found.leader[:_FORM] + form + found.leader[_FORM + 1 :]
    return found


def _is_unspaced(fields: list[Field]) -> bool:
    """Whether this record's habit is `서울:` rather than `서울 :`."""
    ends = [value.rstrip()[-2:] for field in fields for _, value in field.subfields]
    spaces = [end[0] == " " for end in ends if len(end) == 2 and end[1] in ":;/="]
    return bool(spaces) and not any(spaces)


def _takes_stop(field: Field, code: str, fields: list[Field], rules: Table) -> bool:
    if not table.selects(rules.stops, field.tag, field.indicators, code):
        return False
    needed = rules.rule(field.tag).stop_with
    return not needed or any(
        paths.covers(needed, other.tag) and any(value.strip() for _, value in other.subfields)
        for other in fields
    )


def _supplied(pairs: list[tuple[str, str]], rule: Rule, unspaced: bool, tight: bool) -> list[str]:
    pairs = bracketing.bracketed(pairs, rule, rule.optional)
    values = []
    for (previous, value), (code, following) in itertools.pairwise(pairs):
        choices = rule.before(previous, code)
        if choices and code not in rule.optional and not marks.leads(following):
            if "" in choices and following.lstrip().startswith("("):
                value = marks.bare(value)
            else:
                value = _ended(value, [c.rstrip() for c in choices if c], unspaced, tight)
        values.append(value)
    return [*values, marks.bare(pairs[-1][1], rule.signs)]


def _ended(value: str, choices: list[str], unspaced: bool, tight: bool) -> str:
    signs = [choice.strip() for choice in choices]
    text, mark = marks.split(value, "".join(signs))
    if mark in signs and mark:
        cramped = value[len(text) :] == mark and mark in _SPACED
        if marks.bare(text) == text and (unspaced or not cramped):
            return value
        usual = choices[signs.index(mark)]
    elif "." in signs and value.endswith("."):
        return value
    else:
        usual = choices[0]
    text = marks.bare(text, "".join(signs))
    # Without its space, a mark would become part of a URL or of C++.
    joinable = tight and not marks.ends_in_url(text) and not text.endswith("+")
    return marks.marked(text, usual.strip() if joinable else usual)


def _removed(pairs: list[tuple[str, str]], rule: Rule) -> list[str]:
    values = []
    for at, (code, value) in enumerate(pairs):
        while at and marks.leads(value) and value[0] != "=":
            value = value[1:].lstrip()
        # The stop that ends a field may end a sentence.
        inner = at + 1 < len(pairs) and bool(rule.before(code, pairs[at + 1][0]))
        value = marks.bare(value, rule.signs)
        while inner and (shorter := marks.unstopped(value)) != value:
            value = marks.bare(shorter, rule.signs)
        values.append(value)
    for at, value in enumerate(values[:-1]):
        # Only the sign says that what follows is parallel, so it moves to where UNIMARC has it.
        sign = "=" in marks.plain(pairs[at][1][-1:]) and marks.split(pairs[at][1])[1]
        supplied = rule.before(pairs[at][0], pairs[at + 1][0])[:1] == [" = "]
        if value and sign and not supplied and not values[at + 1].startswith("="):
            values[at + 1] = "= " + values[at + 1]
    return values
