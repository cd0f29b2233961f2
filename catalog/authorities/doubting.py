"""Whether updating the fields that have some form may put one name or subject for another.

`known` are the authority's forms, the established one first.
"""

import re
from collections.abc import Sequence

from catalog.authorities import lookup
from catalog.authorities.lookup import Role
from catalog.marc.headings import reading, spelling
from catalog.models.headings import AuthorityForm


def of_linked(kind: str, key: str, known: Sequence[AuthorityForm], shares_number: bool) -> bool:
    """A number may be shared, another library's, a subdivision's or a parent body's.

    Beside the authority's own forms, only one that merely lacks words or accents is trusted.
    """
    if any(form.key == key for form in known):
        return False
    return shares_number or not any(f.kind == kind and _is_within(key, f.key) for f in known)


def of_unlinked(kind: str, key: str, known: Sequence[AuthorityForm]) -> bool:
    """A former heading may have been a slip, or have been changed to tell namesakes apart."""
    if any((form.kind, form.key) == (kind, key) and form.role != Role.FORMER for form in known):
        return False
    stem, own = reading.stem_of(key), known[0]
    dated = lookup.forms().filter(kind=kind, stem__gte=f"{stem} 0", stem__lt=f"{stem} :")
    namesakes = dated.filter(role=Role.ESTABLISHED).exclude(record=own.record_id)
    return not _is_within(re.sub("[0-9<]", "", key), own.key) or namesakes.exists()


def _is_within(key: str, other: str) -> bool:
    ours, theirs = (spelling.loose(each).split(reading.LEVEL_END) for each in (key, other))
    return len(ours) == len(theirs) and all(
        _words(one) <= _words(two) for one, two in zip(ours, theirs, strict=True)
    )


def _words(level: str) -> set[str]:
    return set(level.replace(spelling.TITLE, f"{spelling.TITLE} ").split())
