"""Each field with those that repeat it in other scripts."""

from catalog.marc import formats, pairing
from catalog.marc.definitions import Definition
from catalog.marc.isbd import captions, table
from catalog.marc.record import Field, Record

# A field, followed by those that repeat it in other scripts.
Versions = list[Field]


def versions(record: Record, definition: Definition) -> list[Versions]:
    """An 880 has its partner's tag. One with no partner stands as the field that its $6 names."""
    format = definition.format
    fields = captions.captioned([table.as_partner(f, format) for f in record.fields], format)
    partners = pairing.partners(record.fields, format)
    if "other_script" in formats.get(format).paths:
        partners |= _repeated(fields)
    found = {at: [field] for at, field in enumerate(fields) if at not in partners}
    for at, partner in partners.items():
        found[partner].append(fields[at])
    undefined = set(table.get(format).local.split(":")).difference(definition.fields)
    return [versions for versions in found.values() if versions[0].tag not in undefined]


def _repeated(fields: list[Field]) -> dict[int, int]:
    """UNIMARC repeats the field itself, with one number after the first letter of each $6."""
    firsts: dict[tuple[str, str], int] = {}
    partners = {}
    for at, field in enumerate(fields):
        number = field.first(pairing.CODE)[1:3]
        if number.isdigit() and (first := firsts.setdefault((field.tag, number), at)) != at:
            partners[at] = first
    return partners
