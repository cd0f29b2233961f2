"""Coded values that follow from a record's description, for the cataloguer to take or leave.

The record may be half typed. What cannot be read, or can be read in two ways, gives no offer.
A value is offered where the coded one is unknown or plainly contradicts the description.
"""

from catalog.marc.offers import dates, language, place, rules
from catalog.marc.offers.offer import Offer
from catalog.marc.record import Record

__all__ = ["Offer", "offered"]

_KINDS = {
    "dates": dates.offer,
    "place": place.offer,
    "language": language.offer,
    "script": language.script_offer,
}


def offered(record: Record, format: str) -> list[Offer]:
    found = (_KINDS[kind](record, rule) for kind, rule in rules.of(format).items())
    return [offer for offer in found if offer]
