"""The problems of the record in the editor, each with the row that it is in."""

import dataclasses
import hashlib
import json
from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from catalog.editor.retyped import StaleLink
from catalog.editor.sheet import Sheet
from catalog.editor.submission import TYPED_IN_LEADER, Submission
from catalog.marc import Problem, Record, formats, paths, validation, visible
from catalog.marc.definitions import Definition
from catalog.marc.problem import Place, worst_first
from catalog.ui import findings, sentences
from catalog.ui.labelling import shown_indicators

_MOST_SHOWN = 100
# Validation sees only what saving would store, and so cannot tell these.
_OF_THE_TYPING = ("bad_leader", "too_large_to_save")


@dataclasses.dataclass(frozen=True, slots=True)
class Checked:
    """With each finding, JSON that tells the page where it is and how to fix it."""

    shown: list[tuple[findings.Finding, str]]
    count: int


def check(
    submission: Submission,
    definition: Definition,
    new: bool,
    sheet: Sheet | None = None,
    stale: Sequence[StaleLink] = (),
) -> Checked:
    """With the `sheet` of a text view, each place has the number of its line."""
    problems = validated(submission, definition, new)
    worded = findings.worded(problems[:_MOST_SHOWN], submission.record, definition)
    unchecked = [*_unchecked(submission), *(_stale(link, submission) for link in stale)]
    spotted = [*unchecked, *((found, spot(found.problem, submission)) for found in worded)]
    shown = []
    for found, where in spotted[:_MOST_SHOWN]:
        if line := sheet and sheet.lines.get(where.get("key", where["tag"])):
            where["line"] = line
            parts = [_("Line %(number)s") % {"number": line}, found.place]
            found = dataclasses.replace(found, place=" · ".join(filter(None, parts)))
        shown.append((found if found.place else _as_a_line(found), json.dumps(where)))
    return Checked(shown, len(problems) + len(unchecked))


def validated(submission: Submission, definition: Definition, new: bool) -> list[Problem]:
    """A new record is not asked for the fields that saving adds."""
    created = formats.get(definition.format).provenance["created"]
    added = {"005", *(pattern["tag"] for pattern in created)} if new else set()
    found = validation.validate(submission.record, definition.format, definition.profile)
    return [
        problem
        for problem in worst_first(found)
        if not (problem.code == "missing_field" and problem.tag in added)
        and not _is_ours(problem)
        and _key(problem, submission) not in submission.unread
    ]


def _is_ours(problem: Problem) -> bool:
    """Whether it is in a part of the leader that saving sets, and the form does not take."""
    start = problem.place.start if problem.place and problem.tag == paths.LEADER else None
    return start is not None and start not in TYPED_IN_LEADER


def _key(problem: Problem, submission: Submission) -> str | None:
    at = problem.place.field if problem.place else None
    return None if at is None else submission.keys[at]


def _unchecked(submission: Submission) -> list[tuple[findings.Finding, dict[str, Any]]]:
    found = []
    nowhere = {"tag": "", "start": None, "end": None}
    for key, problem in submission.unread.items():
        at = submission.keys.index(key)
        joinable = (
            problem.code.startswith("line_without") and at and _takes_more(submission, at - 1)
        )
        fix = _("Join it to the line above") if joinable else ""
        finding = findings.Finding(problem, "", "", sentences.advice(problem), fix)
        found.append((finding, {**nowhere, "key": key, "unread": True}))
    for problem in submission.problems:
        if problem.code in _OF_THE_TYPING:
            tag = paths.LEADER if problem.code == "bad_leader" else ""
            finding = findings.Finding(
                problem, tag or _("Record"), "", sentences.advice(problem), ""
            )
            found.append((finding, {**nowhere, "tag": tag}))
    return found


def _stale(link: StaleLink, submission: Submission) -> tuple[findings.Finding, dict[str, Any]]:
    problem = link.problem
    finding = findings.Finding(
        problem, sentences.place(problem), "", link.advice, _("Remove the link")
    )
    return finding, {**spot(problem, submission), "stale": True}


def _takes_more(submission: Submission, at: int) -> bool:
    is_read = submission.keys[at] not in submission.unread
    return is_read and bool(submission.record.fields[at].subfields)


def _as_a_line(found: findings.Finding) -> findings.Finding:
    return dataclasses.replace(found, place=_("Line that cannot be read"))


def spot(problem: Problem, submission: Submission) -> dict[str, Any]:
    """A fix's `id` stays the same for as long as the same fix suits the same place."""
    place = problem.place or Place()
    found: dict[str, Any] = {"tag": problem.tag, "start": place.start, "end": place.end}
    if key := _key(problem, submission):
        found["key"] = key
        if place.subfield is not None:
            rows = submission.rows.get(key)
            found["row"] = rows[place.subfield] if rows else place.subfield
        elif place.indicator:
            found["indicator"] = place.indicator
        else:
            found["code"] = place.code
    if problem.fix:
        named = repr((problem.code, problem.fix, found)).encode()
        found["id"] = hashlib.blake2b(named, digest_size=8).hexdigest()
        replaces = problem.fix.action == "replace"
        value = _typed(validation.fixed(submission.record, problem), place) if replaces else None
        found["fix"] = {
            "action": problem.fix.action,
            "value": value if replaces else problem.fix.value,
        }
    return found


def _typed(record: Record, place: Place) -> str:
    """What the input at this place holds when the form shows this record."""
    if place.field is None:
        return record.leader
    field = record.fields[place.field]
    if place.subfield is not None:
        return visible.shown(field.subfields[place.subfield][1])
    if place.indicator:
        return shown_indicators(field.indicators, place.indicator)[place.indicator - 1]
    return visible.shown(field.data)
