"""A linking field filled in from the record that it is to lead to."""

import dataclasses
from collections.abc import Sequence

from catalog.marc import embedding, formats, identifiers, linking, linkrules, paths
from catalog.marc.definitions import Definition, FieldDefinition
from catalog.marc.linkrules import Rules, Style
from catalog.marc.record import Field, Record
from catalog.marc.summary import summarise

Pairs = list[tuple[str, str]]


@dataclasses.dataclass(frozen=True, slots=True)
class Cited:
    """A record's elements by name, whatever its format. `owner` gave it its `number`."""

    elements: dict[str, str]
    number: str
    owner: str
    is_serial: bool


def cited(record: Record, format: str) -> Cited:
    named = linkrules.get(format).elements
    first = {name: next(paths.groups(record, path), []) for name, path in named.items()}
    elements = {name: linking.tidy(pairs[0][1]) if pairs else "" for name, pairs in first.items()}
    elements["author"] = linking.tidy(" ".join(value for _, value in first["author"]))
    elements["title"] = _title(first["title"], record, format)
    named_by = " : ".join(filter(None, [elements["place"], elements["publisher"]]))
    elements["imprint"] = ", ".join(filter(None, [named_by, elements["date"]]))
    for found in reversed(identifiers.standard_numbers(record, format)):
        elements[found.scheme] = found.shown
    own = identifiers.own_number(record, format)
    owner = own.shown[1:].partition(")")[0] if own else ""
    number = linking.control_number(record, format)
    return Cited(elements, number, owner, identifiers.is_serial(record))


def _title(pairs: Pairs, record: Record, format: str) -> str:
    tag = paths.parse(formats.get(format).paths["title"])[0].tag
    return linking.tidy(summarise(Record(record.leader, [Field(tag, "", pairs)]), format).title)


def style_of(field: Field, definition: Definition) -> Style:
    """A new link follows the profile, and one that is there already its own content."""
    rules = linkrules.get(definition.format)
    local, own = rules.local, definition.field(field.tag)
    if not local or field.tag != local.tag:
        return rules.style
    is_begun = any(map(field.first, [*local.marks, embedding.CODE]))
    is_local = rules.as_local(field) if is_begun else not embedding.embeds(own)
    return local.style if is_local else rules.style


def filled(field: Field, definition: Definition, host: Cited, address: str = "") -> Field:
    """The field leading to the host, with what it said of the part: issue, pages, notes.

    The `address` stands for a host whose own number would not single it out.
    """
    rules, style = linkrules.get(definition.format), style_of(field, definition)
    own = definition.field(field.tag)
    numbers = _numbers(host, address, style, own)
    if field.is_control:
        return Field(field.tag, data=numbers[-1])
    pairs = rules.plain(field) if style is rules.style else field.subfields
    was_linked = any(value for code, value in pairs if code == style.code("number"))
    new = [(style.code("number"), number) for number in numbers]
    for code, name in style.filled.items():
        is_defined = code in own.subfields or style is not rules.style
        is_wanted = is_defined and not own.subfield(code).hidden
        # A serial's dates are not those of the issue.
        if is_wanted and host.elements.get(name) and not (host.is_serial and code in style.dated):
            new.append((code, host.elements[name]))
    pairs = [*new, *_kept(pairs, style, {code for code, _ in new}, was_linked, host.is_serial)]
    pairs.sort(key=lambda pair: (style.order + pair[0]).index(pair[0]))
    if style is rules.style and rules.embedded and field.values(embedding.CODE):
        pairs = _embedded(pairs, field, rules, was_linked)
    return Field(field.tag, field.indicators, pairs, field.data)


def _numbers(host: Cited, address: str, style: Style, own: FieldDefinition) -> list[str]:
    is_qualified = style.qualified and host.owner and not host.number.startswith("(")
    number = f"({host.owner}){host.number}" if is_qualified else host.number
    found = [text for text in (number, address) if text]
    return (
        found if style.qualified and own.subfield(style.code("number")).repeatable else found[-1:]
    )


def _kept(pairs: Pairs, style: Style, new: set[str], was_linked: bool, is_serial: bool) -> Pairs:
    """What described a former host goes with it. What is still to be typed gets its row."""
    own = {*style.own, *style.part, *(style.dated if is_serial else "")}
    kept = [
        (code, value)
        for code, value in pairs
        if code not in new and (code in own or (value and not was_linked))
    ]
    present = new | {code for code, _ in kept}
    return kept + [(code, "") for code in style.asked if code not in present]


def _embedded(pairs: Pairs, field: Field, rules: Rules, was_linked: bool) -> Pairs:
    """The same in embedded fields, for a library that writes its links so."""
    made: list[Pairs] = []
    for head, codes in rules.embedded.items():
        inner = [(code, v) for code, plain in codes.items() for c, v in pairs if c == plain]
        if inner and "" in codes:
            made.append([(embedding.CODE, head + inner[0][1])])
        elif inner:
            made.append([(embedding.CODE, head), *inner])
    known = {head[:3] for head in [*rules.embedded, *rules.embedded_also]}
    for part in embedding.split(field)[1]:
        if part.field and part.field.tag not in known and not was_linked:
            made.append([field.subfields[part.at], *part.field.subfields])
    inside = {plain for codes in rules.embedded.values() for plain in codes.values()}
    outer = [pair for pair in pairs if pair[0] in set(rules.style.own) - inside]
    return outer + [pair for each in sorted(made, key=lambda f: f[0][1][:3]) for pair in each]


def owner_field(field: Field, definition: Definition, host: Cited) -> Field | None:
    """The 014 that says whose number a holdings record's 004 is."""
    said = linkrules.get(definition.format).owner_field
    if not (said and host.owner and field.data == host.number):
        return None
    pairs = [(said["number"], host.number), (said["owner"], host.owner)]
    return Field(said["tag"], said["indicators"], pairs)


def host_field(fields: Sequence[Field], format: str, is_serial: bool) -> int | None:
    """Which field of a new article or holdings record leads to its host."""
    tags = linkrules.get(format).hosts.get("serial" if is_serial else "other", [])
    return next((at for tag in tags for at, field in enumerate(fields) if field.tag == tag), None)


def sought(field: Field, row: int | None, definition: Definition) -> str | None:
    """What is typed to name the other record: in this row, or with no row anywhere in the field.

    None if the row is for something else, such as the pages.
    """
    rules, style = linkrules.get(definition.format), style_of(field, definition)
    naming = [*style.titles, *filter(None, map(style.code, ("number", "issn", "isbn")))]

    def upto(end: int | None) -> Pairs:
        part = dataclasses.replace(field, subfields=field.subfields[:end])
        return rules.plain(part) if style is rules.style else part.subfields

    if row is None:
        said = Field(field.tag, subfields=upto(None))
        return next((text for code in naming for text in said.values(code) if text.strip()), "")
    added = upto(row + 1)[len(upto(row)) :]
    return next((text for code, text in added if code in naming), None)
