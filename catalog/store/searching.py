"""The search entry of a version."""

import collections
import functools
import zlib
from collections.abc import Iterator, Sequence

from catalog.marc import concordance, folding, formats, listing, profiles, validation
from catalog.models import Agency, Profile, Revision, SearchEntry
from catalog.store.bulk import copy
from catalog.store.version import Version

_COLUMNS = """
    record_id title_typed title_folded title_terms terms title_key author_key
    facets format year origin edition
"""


def insert(versions: Sequence[Version], batch_id: int | None) -> None:
    """`batch_id` is that of the versions, if their revisions are not stored yet."""
    if versions:
        copy(
            SearchEntry, _COLUMNS, _rows(versions, _batches(versions, batch_id), Profile.current())
        )


def editions() -> list[int]:
    """An entry with any other was checked with a profile that is no longer in use as it was."""
    in_use = Profile.current()
    return [_edition(format, in_use.get(format)) for format in formats.known()]


@functools.lru_cache(maxsize=24)
def _edition(format: str, profile: profiles.Profile | None) -> int:
    return 1 + zlib.crc32((profiles.dumps(profile) if profile else format).encode())


def _batches(versions: Sequence[Version], batch_id: int | None) -> dict[int, set[int]]:
    found: dict[int, set[int]] = collections.defaultdict(lambda: {batch_id} if batch_id else set())
    if earlier := [v.record_id for v in versions if v.number > 1 or not batch_id]:
        written = Revision.objects.filter(record__in=earlier, batch__isnull=False)
        for record_id, number in written.values_list("record", "batch"):
            found[record_id].add(number)
    return found


def _rows(
    versions: Sequence[Version], batches: dict[int, set[int]], in_use: dict[str, profiles.Profile]
) -> Iterator[tuple[object, ...]]:
    for version in versions:
        content, format, title = version.content, version.format, version.summary.title_proper
        problems, titles = version.problems, listing.titles(content, format)
        if problems is None:
            problems = validation.validate(content, format, in_use.get(format))
        origins = (claim.agency for claim in version.claims if claim.role == "original")
        yield (
            version.record_id,
            folding.spelling(title),
            folding.phrase(folding.fold(title)),
            " ".join(listing.title_terms(titles)),
            concordance.of(content, format),
            listing.title_key(titles, format) or None,
            listing.author_key(content, format) or None,
            listing.facets(content, format, problems, batches[version.record_id]),
            *(format, version.summary.year, Agency.key_of(next(origins, ""))),
            _edition(format, in_use.get(format)),
        )
