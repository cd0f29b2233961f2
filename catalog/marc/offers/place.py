"""The country, or the part of one, in which the item was published."""

import re

from catalog.marc import codelists
from catalog.marc.avram import Json
from catalog.marc.offers import gazetteer
from catalog.marc.offers.offer import Offer, slot_at, typed
from catalog.marc.record import Record

_UNKNOWN = ("", "xx")
_SEPARATOR = re.compile(r";\s*(?=\S)")


def offer(record: Record, rule: Json) -> Offer | None:
    slot = slot_at(record, rule["target"])
    if not slot:
        return None
    code_list = rule["code_list"]
    countries = gazetteer.countries(code_list)
    if listed := [code for code in typed(record, rule["listed"]) if code not in _UNKNOWN]:
        source = listed[0]
        code = source if source in codelists.load(code_list, "en") else ""
    else:
        source = next((found[0] for path in rule["places"] if (found := typed(record, path))), "")
        code = gazetteer.code_in(code_list, gazetteer.find(source))
    if not code or code in typed(record, rule["target"]):
        return None
    if slot.code.lower() not in _UNKNOWN:
        # A former country, or `various places`, has no entry and is the cataloguer's choice.
        held = countries.get(slot.code)
        if not held or held == countries.get(code):
            return None
        named = [countries.get(other) for other in listed] or _named(record, rule)
        if held in named or None in named:
            return None
    return slot.offer("place", code, source, code_list)


def _named(record: Record, rule: Json) -> list[str | None]:
    """The country of every place in the description; None for one that is not in the table."""
    statements = typed(record, ":".join([*rule["places"], rule["also"]]))
    places = (gazetteer.find(name) for text in statements for name in _SEPARATOR.split(text))
    return [codes[-1] if codes else None for codes in places]
