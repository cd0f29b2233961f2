"""Fields and records made from the patterns in `schemas/mappings` and `schemas/templates`."""

import dataclasses
import datetime
from collections.abc import Iterator, Mapping
from typing import Any

from catalog.marc import formats, paths
from catalog.marc.record import Field, Record

_DAYS = {"yymmdd": "%y%m%d", "yyyymmdd": "%Y%m%d"}


@dataclasses.dataclass(frozen=True, slots=True)
class Agency:
    """The cataloguing library. `language` is a MARC code; an empty `code` means not set up yet."""

    code: str = ""
    country: str = ""
    language: str = "und"


def placeholders(agency: Agency, now: datetime.datetime) -> dict[str, str]:
    return {
        "agency": agency.code,
        "country": agency.country,
        "language": agency.language,
        "date": f"{now:%Y%m%d}",
        "short_date": f"{now:%y%m%d}",
    }


def filled(pattern: Mapping[str, Any], values: Mapping[str, str]) -> Field:
    field = Field.from_dict(pattern)
    field.data = field.data.format_map(values)
    field.subfields = [(code, value.format_map(values)) for code, value in field.subfields]
    return field


def template(format: str, kind: str = "") -> dict[str, Any]:
    """The format's template of this kind, or its first."""
    templates = formats.get(format).templates
    found = templates.get(kind or next(iter(templates), ""))
    if found is None:
        raise LookupError(f"{format} has no template {kind}".rstrip())
    return found


def blank_record(format: str, agency: Agency, now: datetime.datetime, kind: str = "") -> Record:
    """A record of this kind with its coded data filled in and the usual subfields empty."""
    found, values = template(format, kind), placeholders(agency, now)
    return Record(found["leader"], [filled(field, values) for field in found["fields"]])


def dates_entered(format: str, now: datetime.datetime) -> Iterator[tuple[paths.Path, str]]:
    """Where coded data begins with the date entered on file, and today as it is written there."""
    for expression, kind in formats.get(format).dates.items():
        [path] = paths.parse(expression)
        if kind in _DAYS and path.positions.start == 0:
            yield path, now.strftime(_DAYS[kind])
