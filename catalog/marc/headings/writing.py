"""Put one field's heading in the place of another's. What is not part of a heading stays."""

import re
from collections.abc import Callable

from catalog.marc import formats
from catalog.marc.headings import numbers, reading, rules, spelling
from catalog.marc.headings.authority import Form
from catalog.marc.headings.reading import Heading
from catalog.marc.headings.rules import Rule
from catalog.marc.isbd import marks
from catalog.marc.record import Field

Pair = tuple[str, str]

_LAST_MARK = re.compile(r"(?: ?[;:]|[,.])$")
# After these a full stop or a comma is not written, so that its absence says nothing.
_SERVE_AS_MARKS = "-)?!"


def rewritten(
    field: Field, old: Heading, levels: int, new: Form, is_typed: bool = False
) -> Field | None:
    """The field with `new` for the first `levels` of its heading. None if it has no room for that.

    A stored field keeps its style of punctuation, and one that `is_typed` is given what it lacks.
    """
    was, heading = old.rule, new.heading
    rule = rules.of(was.format)[was.parallels.get(heading.rule.kind.name, was.tag)]
    parts = [new.field.subfields[at] for level in heading.levels for at in level]
    if any(code not in rule.codes | rule.subdivisions for code, _ in parts):
        return None
    replaced = sorted(at for level in old.levels[:levels] for at in level)
    before, after = (
        [
            (rule.kind.relator or code if code == was.kind.relator else code, value)
            for at, (code, value) in enumerate(field.subfields)
            if at not in replaced
            and (at > replaced[0]) == is_after
            and (value.strip() or code not in was.codes)
        ]
        for is_after in (False, True)
    )
    if rule.file.punctuated:
        following = next((c for c, value in after if not c.isdigit() and value.strip()), "")
        mark = _mark(field.subfields[replaced[-1]][1].rstrip(), following, rule, is_typed)
        parts[-1] = parts[-1][0], _marked(spelling.bare(parts[-1][1], rule.file), mark)
    return Field(rule.tag, _indicators(field, was, rule, new), before + parts + after, field.data)


def with_thesaurus(field: Field, format: str, thesaurus: str) -> Field:
    """Where none is given the field keeps its own, or says that it has none."""
    source = rules.of(format)[field.tag].source
    if not source or len(field.indicators) != 2:
        return field
    heading, codes = reading.of(field, format), source.get("indicator", {})
    stated = heading.thesaurus if heading else ""
    if stated and thesaurus in ("", stated):
        return field
    coded = next((value for value, name in codes.items() if name == thesaurus), "")
    subfields = [pair for pair in field.subfields if pair[0] != source["code"]]
    if thesaurus and not coded:
        subfields.append((source["code"], thesaurus))
    second = coded or source.get("other", field.indicators[1])
    return Field(field.tag, field.indicators[0] + second, subfields, field.data)


def with_link(
    field: Field, format: str, link: str, gives_way: Callable[[numbers.Number], bool]
) -> Field:
    """The field without the links that give way, and with this one, unless it is empty."""
    rule = rules.of(format)[field.tag]
    dropped = []
    for at in reading.link_places(field, rule):
        text = field.subfields[at][1]
        if not text.strip() or ((number := numbers.read(text, rule.file)) and gives_way(number)):
            dropped.append(at)
    subfields = [pair for at, pair in enumerate(field.subfields) if at not in dropped]
    if link:
        first = next((at for at, (code, _) in enumerate(subfields) if not code.isdigit()), 0)
        subfields.insert(first if rule.file.link_leads else len(subfields), (rule.file.link, link))
    return Field(field.tag, field.indicators, subfields, field.data)


def _mark(old: str, following: str, rule: Rule, is_typed: bool) -> str:
    """What is to end the new heading, given how the old one ended and the code that follows."""
    had = found[0] if (found := _LAST_MARK.search(old)) else ""
    is_punctuated = bool(had) or old[-1] in _SERVE_AS_MARKS
    if following in rule.subdivisions:
        return ""
    if not following:
        is_closed = had == "." and (rule.closing or spelling.bare(old, rule.file) != old)
        return "." if is_closed else rule.closing if is_punctuated and not had else ""
    if following in (rule.kind.relator, rule.kind.title):
        usual = "," if following == rule.kind.relator else "."
        return usual if is_punctuated or is_typed else ""
    return had


def _marked(text: str, mark: str) -> str:
    if mark == ".":
        return marks.closed(text, _SERVE_AS_MARKS)
    return text if mark == "," and text.endswith("-") else text + mark


def _indicators(field: Field, was: Rule, rule: Rule, new: Form) -> str:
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
