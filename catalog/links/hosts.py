"""Finding the record that a linking field is to lead to, and filling the field from it."""

import re

from catalog import marc
from catalog.links import addresses, resolving
from catalog.marc import citing, folding, identifiers, linking, linkrules, querying
from catalog.marc.definitions import Definition
from catalog.models import Library, Record
from catalog.search.selection import Selection

_LONGEST_QUERY = 300
_LOOKED_AT = 100
_LAST_LETTER = re.compile(r"(?<=\w\w) \w$")
_TO_WHOLE_WORKS = ("host", "series", "described")
# Leader/07.
_OF_A_PART = "^.{7}[ab]"


def matching(typed: str, relation: str, but: int | None, limit: int) -> list[Record]:
    """By control number, then as search finds them. With nothing typed, those linked to last."""
    if typed := typed.strip()[:_LONGEST_QUERY]:
        found = resolving.bearing(typed) + _likeliest_first(_searched(typed, relation, but), typed)
    else:
        found = resolving.latest(relation)
    return [
        record
        for record in dict.fromkeys(found)
        if record.pk != but and not record.is_deleted and record.state != Record.State.REJECTED
    ][:limit]


def _searched(typed: str, relation: str, but: int | None) -> list[Record]:
    """Articles have their journal's words, and are offered as hosts only for want of others."""
    # Without its full stop, the last word may be unfinished, though one letter is too little.
    query = querying.literal(typed).removesuffix(".")
    tried = [
        Selection(words, formats=tuple(linkrules.linkable())).ranked().exclude(pk=but or 0)
        for words in dict.fromkeys(filter(None, [query, _LAST_LETTER.sub("", query)]))
    ]
    if relation in _TO_WHOLE_WORKS:
        tried[:0] = [records.exclude(leader__regex=_OF_A_PART) for records in tried]
    return next(filter(None, (list(records[:_LOOKED_AT]) for records in tried)), [])


def _likeliest_first(found: list[Record], typed: str) -> list[Record]:
    """One types the beginning of a title, and most often that of a serial."""
    begun = folding.phrase(folding.fold(typed))

    def unlikeness(record: Record) -> tuple[bool, ...]:
        title = folding.phrase(folding.fold(record.title))
        is_serial = identifiers.is_serial(marc.Record(record.leader))
        return title != begun, not title.startswith(begun), not is_serial

    return sorted(found, key=unlikeness)


def outdated(content: marc.Record, format: str, host: Record) -> list[int]:
    """The indexes of the 014s that name another record of the catalogue than the host."""
    return [
        at
        for at, (owner, number) in linking.stated_numbers(content, linkrules.get(format)).items()
        if (named := resolving.bearing(f"({owner}){number}" if owner else number))
        and host not in named
    ]


def linked(
    content: marc.Record,
    at: int,
    definition: Definition,
    host: tuple[Record, marc.Record],
    record_id: int | None,
) -> tuple[marc.Field, marc.Field | None]:
    """The field at this index leading to the host, and any field that must go with it.

    It is tried out first: where the host's own number would leave a doubt, its address is used.
    """
    row, field = host[0], content.fields[at]
    cited, address = citing.cited(host[1], row.format), addresses.of(row)
    if cited.number:
        new = citing.filled(field, definition, cited)
        owner = citing.owner_field(new, definition, cited)
        if _leads_to(row, content, [new, *filter(None, [owner])], definition.format, record_id):
            return new, owner
    if citing.style_of(field, definition).qualified and (agency := Library.current().agency_code):
        address = f"({agency}){address}"
    return citing.filled(field, definition, cited, address), None


def _leads_to(
    host: Record, content: marc.Record, new: list[marc.Field], format: str, record_id: int | None
) -> bool:
    others = [field for field in content.fields if not linkrules.is_linking(format, field.tag)]
    trial = marc.Record(content.leader, [*new, *others])
    if not linking.references(trial, format):
        return False
    [(_, matches)] = resolving.outgoing(trial, format, record_id)
    return [(match.record, match.doubt, match.by) for match in matches] == [(host, "", "")]
