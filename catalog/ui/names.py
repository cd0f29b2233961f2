"""Names of formats, roles and countries in the reader's language."""

import zoneinfo

import babel
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from catalog.marc import definitions, folding, formats

ROLES = {
    "original": _("Original cataloguing"),
    "transcribing": _("Transcribing"),
    "modifying": _("Modifying"),
    "issuing": _("Issuing"),
}

# CLDR lists these regions and codes beside the countries of ISO 3166-1.
_NOT_COUNTRIES = {
    "AC",
    "CP",
    "CQ",
    "DG",
    "EA",
    "EU",
    "EZ",
    "IC",
    "QO",
    "TA",
    "UN",
    "XA",
    "XB",
    "ZZ",
}


def language() -> str:
    return (get_language() or "en")[:2]


def definition(format: str) -> definitions.Definition:
    return definitions.load(format, language())


def creatable_formats() -> list[tuple[str, str]]:
    return [(name, definition(name).title) for name in formats.creatable()]


def countries() -> list[tuple[str, str]]:
    territories = babel.Locale(language()).territories.items()
    found = [pair for pair in territories if pair[0].isalpha() and pair[0] not in _NOT_COUNTRIES]
    return sorted(found, key=lambda pair: folding.fold(pair[1]).translate(_UKRAINIAN_ORDER))


# Unicode puts these letters after я.
_UKRAINIAN_ORDER = {ord("є"): "е\uffff", ord("і"): "и\uffff"}


def time_zones() -> list[tuple[str, str]]:
    zones = [zone for zone in zoneinfo.available_timezones() if "/" in zone and zone[:4] != "Etc/"]
    return [(zone, zone.replace("_", " ")) for zone in ["UTC", *sorted(zones)]]
