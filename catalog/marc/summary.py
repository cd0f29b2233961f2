"""The title, author and year by which a record is listed."""

import dataclasses
import re

from catalog.marc import formats, paths
from catalog.marc.record import Record

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f]")
_YEAR = re.compile("(?<![0-9])(1[0-9]|20)[0-9]{2}(?![0-9])")
_MARKS = "/:;=,"


@dataclasses.dataclass(frozen=True, slots=True)
class Summary:
    title: str
    title_proper: str
    author: str
    year: int | None


def summarise(record: Record, format: str) -> Summary:
    mapping = formats.get(format)
    title = next(paths.groups(record, mapping.paths["title"]), [])
    author = next(paths.groups(record, mapping.paths["author"]), [])
    years = filter(None, map(_YEAR.search, paths.values(record, mapping.paths["year"])))
    return Summary(
        title=_join(title, mapping.title_punctuation),
        title_proper=_join(title[:1], {}),
        author=_join(author, {}),
        year=next((int(match[0]) for match in years), None),
    )


def _join(subfields: list[tuple[str, str]], punctuation: dict[str, str]) -> str:
    text = ""
    for code, value in subfields:
        if value := " ".join(_CONTROLS.sub(_blank_or_nothing, value).split()):
            if text:
                text += " " if text[-1] in _MARKS + "." else punctuation.get(code, " ")
            text += value
    return text.rstrip(_MARKS + " ")


def _blank_or_nothing(match: re.Match[str]) -> str:
    return " " if match[0] in "\t\r\n" else ""
