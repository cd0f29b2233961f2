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
    if listed := [code for code in typed(record, rule["listed"]) if code not in _UNKNOWN]:
        source = listed[0]
        code = source if source in codelists.load(code_list, "en") else ""
    else:
        source = next((found[0] for path in rule["places"] if (found := typed(record, path))), "")
        code = gazetteer.code_in(code_list, gazetteer.find(source))
    if not code or code in typed(record, rule["target"]):
        return None
    if slot.code.lower() in _UNKNOWN or _contradicts(slot.code, listed, record, rule):
        return slot.offer("place", code, source, code_list)
    return None


def _contradicts(held: str, listed: list[str], record: Record, rule: Json) -> bool:
    """Whether every place that the record names is known to lie elsewhere."""
    countries = gazetteer.countries(rule["code_list"])
    country = countries.get(held)
    if not country:
        # A former country, or `various places`, has no entry and is the cataloguer's choice.
        return False

    def is_elsewhere(codes: gazetteer.Codes) -> bool:
        if not codes or held in codes:
            return False
        in_a_province = len(codes) > 2
        return codes[-1] != country or (in_a_province and country in rule.get("by_province", ()))

    if listed:
        return all(countries.get(code, country) != country for code in listed)
    statements = typed(record, ":".join([*rule["places"], rule["also"]]))
    names = (name for text in statements for name in _SEPARATOR.split(text))
    return all(is_elsewhere(gazetteer.find(name)) for name in names)
