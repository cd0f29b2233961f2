"""What the editor shows beside the record: its card, its problems, offers and likely duplicates."""

import dataclasses
from typing import Any

from catalog.editor import checking, duplicates, retyped
from catalog.editor.origin import Origin
from catalog.editor.sheet import Sheet
from catalog.editor.submission import Submission
from catalog.links import related
from catalog.marc import Problem, isbd, offers
from catalog.marc.problem import Fix
from catalog.ui import findings, names, sentences


@dataclasses.dataclass(frozen=True, slots=True)
class Offered:
    offer: offers.Offer
    name: str
    place: str
    meaning: str


def context(origin: Origin, sheet: Sheet, submission: Submission) -> dict[str, Any]:
    stale = retyped.stale_links(submission.record, origin.content, origin.format)
    return {
        "card": isbd.card(submission.record, origin.definition),
        "punctuates": isbd.punctuates(origin.format),
        "checked": checking.check(submission, origin.definition, origin.is_new, sheet, stale),
        "offers": [
            _worded(offer, sheet, origin) for offer in offers.offered(sheet.record, origin.format)
        ],
        "duplicates": duplicates.likely(submission.record, origin),
        "links": related.named_in(submission.record, origin.format, origin.record_id),
    }


def as_problem(offer: offers.Offer) -> Problem:
    """Taking an offer is making a fix at its place."""
    return Problem(
        offer.kind, "note", offer.tag, place=offer.place, fix=Fix("replace", offer.value)
    )


def _worded(offer: offers.Offer, sheet: Sheet, origin: Origin) -> Offered:
    problem = as_problem(offer)
    _, values = findings.element(problem, sheet.record, origin.definition)
    meaning = values.meaning(offer.value.strip()) if values else ""
    return Offered(offer, str(names.OFFERS[offer.kind]), sentences.place(problem), meaning)
