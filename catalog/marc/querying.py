"""What somebody typed into the search box, as clauses that must all hold.

Any text can be read: whatever is not an operator is taken for words.

    nguyen du          words; the last may be unfinished
    "truyen kieu"      a phrase
    кобз*              a beginning
    -вірші             not this
    title:kieu  author:(nguyen du)  isbn:…  year:1960-1969  245a:kieu  6XX:kieu
    856u:*             anything there
"""

import dataclasses
import functools
import json
import re
from collections.abc import Iterator

from catalog.marc import concordance, folding
from catalog.resources import SCHEMAS

YEAR, NUMBER = "year", "number"

_MOST_CLAUSES = 32
_QUOTES = '"“”„«»「」『』'
_MINUS = re.compile(rf"\s*(-(?=[\w({_QUOTES}]))?")
# A name of one word or of two, as in `tác giả:`.
_NAMED = [re.compile(rf"({name})[:：](\s*)") for name in (r"[\w$]+", r"\w+ \w+")]
_BODY = re.compile(
    rf"[{_QUOTES}](?P<phrase>[^{_QUOTES}]*)(?P<closed>[{_QUOTES}]\*?)?"
    rf"|(?P<word>[^\s{_QUOTES}]*)"
)
# Each but the star.
OPERATOR = re.compile(rf"[:：(){_QUOTES}]|(?<!\w)-+")
_GROUP = re.compile(r"\(([^()]*)\)?")
_PLACE = re.compile("([0-9]{3})[$]?([a-z0-9]{0,12})|([0-9]{2})x()|([0-9])xx()")
_SPACED_NUMBER = re.compile(r"(?:[0-9][ -]?){9}(?:[0-9x]|(?:[0-9][ -]?){3}[0-9])(?!\S)", re.I)
_YEARS = re.compile(r"([0-9]{4})?(?:-|–|\.\.)([0-9]{4})?|([<>]=?)([0-9]{4})|([0-9]{1,4})\*?")
# What a Korean keyboard has sent while the next syllable is being typed.
_HALF_A_SYLLABLE = re.compile("(?<=[가-힣])[ㄱ-ㅣ]$|(?<=[가-힣] )[ㄱ-ㅣ]$")
_A_YEAR = re.compile("(?:1[5-9]|20)[0-9]{2}")
_QUOTE_IN_WORD = re.compile('(?<=[а-яА-Я])["”](?=[яюєїЯЮЄЇ])')
# What people type that no record need have: the operator of other catalogues, a number's label.
_NO_WORD = re.compile(r"(?<=\S )AND(?= \S)|\b(?i:is[bs]n)(?:-1[03]:?|: )?(?= ?[0-9]{4}| ?[0-9]+-)")
_LAST_YEAR = 9999


@dataclasses.dataclass(frozen=True, slots=True)
class Clause:
    """`scope` is one of `concordance.SCOPES`, YEAR, a tag or its beginning, or empty."""

    text: str
    scope: str = ""
    codes: str = ""
    is_phrase: bool = False
    is_prefix: bool = False
    is_excluded: bool = False
    # Where `text` stands in the query.
    start: int = 0

    @property
    def has_tag(self) -> bool:
        return self.scope.isdigit()

    @property
    def years(self) -> tuple[int, int] | None:
        """The first and the last of `1965`, `1960-1969`, `196*`, `1990-` or `>1990`."""
        if not (match := _YEARS.fullmatch(self.text.strip())):
            return None
        first, last, sign, bound, begun = match.groups(default="")
        if begun:
            return int(begun.ljust(4, "0")), int(begun.ljust(4, "9"))
        if sign:
            year, step = int(bound), 0 if "=" in sign else 1
            return (year + step, _LAST_YEAR) if ">" in sign else (0, year - step)
        low, high = sorted([int(first or 0), int(last or _LAST_YEAR)])
        return low, high


