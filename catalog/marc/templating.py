"""Fields and records made from the patterns in `schemas/mappings`."""

import dataclasses
import datetime
from collections.abc import Mapping
from typing import Any

from catalog.marc import formats
from catalog.marc.record import Field, Record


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


def blank_record(format: str, agency: Agency, now: datetime.datetime) -> Record:
    """A book with its coded data filled in and the usual subfields empty."""
    template = formats.get(format).template
    if template is None:
        raise LookupError(f"{format} has no template")
    values = placeholders(agency, now)
    return Record(template["leader"], [filled(field, values) for field in template["fields"]])
