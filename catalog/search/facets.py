"""Facets in the reader's language: what a selection can be narrowed by, and has been."""

import collections
import dataclasses
from collections.abc import Callable, Iterable, Iterator, Mapping

from django.utils.translation import gettext_lazy as _

from catalog.marc import codelists, formats
from catalog.models import Agency, Batch, Record
from catalog.search import counting
from catalog.search.selection import Selection
from catalog.store import register
from catalog.ui import names

_SHOWN, _MOST = 5, 20

_TITLES = {
    "material": _("Material"),
    "language": _("Language"),
    "year": _("Year"),
    "format": _("Format"),
    "origin": _("Original agency"),
    "review": _("Review state"),
    "problem": _("Problems"),
    "batch": _("Batch"),
}
_MATERIALS = {
    **names.KINDS,
    "sound": _("Sound recording"),
    "picture": _("Picture"),
    "authority": _("Authority record"),
    "other": _("Other material"),
}
_PROBLEMS = {"error": _("With errors"), "warning": _("With warnings"), "none": _("No problems")}


@dataclasses.dataclass(frozen=True, slots=True)
class Option:
    """Following it leads to `selection`: without this value if it is chosen, else with it."""

    label: str
    selection: Selection
    count: int = 0
    is_chosen: bool = False


@dataclasses.dataclass(frozen=True, slots=True)
class Facet:
    name: str
    title: str
    options: list[Option]
    more: list[Option]


def offered(selection: Selection) -> Iterator[Facet]:
    counts = counting.counted(selection)
    counts["year"] = _spans(counts["year"])
    counts["origin"] = _by_agency(counts["origin"])
    for name, title in _TITLES.items():
        latest_first = name in ("year", "batch")
        pairs = sorted(counts[name].items(), key=_latest if latest_first else _commonest)[:_MOST]
        labels, chosen = _labels(name, [value for value, _ in pairs]), _value(selection, name)
        options = [
            Option(labels[v], _with(selection, name, "" if v == chosen else v), count, v == chosen)
            for v, count in pairs
        ]
        if options:
            yield Facet(name, str(title), options[:_SHOWN], options[_SHOWN:])


def chosen(selection: Selection) -> Iterator[Option]:
    for name, title in _TITLES.items():
        if value := _value(selection, name):
            label = _labels(name, [value])[value]
            yield Option(f"{title}: {label}", _with(selection, name, ""), is_chosen=True)


def _value(selection: Selection, name: str) -> str:
    return str(selection.parameters.get(name, ""))


def _with(selection: Selection, name: str, value: str) -> Selection:
    if name == "format":
        return selection.but(formats=(value,) if value else ())
    if name == "batch":
        return selection.but(batch=int(value) if value else None)
    return selection.but(**{name: value})


def _commonest(pair: tuple[str, int]) -> tuple[int, str]:
    return -pair[1], pair[0]


def _latest(pair: tuple[str, int]) -> tuple[int, str]:
    return -int(pair[0].partition("-")[0]), ""


def _spans(years: Mapping[str, int]) -> collections.Counter[str]:
    """Decades, or years if there are no more of those than one decade has."""
    found = collections.Counter[str]()
    for year, count in years.items():
        found[year if len(years) <= 10 else f"{year[:3]}0-{year[:3]}9"] += count
    return found


def _by_agency(keys: Mapping[str, int]) -> collections.Counter[str]:
    """An agency's other codes count as its own."""
    found, aliases = collections.Counter[str](), Agency.objects.filter(alias_of__isnull=False)
    own = dict(aliases.values_list("key", "alias_of__key"))
    for key, count in keys.items():
        found[own.get(key, key)] += count
    return found


def _labels(name: str, values: list[str]) -> dict[str, str]:
    label = _namer(name, values)
    return {value: str(label(value) or value) for value in values}


def _namer(name: str, values: Iterable[str]) -> Callable[[str], object]:
    if name == "language":
        return codelists.load("marc-languages", names.language()).meaning
    if name == "format":
        return lambda value: value in formats.known() and names.format_title(value)
    if name == "origin":
        return {
            code: agency.name or agency.code for code, agency in register.entries(values).items()
        }.get
    if name == "batch":
        batches = Batch.objects.only("kind").filter(pk__in=list(map(int, values)))
        return {str(batch.pk): batch.name for batch in batches}.get
    if name == "year":
        return lambda value: value.replace("-", "–")
    worded: dict[str, Mapping[str, object]] = {
        "material": _MATERIALS,
        "problem": _PROBLEMS,
        "review": dict(Record.State.choices),
    }
    return worded[name].get