def parse(query: str) -> list[Clause]:
    found: list[Clause] = []
    at, query = 0, _tidied(query)
    while at < len(query) and len(found) < _MOST_CLAUSES:
        head, at = _head(query, at, opens=not found or bool(found[-1].scope))
        group = _GROUP.match(query, at) if head.scope or head.is_excluded else None
        if group and head.is_excluded:
            clauses, at = [_said(head, group[1], group.start(1))], group.end()
        elif group:
            clauses, at = list(_grouped(head, query, *group.span(1))), group.end()
        else:
            clause, at = _body(head, query, at, len(query))
            clauses = [clause]
        found += filter(_asks_anything, clauses)
    return found[:_MOST_CLAUSES]


def literal(text: str) -> str:
    """A query for just these words, whatever signs stand among them."""
    return " ".join(OPERATOR.sub(" ", text.replace("*", " ")).split()) + "."


def is_place(name: str) -> bool:
    """Whether it is a tag with any subfield codes, or a block such as 6XX."""
    return _PLACE.fullmatch(name.lower()) is not None


def _asks_anything(clause: Clause) -> bool:
    if clause.scope == YEAR or (clause.has_tag and clause.is_prefix):
        return bool(clause.text)
    return bool(concordance.terms_in(clause.text))


def _tidied(query: str) -> str:
    """Every character stays in its place, for `Clause.start`."""
    query = concordance.with_hyphens(_HALF_A_SYLLABLE.sub("", query))
    query = _QUOTE_IN_WORD.sub("'", query)
    return _NO_WORD.sub(lambda match: " " * len(match[0]), query)


def _head(query: str, at: int, opens: bool) -> tuple[Clause, int]:
    """A blank may follow the colon only where a title's own colon is unlikely to stand."""
    minus = _MINUS.match(query, at)
    assert minus
    start = minus.end()
    for named in filter(None, (pattern.match(query, start) for pattern in _NAMED)):
        scope, codes = _scope(folding.fold(named[1]), query[named.end() :], bool(named[2]))
        if scope and (opens or not named[2]):
            return Clause("", scope, codes, is_excluded=bool(minus[1])), named.end()
    # A year of death, as in a pasted `Smith, John, -1950`.
    is_date = query[:at].endswith(",") and query[start : start + 1].isdigit()
    return Clause("", is_excluded=bool(minus[1]) and not is_date), start


def _scope(name: str, rest: str, after_gap: bool) -> tuple[str, str]:
    """In `ICCS 2003:Papers` and `Việt Nam:đất nước` there is none."""
    if (place := _PLACE.fullmatch(name)) and not (after_gap or _A_YEAR.fullmatch(name)):
        tag, codes = (part for part in place.groups() if part is not None)
        return tag, codes
    scope = _scopes().get(name.replace(" ", ""), "")
    return "" if scope == YEAR and not re.match(r"\S*[0-9]", rest) else scope, ""


def _grouped(head: Clause, query: str, at: int, end: int) -> Iterator[Clause]:
    while at < end and (minus := _MINUS.match(query, at, end)):
        inner = dataclasses.replace(head, is_excluded=bool(minus[1]))
        clause, at = _body(inner, query, minus.end(), end)
        yield clause


def _body(head: Clause, query: str, at: int, end: int) -> tuple[Clause, int]:
    number = _SPACED_NUMBER.match(query, at, end) if head.scope != YEAR else None
    match = _BODY.match(query, at, end)
    assert match
    if not number and match["phrase"] is not None:
        clause = _said(head, match["phrase"], at + 1, is_last=not match["closed"])
        starred = clause.is_prefix or "*" in (match["closed"] or "")
        return dataclasses.replace(clause, is_phrase=True, is_prefix=starred), match.end()
    stop = (number or match).end()
    return _said(head, query[at:stop], at, is_last=not query[stop:].strip()), stop


def _said(head: Clause, text: str, start: int, is_last: bool = False) -> Clause:
    folded = folding.fold(text)
    unfinished = is_last and not head.is_excluded and folded[-2:].isalnum() and len(folded) > 1
    is_prefix = unfinished or text.rstrip().endswith("*")
    return dataclasses.replace(head, text=text, start=start, is_prefix=is_prefix)


@functools.cache
def _scopes() -> dict[str, str]:
    listed = json.loads((SCHEMAS / "filing" / "scopes.json").read_bytes())
    return {folding.fold(name): scope for scope, names in listed.items() for name in names}
