"""Validation's problems as a page or a report shows them: where, what to do, and any fix."""

import dataclasses

from django.utils.translation import gettext as _

from catalog.marc import Problem, Record, paths, visible
from catalog.marc.codelists import CodeList
from catalog.marc.definitions import Definition
from catalog.marc.problem import Fix, Place
from catalog.ui import sentences

_SHOWN_IN_FULL = 12


@dataclasses.dataclass(frozen=True, slots=True)
class Finding:
    """`label` names the element at `place`. `code_list` is the named list to choose from."""

    problem: Problem
    place: str
    label: str
    advice: str
    fix: str
    code_list: str = ""

    @property
    def message(self) -> str:
        return sentences.sentence(self.problem, self.label)


def worded(problems: list[Problem], record: Record | None, definition: Definition) -> list[Finding]:
    found = []
    for problem in problems:
        label, values = element(problem, record, definition) if record else ("", None)
        code_list = values.name if values else ""
        place, advice = sentences.place(problem), sentences.advice(problem)
        found.append(Finding(problem, place, label, advice, _fix(problem.fix), code_list))
    return found


def element(
    problem: Problem, record: Record, definition: Definition
) -> tuple[str, CodeList | None]:
    """The name of what is at the problem's place, and the codes that it takes."""
    place = problem.place or Place()
    field = None if place.field is None else record.fields[place.field]
    own = definition.describing(field) if field else definition.field(problem.tag)
    own = definition.field(place.embedded) if place.embedded else own
    if place.indicator:
        return own.indicator(place.indicator - 1).label or own.label, None
    if place.code:
        subfield = own.subfield(place.code)
        label, values, layout = subfield.label, subfield.values, subfield.layout
    else:
        data = record.leader if problem.tag == paths.LEADER else field.data if field else ""
        label, values, layout = own.label, None, definition.layout(own.tag, data, record.leader)
    for position in layout.positions if layout and place.start is not None else ():
        if position.start <= (place.start or 0) <= position.end:
            label, values = position.label, position.values
    return label, values


def _fix(fix: Fix | None) -> str:
    if fix is None:
        return ""
    if fix.action == "remove":
        return _("Remove")
    if fix.action in ("recode", "enclose"):
        return _("Move to $%(code)s") % {"code": fix.value}
    if 0 < len(fix.value) <= _SHOWN_IN_FULL:
        shown = fix.value if len(fix.value) > 4 else fix.value.replace(" ", "#")
        return _("Change to %(value)s") % {"value": visible.shown(shown)}
    return _("Correct it")
