"""How many records of a selection have each value of each facet, in one pass."""

import collections

from catalog.marc import listing
from catalog.models import Record
from catalog.search import results
from catalog.search.selection import Selection

_COLUMNS = ("pk", "facets", "format", "year", "origin")
_GROUPED = """
    SELECT facets, each.format, state, each.year, origin, count(*)
    FROM ({}) AS each (id, facets, format, year, origin)
        LEFT JOIN catalog_record AS ruled ON ruled.id = each.id AND state <> 'unreviewed'
    GROUP BY GROUPING SETS ((facets, each.format, state), (each.year), (origin))
"""

Counts = dict[str, collections.Counter[str]]


def counted(selection: Selection) -> Counts:
    """By the name of the facet's parameter in the URL, and then by its value."""
    found: Counts = collections.defaultdict(collections.Counter)
    rows = results.asked_of(selection, _GROUPED, selection.entries().values_list(*_COLUMNS))
    for facets, format, state, year, origin, size in rows:
        values = [("format", format), ("year", year), ("origin", origin)]
        if format:
            values += [*listing.facets_in(facets), ("review", state or Record.State.UNREVIEWED)]
        for name, value in values:
            if value:
                found[name][str(value)] += size
    return found
