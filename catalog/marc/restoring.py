"""Put one field of an earlier version back into a later one."""

import itertools
from collections.abc import Sequence

from catalog.marc import comparing, pairing
from catalog.marc.record import Field


def put_back(versions: Sequence[Sequence[Field]], at: int, format: str) -> list[Field]:
    """The last version's fields with field `at` of the first one as it was then.

    The field is followed through each version, lest a later field of its tag be taken for it.
    If it was one of a linked pair, the other names it again.
    """
    places = {index: index for index in range(len(versions[0]))}
    for old, new in itertools.pairwise(versions):
        pairs = comparing.aligned(old, new)
        places = {first: pairs[last] for first, last in places.items() if last in pairs}
    then, fields = list(versions[0]), list(versions[-1])
    former = pairing.pairs(then, format) | pairing.pairs(fields, format)
    for pair in pairing.partners(then, format).items():
        for other in (set(pair) - {at}) & set(places) if at in pair else ():
            link = then[other].first(pairing.CODE)
            fields[places[other]] = pairing.with_link(fields[places[other]], link)
    if at in places:
        fields[places[at]] = then[at]
    elif fields.count(then[at]) < then.count(then[at]):
        fields.insert(_place_for(at, then[at].tag, fields, places), then[at])
    return pairing.repaired(fields, format, former)


def _place_for(at: int, tag: str, fields: list[Field], places: dict[int, int]) -> int:
    """After the field that it followed, and after any newer ones there with a lower tag."""
    place = next((places[index] for index in range(at, -1, -1) if index in places), -1) + 1
    while place < len(fields) and fields[place].tag < tag and place not in places.values():
        place += 1
    return place
