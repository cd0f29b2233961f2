"""Fill a linking field of the sheet from a record of the catalogue."""

from django.http import Http404

from catalog import marc
from catalog.editor.origin import Origin
from catalog.editor.sheet import Sheet
from catalog.links import hosts
from catalog.marc import citing, identifiers, linkrules
from catalog.models import Record
from catalog.ui import pages


def link(sheet: Sheet, origin: Origin, at: int, host_id: int) -> int:
    """Gives the index that the field has afterwards."""
    return _link(sheet, origin, at, _host(host_id))


def begin_in(sheet: Sheet, origin: Origin, host_id: int) -> None:
    """A new article or holdings record starts with its link, if its template has the field."""
    host = _host(host_id)
    is_serial = identifiers.is_serial(host[1])
    at = citing.host_field(sheet.record.fields, origin.format, is_serial)
    if at is not None:
        _link(sheet, origin, at, host)


def _host(host_id: int) -> tuple[Record, marc.Record]:
    host = pages.record_or_404(host_id)
    if host[0].format not in linkrules.linkable():
        raise Http404
    return host


def _link(sheet: Sheet, origin: Origin, at: int, host: tuple[Record, marc.Record]) -> int:
    key, content = sheet.keys[at], sheet.record
    content.fields[at], owner = hosts.linked(content, at, origin.definition, host, origin.record_id)
    for index in reversed(hosts.outdated(content, origin.format, host[0])):
        sheet.remove(index)
    if owner and owner not in content.fields:
        sheet.insert(owner)
    return sheet.keys.index(key)
