"""Template tags, loaded as `links`."""

from typing import Any

from django import template

from catalog import marc
from catalog.links import related
from catalog.marc import identifiers, linkrules
from catalog.models import Record

register = template.Library()

_SHOWN = 5


@register.simple_tag
def links_of(record: Record, content: marc.Record) -> dict[str, Any]:
    """The first few of each group, and what can be started from the record."""
    groups = [(group, group.entries[:_SHOWN]) for group in related.both_ways(record, content)]
    related.with_records([entry for _, shown in groups for entry in shown])
    is_host = record.format in linkrules.linkable() and not record.is_deleted
    hosts = (entry for group, shown in groups if group.relation == "host" for entry in shown)
    sure = (e.record for e in hosts if e.record and not e.doubt and not e.record.is_deleted)
    return {
        "host": next(sure, None) if identifiers.is_part(content) else None,
        "groups": groups,
        "takes_articles": is_host and not identifiers.is_part(content),
        "holdings_format": linkrules.for_holdings() if is_host else "",
    }
