"""Names of formats, roles and countries in the reader's language."""

import zoneinfo

from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from catalog.marc import avram, codelists, definitions, filing, formats
from catalog.models import Profile

ROLES = {
    "original": _("Original cataloguing"),
    "transcribing": _("Transcribing"),
    "modifying": _("Modifying"),
    "issuing": _("Issuing"),
}

KINDS = {
    "book": _("Book"),
    "serial": _("Serial"),
    "article": _("Article"),
    "thesis": _("Thesis"),
    "map": _("Map"),
    "score": _("Score"),
    "video": _("Video"),
    "electronic": _("Electronic resource"),
    "manuscript": _("Manuscript"),
    "person": _("Person"),
    "body": _("Corporate body"),
    "subject": _("Subject"),
    "holdings": _("Holdings"),
}

_OTHER_KINDS = {"AUTHORITY": _("Authority record"), "HOLDINGS": KINDS["holdings"]}

OFFERS = {
    "dates": _("Dates"),
    "language": _("Language"),
    "place": _("Place of publication"),
    "script": _("Script of the title"),
}

# UNIMARC's codes for an unknown country and for several.
_NOT_COUNTRIES = ("XX", "ZZ")

SEVERITIES = {"error": _("Error"), "warning": _("Warning"), "note": _("Note")}


def language() -> str:
    return (get_language() or "en")[:2]


def definition(format: str) -> definitions.Definition:
    """With the library's profile of this format laid over it."""
    return definitions.load(format, language(), Profile.current().get(format))


def format_title(format: str) -> str:
    return avram.title(format, language())


def short_format_title(format: str) -> str:
    """`MARC 21`, with what the record is unless it is bibliographic."""
    family, _dash, kind = format.upper().replace("MARC21", "MARC 21").partition("-")
    return f"{family} · {_OTHER_KINDS[kind]}" if kind in _OTHER_KINDS else family


def all_formats() -> list[tuple[str, str]]:
    return [(name, format_title(name)) for name in formats.known()]


def creatable_formats() -> list[tuple[str, str]]:
    return [(name, format_title(name)) for name in formats.creatable()]


def kinds(format: str) -> list[tuple[str, str]]:
    """The format's templates. One that was added to `schemas/` goes by its key."""
    return [(kind, str(KINDS.get(kind, kind))) for kind in formats.get(format).templates]


def countries() -> list[tuple[str, str]]:
    listed = codelists.load("iso-countries", language()).codes.items()
    found = [pair for pair in listed if pair[0] not in _NOT_COUNTRIES]
    return sorted(found, key=lambda pair: filing.key(pair[1]))


def time_zones() -> list[tuple[str, str]]:
    zones = [zone for zone in zoneinfo.available_timezones() if "/" in zone and zone[:4] != "Etc/"]
    return [(zone, zone.replace("_", " ")) for zone in ["UTC", *sorted(zones)]]
