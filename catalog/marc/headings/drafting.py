"""A new authority record for a heading that a record uses."""

import datetime

from catalog.marc import blanks, paths, summary
from catalog.marc.definitions import Definition
from catalog.marc.headings import embedded, reading, rules, writing
from catalog.marc.headings.authority import Form
from catalog.marc.record import Field, Record
from catalog.marc.templating import Agency

_LONGEST_CITED = 300


def authority(
    form: Form,
    variants: list[Form],
    source: summary.Summary | None,
    definition: Definition,
    agency: Agency,
    now: datetime.datetime,
) -> Record:
    """For the heading less its subdivisions, on the template of its kind."""
    file, kind = form.heading.rule.file, form.heading.rule.kind
    record = blanks.blank_record(definition, agency, now, kind.template)
    for field in record.fields:
        field.subfields = [pair for pair in field.subfields if pair[1]]
    record.fields = [field for field in record.fields if field.data or field.subfields]
    for role, each in [(rules.ESTABLISHED, form), *((rules.VARIANT, v) for v in variants)]:
        if traced := _traced(each, role, definition):
            record.insert(traced)
    _put(record, file.entity, kind.entity)
    # A name or title that was met as a subject serves every thesaurus.
    if kind.index == "subjects" and (thesaurus := form.heading.thesaurus):
        codes = file.thesaurus.get("codes", {})
        coded = next((code for code, name in codes.items() if name == thesaurus), "")
        _put(record, file.thesaurus.get("position", ""), coded or file.thesaurus.get("other", ""))
        _put(record, file.thesaurus["named"], "" if coded else thesaurus)
    if source and source.title:
        title = source.title[:_LONGEST_CITED].rstrip(". ")
        cited = f"{title}, {source.year}" if source.year else title
        record.insert(Field(file.citation, "  ", [("a", cited)]))
    return record


def _traced(form: Form, role: str, definition: Definition) -> Field | None:
    rule = rules.tracing(definition.format, form.heading.rule.kind.name, role)
    if rule is None:
        return None
    main = reading.cut(form.field, form.heading, form.heading.main)
    blank = Field(rule.tag, "  ", [("a", "a")])
    if embedded.of(form.field, form.heading.rule):
        inner = (
            rules.tracing(rule.format, kind, rules.ESTABLISHED) for kind in ("person", "title")
        )
        stand_ins = [Field(each.tag, "  ", blank.subfields) for each in inner if each]
        blank = embedded.joined(Field(rule.tag, "  "), stand_ins)
    old, new = reading.of(blank, rule.format), reading.of(main, form.heading.rule.format)
    field = writing.rewritten(blank, old, old.main, Form(main, new)) if old and new else None
    if field is None:
        return None
    own, values = definition.field(rule.tag), list(field.indicators)
    for at in rule.indicators:
        if values[at] not in own.indicator(at).codes:
            values[at] = rule.kind.indicators[at]
    field.indicators = "".join(values)
    return field


def _put(record: Record, expression: str, value: str) -> None:
    """A value into its coded position, or into a subfield."""
    for path in paths.parse(expression) if value else ():
        field, span = record.first(path.tag), path.positions
        if path.tag == paths.LEADER:
            record.leader = record.leader[: span.start] + value + record.leader[span.stop :]
        elif not path.codes and field:
            field.data = field.data[: span.start] + value + field.data[span.stop :]
        elif path.codes:
            [code] = path.codes
            if field is None:
                record.insert(field := Field(path.tag, "  "))
            field.subfields = [*(p for p in field.subfields if p[0] != code), (code, value)]
