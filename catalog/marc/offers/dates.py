"""The type of date and its two years."""

import re

from catalog.marc.avram import Json
from catalog.marc.offers import years
from catalog.marc.offers.offer import EMPTY, Offer, slot_at, typed
from catalog.marc.record import Record

_UNKNOWN = EMPTY + "u0?"
_NOT_A_DIGIT = re.compile("[^0-9]")
_OPEN = "9999"


def offer(record: Record, rule: Json) -> Offer | None:
    slot = slot_at(record, rule["target"])
    if not slot:
        return None
    level = rule["levels"].get(record.leader[7:8], "monograph")
    dating, source = _described(record, rule, level)
    if not dating:
        return None
    shapes = rule["values"].get(level) or rule["values"]["monograph"]
    if dating.shape not in shapes:
        return None
    value = shapes[dating.shape].format(
        first=dating.first.replace("u", rule["unknown_digit"]),
        last=dating.last.replace("u", rule["unknown_digit"]),
        earliest=years.earliest(dating.first),
        latest=years.latest(dating.last or dating.first),
    )
    if _is_unknown(slot.held, value, rule) or (
        # A serial's years are those of its numbering, which need not be the imprint's.
        level != "continuing" and _contradicts(slot.held, dating, record, rule)
    ):
        return slot.offer("dates", value, source)
    return None


def _described(record: Record, rule: Json, level: str) -> tuple[years.Dating | None, str]:
    rights = " ".join(typed(record, rule["copyright"]))
    for path in rule["statements"]:
        statement = " ".join(typed(record, path))
        if any(map(str.isdigit, statement)):
            return years.read(statement, rights), f"{statement} {rights}"
    if level == "part":
        for citation in typed(record, rule["host"]):
            if dating := years.of_host(citation):
                return dating, citation
    return years.read(rights) if rights else None, rights


def _is_unknown(held: str, value: str, rule: Json) -> bool:
    """Whether the value would add to what is held, and take nothing from it."""
    kind, first, last = held[0], held[1:5], held[5:]
    if kind in rule["dateless"] or (last.strip(_UNKNOWN) and last not in (_OPEN, value[5:])):
        return False
    if first == _OPEN or not first.strip(_UNKNOWN):
        return True
    return kind in EMPTY + rule["unknown"] and first == value[1:5]


def _contradicts(held: str, dating: years.Dating, record: Record, rule: Json) -> bool:
    if held[0] not in EMPTY + rule["unknown"] + rule["plain"]:
        return False
    coded = _NOT_A_DIGIT.sub("u", held[1:5])
    elsewhere = ":".join([*rule["statements"], rule["copyright"], rule["host"], rule["also"]])
    spans = [(year, year) for text in typed(record, elsewhere) for year in years.mentioned(text)]
    spans.append((dating.first, dating.last or dating.first))
    return not any(
        years.earliest(first) <= years.latest(coded) and years.earliest(coded) <= years.latest(last)
        for first, last in spans
    )
