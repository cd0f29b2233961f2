"""What an authority record says: the heading that it establishes, and the forms that lead to it."""

import dataclasses

from catalog.marc import pairing, paths
from catalog.marc.headings import reading, rules
from catalog.marc.headings.reading import Heading
from catalog.marc.record import Field, Record


@dataclasses.dataclass(frozen=True, slots=True)
class Form:
    field: Field
    heading: Heading


@dataclasses.dataclass(frozen=True, slots=True)
class Authority:
    """UNIMARC repeats the established form for each script; MARC 21 has `in_other_scripts`."""

    established: list[Form]
    in_other_scripts: list[Form]
    variants: list[Form]
    thesaurus: str


def of(record: Record, format: str) -> Authority | None:
    """None for a record that establishes nothing: a reference, or one marked as deleted."""
    file, alternate = rules.file(format), pairing.alternate(format)
    for path, codes in file.not_established.items():
        if any(value and value in codes for value in paths.values(record, path)):
            return None
    found = Authority([], [], [], _thesaurus(record, file))
    for field in record.fields:
        is_alternate = field.tag == alternate
        if is_alternate:
            field = dataclasses.replace(field, tag=field.first(pairing.CODE)[:3])
        heading = reading.of(field, format)
        if heading and heading.rule.role == rules.VARIANT:
            found.variants.append(Form(field, heading))
        elif heading and heading.rule.role == rules.ESTABLISHED:
            forms = found.in_other_scripts if is_alternate else found.established
            forms.append(Form(field, heading))
    return found if found.established else None


def _thesaurus(record: Record, file: rules.File) -> str:
    rule = file.thesaurus
    coded: str = rule.get("codes", {}).get(next(paths.values(record, rule.get("position", "")), ""))
    return coded or reading.thesaurus_code(next(paths.values(record, rule["named"]), ""))
