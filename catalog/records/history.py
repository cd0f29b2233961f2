"""A record's versions, each with what it changed."""

import dataclasses
from collections.abc import Iterator, Sequence

from catalog import marc, store
from catalog.marc import comparing, paths, restoring
from catalog.marc.definitions import Definition
from catalog.models import Revision
from catalog.ui import differences

# Every save changes it, and the time stands beside each version anyway.
_TIMESTAMP = "005"


@dataclasses.dataclass(frozen=True, slots=True)
class Change:
    """`earlier` names the field in the version before, for `put_back`."""

    kind: str
    difference: differences.Difference
    earlier: str = ""


def explained(
    revisions: Sequence[Revision], definition: Definition
) -> list[tuple[Revision, list[Change]]]:
    """The revisions are of one record, without gaps, the latest first."""
    latest, oldest = revisions[0], revisions[-1]
    _, contents = store.load_versions(latest.record_id, oldest.version - 1, latest.version)
    return [
        (found, list(_changes(old, contents[found.version], definition)) if old else [])
        for found in revisions
        for old in [contents.get(found.version - 1)]
    ]


def put_back(record_id: int, version: int, field: str, into: int) -> marc.Record | None:
    """Version `into`, with one field or the leader as it was in an earlier one."""
    row, contents = store.load_versions(record_id, version, into)
    versions = list(contents.values())
    if not versions:
        return None
    old, present = versions[0], versions[-1]
    if field == paths.LEADER:
        return marc.Record(old.leader, present.fields)
    if field not in map(str, range(len(old.fields))):
        return None
    fields = restoring.put_back([found.fields for found in versions], int(field), row.format)
    return marc.Record(present.leader, fields)


def _changes(old: marc.Record, new: marc.Record, definition: Definition) -> Iterator[Change]:
    if old.leader != new.leader:
        before, after = (marc.Field(paths.LEADER, data=found.leader) for found in (old, new))
        yield Change("changed", differences.between(before, after, definition), paths.LEADER)
    for change in comparing.changes(old.fields, new.fields):
        was = None if change.old is None else old.fields[change.old]
        now = None if change.new is None else new.fields[change.new]
        difference = differences.between(was, now, definition)
        if difference.tag == _TIMESTAMP:
            continue
        if was is None or was == now:
            yield Change("moved" if was else "added", difference)
        else:
            yield Change("changed" if now else "removed", difference, str(change.old))
