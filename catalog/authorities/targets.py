"""An authority as something to link fields to."""

import dataclasses
from collections.abc import Collection

from catalog import marc, store
from catalog.authorities import lookup
from catalog.marc import headings, languages, pairing
from catalog.marc.headings import Heading, authority, numbers, rules, writing
from catalog.marc.headings.authority import Authority, Form
from catalog.models import Record


@dataclasses.dataclass(frozen=True, slots=True)
class Target:
    """`numbers` are those that it answers to, each with whether another authority does too."""

    record: Record
    authority: Authority
    link: str
    numbers: dict[str, bool]

    @property
    def heading(self) -> Heading:
        return self.authority.established[0].heading

    def is_cited_by(self, heading: Heading) -> bool:
        return any(link.value in self.numbers for link in heading.links)

    def applied(
        self,
        field: marc.Field,
        heading: Heading,
        levels: int,
        known: lookup.Lookup,
        is_typed: bool = False,
    ) -> marc.Field | None:
        """The field with the established form for its first `levels`, and linked.

        None if it has no room for that form, as an added entry has none for a subdivision. Only a
        field that `is_typed` takes the authority's thesaurus.
        """
        format, form = heading.rule.format, self._form_for(heading)
        written = writing.rewritten(field, heading, levels, form, is_typed)
        if written is None:
            return None
        if is_typed:
            written = writing.with_thesaurus(written, format, self.authority.thesaurus)
        is_right = heading.wording.startswith(form.heading.wording) and written.tag == field.tag
        if is_right and levels == len(form.heading.levels) and not is_typed:
            # It stays as it is to the last code point.
            written.subfields = list(field.subfields)
        if self.is_cited_by(heading) and not is_typed:
            # Its other links may be those of its title or subdivisions.
            return written
        return writing.with_link(
            written,
            format,
            "" if self.is_cited_by(heading) else self.link,
            lambda link: link.value not in self.numbers and known.gives_way(link, heading),
        )

    def apply(
        self, content: marc.Record, at: int, heading: Heading, levels: int, known: lookup.Lookup
    ) -> bool:
        """Change one field of a record, and its partners in other scripts. False if it cannot."""
        format, old = heading.rule.format, content.fields[at]
        if (new := self.applied(old, heading, levels, known)) is None:
            return False
        partners = [i for i, of in pairing.partners(content.fields, format).items() if of == at]
        content.fields[at] = new
        for index in partners:
            other = content.fields[index]
            partner = dataclasses.replace(other, tag=old.tag)
            written = self._partner(partner, heading, levels) or writing.in_step(
                partner, old, new, format
            )
            if new.tag != old.tag:
                written = pairing.with_link(written, new.tag + other.first(pairing.CODE)[3:])
            content.fields[index] = dataclasses.replace(written, tag=other.tag)
        return True

    def _form_for(self, heading: Heading) -> Form:
        """Where a heading is established in several scripts, a field keeps its own."""
        established = self.authority.established
        agreeing = (form for form in established if heading.falls_under(form.heading))
        return next(agreeing, None) or _in_script_of(heading, established) or established[0]

    def _partner(self, field: marc.Field, old: Heading, levels: int) -> marc.Field | None:
        """Its text changes only with the other's, to the authority's own heading in that script."""
        heading, new = headings.of(field, old.rule.format), self._form_for(old).heading
        if heading is None or old.beginnings()[:levels] == new.beginnings():
            return None
        forms = [
            form
            for form in self.authority.in_other_scripts
            if (form.heading.kind, len(form.heading.levels)) == (new.kind, len(new.levels))
        ]
        is_parallel = (heading.main, len(heading.levels)) == (old.main, len(old.levels))
        own = heading.beginnings()[:levels]
        if not is_parallel or any(own == form.heading.beginnings() for form in forms):
            return None
        form = _in_script_of(heading, forms)
        return writing.rewritten(field, heading, levels, form) if form else None


def load(record_ids: Collection[int]) -> dict[int, Target]:
    """Those of these records that are authorities, and count."""
    standing = lookup.forms().filter(record__in=record_ids).values("record")
    loaded = list(store.with_content(Record.objects.filter(pk__in=standing)))
    if not loaded:
        return {}
    answered = lookup.numbers_of(record_ids)
    found = {}
    for row, content in loaded:
        file = rules.file(row.format)
        link = numbers.link(content, file)
        number = numbers.read(link, file)
        if number is None or answered[row.pk].get(number.value, True):
            link = numbers.stand_in(row.pk)
        if said := authority.of(content, row.format):
            found[row.pk] = Target(row, said, link, answered[row.pk])
    return found


def levels_of(key: str) -> int:
    return key.count(headings.reading.LEVEL_END)


def _in_script_of(heading: Heading, forms: list[Form]) -> Form | None:
    script = languages.script_of(heading.text)
    return next((form for form in forms if languages.script_of(form.heading.text) == script), None)
