"""Template tags, loaded as `authorities`."""

from typing import Any

from django import template

from catalog import marc
from catalog.authorities import conditions, presenting, updating, uses
from catalog.authorities.lookup import State
from catalog.marc import headings
from catalog.marc.headings import authority
from catalog.models import Record

register = template.Library()

register.simple_tag(presenting.of_record, name="headings_of")
register.filter("kind_name", presenting.kind_name)


@register.filter
def state_name(state: State) -> str:
    return str(presenting.STATES[state])


@register.simple_tag
def use_of(record: Record, content: marc.Record) -> dict[str, Any] | None:
    """For an authority that counts: how many records are linked, lag, and could be linked."""
    counts = not (record.is_deleted or record.state == Record.State.REJECTED)
    if not (
        counts and headings.is_authority(record.format) and authority.of(content, record.format)
    ):
        return None
    others = uses.within().exclude(record=record).values("record").distinct()
    return {
        "linked": others.filter(conditions.cites(record.pk)).count(),
        "lagging": updating.lagging(record.pk),
        "unlinked": others.filter(conditions.leads_to(record.pk)).count(),
    }
