"""Put one field's heading in the place of another's. What is not part of a heading stays."""

from collections.abc import Callable, Sequence

from catalog.marc.headings import embedded, ending, indicators, numbers, reading, rules, spelling
from catalog.marc.headings.authority import Form
from catalog.marc.headings.reading import Heading
from catalog.marc.headings.rules import Rule
from catalog.marc.isbd import marks
from catalog.marc.record import Field

Pair = tuple[str, str]
# The indexes of some subfields, and what takes their place.
Run = tuple[Sequence[int], list[Pair]]


def rewritten(
    field: Field, old: Heading, levels: int, new: Form, is_typed: bool = False
) -> Field | None:
    """The field with `new` for the first `levels` of its heading. None if it has no room for that.

    A stored field keeps its style of punctuation, and one that `is_typed` is given what it lacks.
    """
    if embedded.of(field, old.rule):
        return _embedding(field, old, levels, new, is_typed)
    new = _in_subfields(new)
    was, rule = old.rule, _room(old, levels, new)
    if rule is None:
        return None
    runs = _runs(old, levels, new)
    replaced = {at for places, _ in runs for at in places}
    spent = _spent(field, was, runs)
    slots = {
        at: [pair]
        for at, pair in enumerate(_with_relator(field.subfields, was, rule))
        if at not in replaced | spent
    }
    for places, parts in reversed(runs):
        if rule.file.punctuated:
            after = (pair for at in sorted(slots) if at > places[0] for pair in slots[at])
            following = next((c for c, value in after if not c.isdigit() and value.strip()), "")
            mark = ending.mark(field.subfields[places[-1]][1].rstrip(), following, rule, is_typed)
            parts[-1] = parts[-1][0], ending.marked(spelling.bare(parts[-1][1], rule.file), mark)
        slots[places[0]] = parts
    subfields = [pair for at in sorted(slots) for pair in slots[at]]
    return Field(rule.tag, indicators.taken(field, was, rule, new), subfields, field.data)


def in_step(partner: Field, old: Field, new: Field, format: str) -> Field:
    """The `partner` of a field that was rewritten, with its tag, indicators and relator's code."""
    was, rule = rules.of(format)[old.tag], rules.of(format)[new.tag]
    subfields = _with_relator(partner.subfields, was, rule)
    return Field(new.tag, indicators.in_step(partner, old, new, was, rule), subfields, partner.data)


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
    if link and rule.takes_link:
        inner = embedded.of(Field(field.tag, field.indicators, subfields), rule)
        texts = (at for at, (code, _) in enumerate(subfields) if not code.isdigit())
        first = inner[1].at + 1 if inner else next(texts, 0)
        subfields.insert(first if rule.file.link_leads else len(subfields), (rule.file.link, link))
    return Field(field.tag, field.indicators, subfields, field.data)


def _embedding(field: Field, old: Heading, levels: int, new: Form, is_typed: bool) -> Field | None:
    """Each embedded field takes its like. A name in one subfield cannot be taken apart for that."""
    if old.beginnings()[:levels] == new.heading.beginnings():
        return field.copy()
    ours, theirs = _inner(Form(field, old)), _inner(new)
    if len(ours) != 2 or len(theirs) != 2 or levels < 2:
        return None
    name = rewritten(ours[0].field, ours[0].heading, 1, theirs[0])
    title = rewritten(ours[1].field, ours[1].heading, levels - 1, theirs[1])
    if name and is_typed and ours[0].heading.key != theirs[0].heading.key:
        name = with_link(name, old.rule.format, "", lambda link: True)
    return name and title and embedded.joined(field, [name, title])


def _inner(form: Form) -> list[Form]:
    format, inner = form.heading.rule.format, embedded.of(form.field, form.heading.rule)
    return [Form(each.field, own) for each in inner if (own := reading.of(each.field, format))]


def _in_subfields(form: Form) -> Form:
    rule, inner = form.heading.rule, _inner(form)
    if len(inner) != 2:
        return form
    texts = [each.heading.text.partition(reading.SHOWN_BETWEEN)[0] for each in inner]
    subdivisions = [form.field.subfields[at] for [at] in form.heading.levels[2:]]
    field = Field(rule.tag, "  ", embedded.as_subfields(texts, rule) + subdivisions)
    return Form(field, reading.of(field, rule.format) or form.heading)


def _room(old: Heading, levels: int, new: Form) -> Rule | None:
    """That of the field which can hold the new heading, and what is left of the old."""
    was, kind = old.rule, new.heading.rule.kind
    tag = was.parallels.get(kind.name, was.tag if kind.serves_as == was.kind.name else "")
    rule = rules.of(was.format).get(tag)
    codes = {new.field.subfields[at][0] for level in new.heading.levels for at in level}
    if rule is None or not codes <= rule.codes | rule.subdivisions:
        return None
    # A title that stays can only follow a name.
    is_name = rule.kind.title and len(new.heading.levels) == 1
    return rule if is_name or levels >= old.main else None


def _runs(old: Heading, levels: int, new: Form) -> list[Run]:
    """Level by level where something stands between them, so that it keeps its place."""
    places = [at for level in old.levels[:levels] for at in level]
    parts = [[new.field.subfields[at] for at in level] for level in new.heading.levels]
    has_gap = places == sorted(places) and places[-1] - places[0] >= len(places)
    if has_gap and len(parts) == len(old.levels[:levels]):
        return list(zip(old.levels, parts, strict=False))
    return [(sorted(places), [pair for part in parts for pair in part])]


def _spent(field: Field, was: Rule, runs: list[Run]) -> set[int]:
    """Blanks in the heading, and the links of subdivisions that go."""
    written = {code for _, parts in runs for code, _ in parts}
    own_links = reading.link_places(field, was)
    return {
        at
        for at, (code, value) in enumerate(field.subfields)
        if (code in was.codes and not value.strip())
        or (code in was.codes & written and marks.is_blank(value))
        or (
            code == was.file.link
            and at not in own_links
            and any(places[0] < at < places[-1] for places, _ in runs)
        )
    }


def _with_relator(subfields: list[Pair], was: Rule, rule: Rule) -> list[Pair]:
    old, new = was.kind.relator, rule.kind.relator
    return [(new if old and new and code == old else code, value) for code, value in subfields]
