"""How many records of a selection have each value of each facet, in one pass."""

import collections

from catalog.marc import listing
from catalog.search import results
from catalog.search.selection import Selection

_COLUMNS = ("facets", "record__format", "record__state", "record__year")
_GROUPED = """
    SELECT facets, format, state, year, count(*) FROM ({}) AS each (facets, format, state, year)
    GROUP BY GROUPING SETS ((facets, format, state), (year))
"""

Counts = dict[str, collections.Counter[str]]


def counted(selection: Selection) -> Counts:
    """By the name of the facet's parameter in the URL, and then by its value."""
    found: Counts = collections.defaultdict(collections.Counter)
    rows = results.asked_of(selection, _GROUPED, selection.entries().values_list(*_COLUMNS))
    for facets, format, state, year, size in rows:
        if format:
            for name, value in [*listing.facets_in(facets), ("format", format), ("review", state)]:
                found[name][value] += size
        elif year is not None:
            found["year"][str(year)] += size
    return found
