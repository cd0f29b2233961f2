"""A record as a printed catalogue has it: the main entry, and the headings that lead to it."""

import dataclasses
from collections.abc import Iterator

from catalog.marc import filing, formats, paths
from catalog.marc.definitions import Definition
from catalog.marc.display import table
from catalog.marc.isbd import cards, marks, scripts, wording
from catalog.marc.isbd import table as isbd_table
from catalog.marc.isbd.cards import Paragraph
from catalog.marc.isbd.scripts import Versions
from catalog.marc.record import Field, Record

ADDED, SUBJECT, SEE, SEE_ALSO = "added", "subject", "see", "see also"


@dataclasses.dataclass(frozen=True, slots=True, order=True)
class Heading:
    """`key` is what it files by."""

    key: str = ""
    text: str = ""
    kind: str = ""


@dataclasses.dataclass(frozen=True, slots=True)
class Entry:
    """A record that has no `heading` is entered under its title."""

    heading: Heading | None
    title: Heading
    paragraphs: tuple[Paragraph, ...]
    added: tuple[Heading, ...]

    @property
    def key(self) -> tuple[str, str]:
        return (self.heading or self.title).key, self.title.key


def entry(record: Record, definition: Definition, of_copy: cards.OfCopy, title_word: str) -> Entry:
    """`title_word` stands for the title proper among the tracings."""
    main = formats.get(definition.format).paths.get("main_entry", "")
    heading: Heading | None = None
    paragraphs: list[Paragraph] = []
    added: list[Heading] = []
    for section, ranked in cards.sections(record, definition):
        if section.kind == "heading" and not heading:
            mains = (fields[0] for _, fields in ranked if paths.covers(main, fields[0].tag))
            heading = next(filter(None, (_heading(field, definition) for field in mains)), None)
        traced = [fields for _, fields in ranked]
        if section.entry == ADDED:
            for fields, is_proper in _titles(record, definition):
                if heading or not is_proper:
                    traced.append(fields)
                    word = [Field(fields[0].tag, subfields=[("a", title_word)])]
                    ranked.append((0, word if is_proper else fields))
        if section.entry:
            terms = (term for fields in traced for f in fields for term in _terms(f, definition))
            added += filter(None, (_heading(term, definition, section.entry) for term in terms))
        # The call number of a bibliographic record is set apart from the text.
        if not (section.kind == "shelf" and section.first):
            paragraphs += cards.paragraphs(section, ranked, definition, of_copy)
    distinct = {(found.text.rstrip("."), found.kind): found for found in added}
    return Entry(heading, _title(record, definition), tuple(paragraphs), tuple(distinct.values()))


def _titles(record: Record, definition: Definition) -> Iterator[tuple[Versions, bool]]:
    """Each that is traced, cut down to the title itself, and whether it is the title proper."""
    traced = table.get(definition.format).titles
    proper = formats.get(definition.format).paths["title_proper"]
    for versions in scripts.versions(record, definition):
        tag, indicators = versions[0].tag, versions[0].indicators
        if isbd_table.selects(traced, tag, indicators, "a"):
            cut = [_cut(field, traced, indicators) for field in versions]
            if wording.line(cut[0], definition):
                yield cut, paths.covers(proper, tag, code="a")


def _terms(field: Field, definition: Definition) -> list[Field]:
    """Each keyword of a field files by itself."""
    if not isbd_table.selects(table.get(definition.format).terms, field.tag, field.indicators):
        return [field]
    return [Field(field.tag, field.indicators, [("a", term)]) for term in field.values("a")]


def _title(record: Record, definition: Definition) -> Heading:
    wanted = formats.get(definition.format).paths["title"]
    fields = (versions[0] for versions in scripts.versions(record, definition))
    cut = (
        _cut(f, wanted, f.indicators) for f in fields if isbd_table.selects(wanted, f.tag, "", "a")
    )
    return next(filter(None, (_heading(field, definition) for field in cut)), Heading())


def _cut(field: Field, expression: str, indicators: str) -> Field:
    kept = [
        p for p in field.subfields if isbd_table.selects(expression, field.tag, indicators, p[0])
    ]
    return Field(field.tag, field.indicators, kept)


def _heading(field: Field, definition: Definition, kind: str = "") -> Heading | None:
    """Words that introduce a heading, such as “Container of:”, neither head a card nor file."""
    rules = isbd_table.get(definition.format)
    rule = rules.rule(field.tag)
    kept = [pair for pair in field.subfields if pair[0] not in rule.kept or not pair[0]]
    field = dataclasses.replace(field, subfields=kept)
    if not (text := wording.line(field, definition)):
        return None
    filed = filing.filed(field, definition.format).subfields
    words = " ".join(value for code, value in filed if rules.is_text(rule, code))
    ending = definition.ending(field.tag)
    key = filing.key(words or text, of_person=bool(ending and ending.key == "X00"))
    return Heading(key, marks.unstopped(text), kind)
