"""Links to authorities that a heading has kept although it was typed over."""

import dataclasses
from collections.abc import Iterator

from catalog import marc
from catalog.authorities.lookup import Lookup
from catalog.marc import headings
from catalog.marc.headings import Heading, numbers, reading
from catalog.marc.problem import Place
from catalog.ui import sentences


@dataclasses.dataclass(frozen=True, slots=True)
class StaleLink:
    """The subfield at `row` of the field at `at` is the link of the heading `other`."""

    tag: str
    code: str
    at: int
    row: int
    other: str

    @property
    def problem(self) -> marc.Problem:
        place = Place(self.at, subfield=self.row, code=self.code)
        return marc.Problem("stale_link", "warning", self.tag, {"heading": self.other}, place)

    @property
    def advice(self) -> str:
        return sentences.advice(self.problem)


def stale_links(content: marc.Record, opened: marc.Record, format: str) -> list[StaleLink]:
    """Only in fields that are not as they were opened, so that looking costs nothing otherwise."""
    touched = [
        (at, heading)
        for at, heading in headings.in_record(content, format)
        if heading.links and heading.rule.is_controlled and content.fields[at] not in opened.fields
    ]
    if not touched:
        return []
    known = Lookup(heading for _, heading in touched)
    before = [heading for _, heading in headings.in_record(opened, format)]
    return [
        StaleLink(heading.rule.tag, heading.rule.file.link, at, row, other)
        for at, heading in touched
        for row, other in _others(content.fields[at], heading, known, before)
    ]


def _others(
    field: marc.Field, heading: Heading, known: Lookup, before: list[Heading]
) -> Iterator[tuple[int, str]]:
    """A link into a file that we do not hold is taken to be that of the heading it came with."""
    for row in reading.link_places(field, heading.rule):
        if not (link := numbers.read(field.subfields[row][1], heading.rule.file)):
            continue
        cited = known.cited(dataclasses.replace(heading, links=(link,)))
        meant = [(form.key, form.text) for form in cited] or [
            (old.beginnings()[old.main - 1], old.text) for old in before if link in old.links
        ]
        is_as_it_was = any(old.key == heading.key and link in old.links for old in before)
        if meant and not is_as_it_was and not any(heading.key.startswith(k) for k, _ in meant):
            yield row, meant[0][1]
