"""What ranks, sorts and groups a record in a list of results."""

import re
from collections.abc import Iterable, Iterator

from catalog.marc import concordance, filing, formats, hanja, indexing, pairing, paths
from catalog.marc.problem import Problem
from catalog.marc.record import Field, Record

_LONGEST_TITLE = 60
_LONGEST_TITLES = 4000
_MOST_LANGUAGES = 12
_FACET = re.compile(r"\[(\w+)=(.*?)\]")
_LANGUAGES = re.compile("(?:[a-z]{3})+")


def titles(record: Record, format: str) -> list[list[str]]:
    """The title's subfields as they stand and then as they file, and so in each other script."""
    found = []
    for path, field in _fields(record, format, "title"):
        for form in (field, filing.filed(field, format)):
            found.append([value for _, value in path.subfields(form)])
    return found


def whole(title: str) -> str:
    """A term for the title as a whole, whatever its accents, spacing and punctuation."""
    return "=" + "".join(concordance.tokens(title))[:_LONGEST_TITLE]


def title_terms(forms: list[list[str]]) -> set[str]:
    texts = {" ".join(part)[:_LONGEST_TITLES] for form in forms[:20] for part in (form[:1], form)}
    wholes = {whole(each) for text in texts for each in (text, filing.as_filed(text))}
    return indexing.text_terms("\n".join(texts)).union(wholes, *map(hanja.in_hangul, wholes))


def title_key(forms: list[list[str]], format: str) -> str:
    """By the title proper, and then by the rest. A shelf mark stands for one, but is none."""
    has_titles = formats.get(format).paths.keys() & {"title_proper", "heading"}
    proper, *rest = forms[1] if forms and has_titles else [""]
    key = filing.key(proper)
    return f"{key}\x01\x01{filing.key(' '.join(rest))[:_LONGEST_TITLE]}" if key else ""


def author_key(record: Record, format: str) -> str:
    for path, field in _fields(record, format, "author"):
        name = " ".join(value for _, value in path.subfields(field))
        return filing.key(name, of_person=field.tag[1:2] == "0")
    return ""


def facets(record: Record, format: str, problems: Iterable[Problem], batches: Iterable[int]) -> str:
    """Those with few values, in one text, which is counted sooner than a list."""
    mapping = formats.get(format)
    kinds = (kind for signs, kind in mapping.kinds if re.match(signs, record.leader[6:8]))
    stated = paths.values(record, mapping.paths.get("language", ""))
    # Older records run several codes together.
    runs = [codes for text in stated if _LANGUAGES.fullmatch(codes := text.strip().lower())]
    languages = dict.fromkeys(run[at : at + 3] for run in runs for at in range(0, len(run), 3))
    severities = {str(problem.severity) for problem in problems} - {"note"}
    found = [
        facet("material", next(kinds, "other")),
        *(facet("language", code) for code in list(languages)[:_MOST_LANGUAGES]),
        *(facet("problem", severity) for severity in sorted(severities) or ["none"]),
        *(facet("batch", str(number)) for number in sorted(batches)),
    ]
    return "".join(found)


def facet(name: str, value: str) -> str:
    return f"[{name}={value}]"


def facets_in(text: str) -> list[tuple[str, str]]:
    return _FACET.findall(text)


def _fields(record: Record, format: str, key: str) -> Iterator[tuple[paths.Path, Field]]:
    for source in pairing.in_each_script(record, format):
        for path in paths.parse(formats.get(format).paths[key]):
            yield from ((path, field) for field in path.fields(source) if path.subfields(field))
