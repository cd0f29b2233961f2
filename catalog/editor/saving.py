"""What to ask before a save, and saving over what somebody else has saved meanwhile."""

import dataclasses
from collections.abc import Mapping

from catalog import marc, store
from catalog.editor import checking
from catalog.editor.origin import Origin
from catalog.editor.submission import Submission
from catalog.marc import Problem, formats, merging, paths, provenance
from catalog.marc.summary import summarise
from catalog.models import Library, Revision, User
from catalog.ui import findings
from catalog.ui.sentences import sentence


class Unsettled(Exception):
    """Nothing is saved until each of the conflicts with the `newer` version has a choice."""

    def __init__(self, newer: Revision, conflicts: list[merging.Conflict]) -> None:
        super().__init__(f"{len(conflicts)} conflicts with version {newer.version}")
        self.newer, self.conflicts = newer, conflicts


@dataclasses.dataclass(frozen=True, slots=True)
class Saved:
    changed: bool
    merged_with: Revision | None = None


def check_new(submission: Submission, format: str) -> None:
    submission.warnings = [found for found in submission.warnings if found.code != "title_removed"]
    if format in formats.creatable() and not summarise(submission.record, format).title:
        tag = paths.parse(formats.get(format).paths["title"])[0].tag
        submission.doubt(Problem("no_title", tag=tag))
    if not submission.record.fields and Problem("no_fields") not in submission.problems:
        submission.problems.append(Problem("no_fields"))


def errors(submission: Submission, origin: Origin) -> list[str]:
    """What to have confirmed. A save that changes nothing needs no confirmation."""
    doubts = [sentence(found) for found in [*submission.unread.values(), *submission.passable]]
    if submission.record == origin.content and not origin.is_new:
        return doubts
    told = "missing_title" if any(found.code == "no_title" for found in submission.passable) else ""
    problems = checking.validated(submission, origin.definition, origin.is_new)
    serious = [found for found in problems if found.severity == "error" and found.code != told]
    worded = findings.worded(serious, submission.record, origin.definition)
    return doubts + [found.message for found in worded]


def save(
    origin: Origin, content: marc.Record, author: User, choices: Mapping[str, str], version: int
) -> Saved:
    """Store `content` in place of `version`, merged with any that is newer."""
    assert origin.row is not None
    wanted, newer = content, None
    while content != origin.content:
        try:
            return Saved(store.save(origin.row.pk, version, wanted, author), newer)
        except store.StaleVersion as stale:
            newer, version = stale.latest, stale.latest.version
            wanted = _merged(origin, content, newer, choices)
    return Saved(False)


def _merged(
    origin: Origin, mine: marc.Record, newer: Revision, choices: Mapping[str, str]
) -> marc.Record:
    base, library = origin.content, Library.current()
    theirs = store.load_version(newer.record_id, newer.version)[1]
    stamps = provenance.stamp_changed(base, origin.format, library.agency, library.now()).fields
    merged = merging.merge(base, mine, theirs, origin.definition, choices, stamps)
    if merged.conflicts:
        every = merging.merge(base, mine, theirs, origin.definition, {}, stamps).conflicts
        raise Unsettled(newer, every)
    return merged.record
