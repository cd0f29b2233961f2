"""The rows for a version's links."""

import re
from collections.abc import Sequence

from catalog.marc import linking, linkrules
from catalog.models import Anchor, Link
from catalog.store.bulk import copy
from catalog.store.version import Version

_DIGITS = re.compile("[0-9]+")
_YEAR = re.compile("(?<![0-9])(?:1[5-9]|20)[0-9]{2}(?![0-9])")
_LONGEST_TEXT = 300


def clear(record_ids: Sequence[int]) -> None:
    for model in (Link, Anchor):
        model.objects.filter(record_id__in=record_ids).delete()


def insert(versions: Sequence[Version]) -> None:
    anchors: list[tuple[object, ...]] = []
    links: list[tuple[object, ...]] = []
    for version in versions:
        rules = linkrules.get(version.format)
        if not rules.relations:
            continue
        own = linking.anchors(version.content, version.format)
        if rules.elements:
            anchors += [(version.record_id, *anchor) for anchor in own]
        for found in linking.references(version.content, version.format):
            if found.numbers:
                links.append((version.record_id, *_columns(found), linking.sources(own)))
    if anchors:
        copy(Anchor, "record_id owner value is_own is_stated", anchors)
    if links:
        copy(Link, "record_id relation owners numbers title part order sources", links)


def _columns(found: linking.Reference) -> tuple[object, ...]:
    owners, values = map(list, zip(*found.numbers, strict=True))
    part = found.part[:_LONGEST_TEXT]
    return found.relation, owners, values, found.title[:_LONGEST_TEXT], part, _order(part)


def _order(part: str) -> str:
    """By year, wherever that stands, and then by the numbers, whatever their captions."""
    numbers = [*_YEAR.findall(part)[:1], *_DIGITS.findall(part)]
    return " ".join(digits.zfill(8) for digits in numbers)
