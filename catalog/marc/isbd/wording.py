"""One field as a line of the card, with whatever marks its subfields lack."""

import re

from catalog.marc import embedding, filing, paths
from catalog.marc.definitions import Definition
from catalog.marc.isbd import bracketing, constants, marks, table
from catalog.marc.isbd.table import Rule
from catalog.marc.record import Field

_UNSEEN = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff\ud800-\udfff]"
)


def line(field: Field, definition: Definition) -> str:
    """The field's text, with no mark at its end but a full stop of its own."""
    rules = table.get(definition.format)
    if is_unembedded(field, definition):
        return _joined(field, rules.rules[rules.unembedded[field.tag]], definition)
    rule = rules.rule(field.tag)
    if not rule.embedded:
        return _joined(field, rule, definition)
    outer, embedded = embedding.split(field)
    inner = [found.field for found in embedded if found.field]
    if not inner:
        return _joined(field, rule, definition)
    text = _joined(outer, rule, definition)
    for path in paths.parse(rule.embedded):
        for found in inner:
            if path.covers(found.tag, found.indicators, ""):
                text = join(text, rule.between, _joined(found, rules.rule(found.tag), definition))
    return text


def is_unembedded(field: Field, definition: Definition) -> bool:
    """Whether a profile has replaced this linking field with one that has subfields of its own."""
    known = field.tag in table.get(definition.format).unembedded
    return known and not embedding.embeds(definition.field(field.tag))


def introduced(field: Field, definition: Definition) -> str:
    """The line after its display constant, if it has one."""
    text = specified(field, definition)
    phrase = constants.phrase(field, definition)
    if not (text and phrase) or text.casefold().startswith(f"{phrase}:".casefold()):
        return text
    return f"{phrase}: {text}"


def specified(field: Field, definition: Definition) -> str:
    """The line after the part of the item that it is about, if it names one."""
    text, part = line(field, definition), materials(field, definition.format)
    return f"{part}: {text}" if text and part else text


def materials(field: Field, format: str) -> str:
    code = table.get(format).materials
    return marks.bare(clean(field.first(code))) if code else ""


def institution(field: Field, format: str) -> str:
    """The institutions to whose copy alone the field applies."""
    code = table.get(format).institution
    return ", ".join(filter(None, map(clean, field.values(code)))) if code else ""


def join(text: str, mark: str, following: str) -> str:
    """Two parts with one mark between them. One that was typed wins over the usual `mark`."""
    if not (text and following):
        return text or following
    sign = mark.strip()
    core, typed = marks.split(text, sign)
    core = marks.bare(core)
    if marks.leads(following):
        return core + ("" if following[0] in ",." else " ") + following
    if typed and not sign:
        return f"{text} {following}"
    if typed and not mark.startswith(table.AREA):
        return f"{core}{'' if typed == ',' else ' '}{typed} {following}"
    if mark == table.AREA:
        return f"{marks.closed(core)} — {following}"
    return f"{marks.marked(core, mark.rstrip()) if sign else core} {following}"


def _joined(field: Field, rule: Rule, definition: Definition) -> str:
    rules = table.get(definition.format)
    pairs = [
        (code, text)
        for code, value in [("", field.data), *field.subfields]
        if value and rules.is_text(rule, code) and not marks.is_blank(text := clean(value))
    ]
    if rule.order:
        pairs.sort(key=lambda pair: rule.order.index(pair[0]))
    text = previous = ""
    for code, value in bracketing.bracketed(pairs, rule):
        phrase = constants.phrase(field, definition, code) if code else ""
        if phrase and not value.casefold().startswith(phrase.casefold()):
            value = f"{phrase} {value}"
        choices = rule.before(previous, code) or [" "]
        qualifies = "" in choices and value.startswith("(")
        stopped = ". " in choices[1:] and text.endswith(".")
        text = join(text, " " if qualifies or stopped else choices[0], value)
        previous = code
    return marks.bare(text, rule.signs)


def clean(value: str) -> str:
    """Without non-sort marks, control characters and runs of spaces."""
    return " ".join(filing.without_marks(_UNSEEN.sub("", value)).split())
