"""The rows that stand for one version of a record: fields, search terms, agencies, revision."""

import dataclasses
import datetime
from collections.abc import Iterator, Sequence

from catalog import marc
from catalog.marc import folding, indexing, provenance
from catalog.marc.fingerprint import fingerprint
from catalog.marc.summary import Summary, summarise
from catalog.models import Batch, Field, Provenance, Revision, SearchEntry, User
from catalog.store.bulk import copy, to_json

# An index entry must fit in a third of a page.
_LONGEST_AGENCY_KEY = 200


@dataclasses.dataclass(slots=True)
class Version:
    record_id: int
    number: int
    format: str
    content: marc.Record
    summary: Summary = dataclasses.field(init=False)

    def __post_init__(self) -> None:
        self.summary = summarise(self.content, self.format)


@dataclasses.dataclass(frozen=True, slots=True)
class Change:
    action: Revision.Action
    at: datetime.datetime
    author: User | None
    batch: Batch | None = None


def clear(record_id: int) -> None:
    for model in (Field, SearchEntry, Provenance):
        model.objects.filter(record_id=record_id).delete()


def insert(versions: Sequence[Version], change: Change) -> None:
    copy(Field, "record_id position tag indicators data subfields", _fields(versions))
    copy(SearchEntry, "record_id title_typed title_folded title_terms terms", _search(versions))
    copy(Provenance, "record_id position role agency agency_key country date", _agencies(versions))
    copy(
        Revision,
        "record_id version fingerprint action created_at author_id batch_id",
        _revisions(versions, change),
    )


def _fields(versions: Sequence[Version]) -> Iterator[tuple[object, ...]]:
    for version in versions:
        owner = version.record_id
        for at, field in enumerate(version.content.fields):
            yield owner, at, field.tag, field.indicators, field.data, to_json(field.subfields)


def _search(versions: Sequence[Version]) -> Iterator[tuple[object, ...]]:
    # Terms hold only letters and digits, so with spaces between they are a tsvector as they stand.
    for version in versions:
        title = version.summary.title_proper
        yield (
            version.record_id,
            folding.phrase(title),
            folding.phrase(folding.fold(title)),
            " ".join(indexing.text_terms(version.summary.title)),
            " ".join(indexing.record_terms(version.content, version.format)),
        )


def _agencies(versions: Sequence[Version]) -> Iterator[tuple[object, ...]]:
    for version in versions:
        for at, claim in enumerate(provenance.claims(version.content, version.format)):
            key = provenance.agency_key(claim.agency)[:_LONGEST_AGENCY_KEY]
            yield version.record_id, at, claim.role, claim.agency, key, claim.country, claim.date


def _revisions(versions: Sequence[Version], change: Change) -> Iterator[tuple[object, ...]]:
    author_id = change.author.pk if change.author else None
    batch_id = change.batch.pk if change.batch else None
    for version in versions:
        digest = fingerprint(version.content, version.format)
        shared = (change.action.value, change.at, author_id, batch_id)
        yield version.record_id, version.number, digest, *shared
