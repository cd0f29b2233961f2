"""Coded data: its length, and the code at each position."""

import re
from collections.abc import Iterator

from catalog.marc.elements import ANY_DIGIT, FILL, Layout, Position
from catalog.marc.problem import Place, Problem, Severity
from catalog.marc.validation import characters, lists
from catalog.marc.validation.finding import HERE, PRINTED_BLANKS, found, listed, replacing
from catalog.marc.validation.fixing import replaced

# Status, type and level say how to read all the rest.
_VITAL_IN_LEADER = frozenset((5, 6, 7))
_AS_BLANKS = str.maketrans(dict.fromkeys(PRINTED_BLANKS + "-\xa0", " "))


class Positions:
    """A check of values of one layout. Unless `sure`, a wrong length is only a warning."""

    def __init__(self, layout: Layout, sure: bool, leader: bool = False) -> None:
        self._layout, self._sure, self._leader = layout, sure, leader
        self._slots = [
            (start, start + position.width, self._accepted(position), position)
            for position in layout.positions
            if (position.values or position.pattern) and ANY_DIGIT not in position.values.codes
            for start in range(position.start, position.end + 1, position.width)
        ]

    def _accepted(self, position: Position) -> frozenset[str]:
        codes = {code.ljust(position.width) for code in position.values.codes}
        several = position.width <= position.end - position.start
        if several or position.pattern or position.values.name:
            codes.add(" " * position.width)
        return frozenset(codes if self._leader else {*codes, FILL * position.width})

    def __call__(self, text: str) -> list[Problem]:
        if not self._layout.shortest <= len(text) <= (self._layout.longest or len(text)):
            return [self._wrong_length(text)]
        problems = [
            problem
            for start, end, accepted, position in self._slots
            if text[start:end] not in accepted and end <= len(text)
            for problem in self._code(position, start, text[start:end], accepted)
        ]
        if sum(problem.code == "printed_blank" for problem in problems) > 1:
            return [_all_blanks(text, problems)]
        return problems

    def _wrong_length(self, text: str) -> Problem:
        """The end is safe to mend if every position then reads well. What was lost is not known."""
        length = (
            self._layout.shortest if len(text) < self._layout.shortest else self._layout.longest
        )
        assert length is not None
        mended = text[:length].ljust(length, FILL)
        safe = not text[length:].strip(" ") and length - len(text) <= 4 and not self(mended)
        severity: Severity = "error" if self._sure else "warning"
        fix = replacing(mended) if safe else None
        return found("wrong_length", severity, HERE, fix, length=len(text), expected=length)

    def _code(
        self, position: Position, start: int, value: str, accepted: frozenset[str]
    ) -> Iterator[Problem]:
        if value in position.values or (position.pattern and re.search(position.pattern, value)):
            return
        place = Place(start=start, end=start + len(value) - 1)
        severity: Severity = "error" if self._leader and start in _VITAL_IN_LEADER else "warning"
        shown, allowed = value.replace(" ", "#"), listed(_offered(position))
        if (blanked := value.translate(_AS_BLANKS)) in accepted:
            sign = next(old for old, new in zip(value, blanked, strict=True) if old != new)
            yield found("printed_blank", severity, place, replacing(blanked), value=sign)
        elif position.values.name:
            yield from lists.problems(position.values, value.rstrip(" "), place)
        elif value in position.values.obsolete or self._was_defined(start):
            yield found("obsolete_code", "warning", place, value=shown, allowed=allowed)
        elif value.isspace() and not self._leader:
            yield found("blank_code", "note", place, replacing(FILL * len(value)), allowed=allowed)
        else:
            twin = characters.in_latin(value).lower()
            only = next(iter(accepted)) if len(accepted) == 1 and start > 19 else None
            fix = replacing(twin if twin in accepted else only)
            yield found("invalid_code", severity, place, fix, value=shown, allowed=allowed)

    def _was_defined(self, at: int) -> bool:
        return any(position.start <= at <= position.end for position in self._layout.obsolete)


def _offered(position: Position) -> list[str]:
    return [code for code in position.values.codes if code.strip(FILL)] or [" "]


def _all_blanks(text: str, problems: list[Problem]) -> Problem:
    """One problem for a value that has a printed sign in place of every blank."""
    mended = re.sub(f"[{re.escape(PRINTED_BLANKS)}]", " ", text)
    signs = [problem for problem in problems if problem.code == "printed_blank"]
    for problem in signs:
        assert problem.place is not None and problem.fix is not None
        mended = replaced(mended, problem.place, problem.fix.value)
    return found("printed_blank", "warning", HERE, replacing(mended), **signs[0].params)


def unknown_material(layouts: list[Layout], text: str) -> Iterator[Problem]:
    allowed = listed(sorted(code for x in layouts for code in x.positions[0].values.codes))
    value = text[0].replace(" ", "#")
    yield found("invalid_code", "warning", Place(start=0, end=0), value=value, allowed=allowed)
