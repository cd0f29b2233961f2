"""Clauses as PostgreSQL's tsquery, over the terms of `marc.concordance`.

Terms hold only letters and digits, so none can be taken for an operator.
"""

import itertools
from collections.abc import Iterable
from typing import Any

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import BooleanField, F, Func, Q, QuerySet, Value

from catalog.marc import concordance, folding, hanja, querying
from catalog.marc.indexing import MOST_QUERY_TERMS
from catalog.marc.querying import Clause
from catalog.models import SearchEntry


class Matches(Func):
    """A cast, unlike to_tsquery, leaves the terms as they are."""

    template = "(%(expressions)s::tsquery)"
    arg_joiner = " @@ "
    output_field = BooleanField()

    def __init__(self, column: str, tsquery: str) -> None:
        super().__init__(F(column), Value(tsquery))


class Finds(Matches):
    """Through the index, however common the terms are.

    Told of a common word, the planner would sooner read every entry's terms, which lie outside
    their rows and take ten times as long. It cannot look into a subquery.
    """

    template = "(%(expressions)s::tsquery))"
    arg_joiner = " @@ (SELECT "


def entries(*tsqueries: str) -> QuerySet[SearchEntry]:
    """Those that any of these finds."""
    return SearchEntry.objects.filter(Q(*(Finds("terms", t) for t in tsqueries), _connector=Q.OR))


def found_by(*tsqueries: str) -> Func:
    return among(entries(*tsqueries).values("record"))


def among(record_ids: QuerySet[Any, Any]) -> Func:
    """For rows with a record's id. The ids come first, or a LIMIT would tempt the planner again."""
    ids = ArraySubquery(record_ids)
    return Func(
        F("pk"), ids, arg_joiner=" = ANY(", template="%(expressions)s)", output_field=BooleanField()
    )


def term(text: str, is_prefix: bool = False) -> str:
    return f"'{text}':*" if is_prefix else f"'{text}'"


def every(tsqueries: Iterable[str]) -> str:
    return _joined(" & ", tsqueries)


def either(tsqueries: Iterable[str]) -> str:
    return _joined(" | ", tsqueries)


def of(clause: Clause) -> str:
    """What the clause names, whether it is wanted or excluded."""
    placed = [(at, _scoped(clause, text, is_prefix)) for at, text, is_prefix in sought(clause)]
    if not placed:
        return _marks(clause)
    if clause.is_phrase:
        steps = (f" <{at - last}> {each}" for (last, _), (at, each) in itertools.pairwise(placed))
        words = f"({placed[0][1]}{''.join(steps)})"
    else:
        words = every(each for _, each in placed)
    return either([words, _number(clause)])


def sought(clause: Clause) -> list[tuple[int, str, bool]]:
    """Each term with its position, and whether it need only begin a term of the record."""
    found, at = [], 0
    tokens = concordance.tokens(clause.text)
    for left, token in zip(reversed(range(len(tokens))), tokens, strict=True):
        if folding.is_syllabic(token):
            pairs = folding.pairs(token)[:-1] or [token]
            found += [(at + step, pair, len(pair) == 1) for step, pair in enumerate(pairs)]
            at += len(token)
        else:
            found.append((at, token[: concordance.LONGEST_TERM], clause.is_prefix and not left))
            at += 1
    return found[:MOST_QUERY_TERMS]


def _scoped(clause: Clause, text: str, is_prefix: bool) -> str:
    # Where Hanja meets Hangul, the record may have both in either script.
    is_mixed = folding.is_syllabic(text) and any("가" <= sign <= "힣" for sign in text)
    forms = [text, *(hanja.in_hangul(text) if is_mixed else ())]
    if clause.has_tag:
        forms += [concordance.HIDDEN + form for form in forms]
        return f"({either(term(form, is_prefix) for form in forms)} <0> {_marks(clause)})"
    prefix = concordance.SCOPES[clause.scope][0] if clause.scope else ""
    return either(term(prefix + form, is_prefix) for form in forms)


def _marks(clause: Clause) -> str:
    return either(
        term(concordance.MARK + clause.scope + code, True) for code in clause.codes or [""]
    )


def _number(clause: Clause) -> str:
    """The clause as a standard number without its hyphens, if it can be one."""
    text = folding.fold(clause.text).strip(" .,;*")
    number = concordance.bare(text)
    is_begun = clause.scope == querying.NUMBER and number.isascii() and number.isalnum()
    if not (is_begun or concordance.NUMBER.fullmatch(text)):
        return ""
    return _scoped(clause, number, clause.is_prefix)


def _joined(operator: str, tsqueries: Iterable[str]) -> str:
    parts = list(dict.fromkeys(filter(None, tsqueries)))
    return f"({operator.join(parts)})" if len(parts) > 1 else "".join(parts)
