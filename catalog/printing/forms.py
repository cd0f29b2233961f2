"""The choices for each kind of printing. One that an address leaves out has its usual value."""

import dataclasses
import re
from collections.abc import Mapping
from typing import Any, ClassVar

from babel.numbers import format_decimal
from django import forms
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from catalog.marc import paths
from catalog.printing import paper, runs
from catalog.printing.measures import MeasuresForm
from catalog.printing.paper import Paper
from catalog.ui import names

OWN = "own"
_SOURCE = re.compile("([0-9]{3})([a-z0-9]*)")
_ORDERS = [
    (runs.LISTED, _("As in the list")),
    (runs.HEADING, _("By heading")),
    (runs.TITLE, _("By title")),
    (runs.SHELF, _("By call number")),
]
_SHEETS = ("A4", "Letter")


def _size(width: float, height: float) -> str:
    across, down = (format_decimal(n, "#.#", locale=names.language()) for n in (width, height))
    return gettext("%(width)s × %(height)s mm") % {"width": across, "height": down}


def _card_sizes() -> list[tuple[str, str]]:
    inches = {"3x5": gettext("3 × 5 in")}
    return [(name, inches.get(name) or _size(h, w)) for name, (w, h) in paper.cards().items()]


def _card_papers() -> list[tuple[str, str]]:
    cut = gettext("%(page)s sheets, to cut up")
    return [("card", gettext("Blank cards")), *((page, cut % {"page": page}) for page in _SHEETS)]


def _label_papers() -> list[tuple[str, str]]:
    found = []
    for name, (page, grid) in paper.labels().items():
        count = ngettext("%(count)s label", "%(count)s labels", grid.places)
        kind = f"{page}, {count % {'count': grid.places}}" if page else gettext("Roll")
        found.append((name, f"{kind}: {_size(grid.width, grid.height)}"))
    return [*found, (OWN, gettext("Other measurements…"))]


class Choices(forms.Form):
    """`limit` is the most records that are printed at once."""

    name: ClassVar[str]
    limit: ClassVar[int]
    # What holds for one printing only, and is not offered again.
    passing: ClassVar[tuple[str, ...]] = ()

    def __init__(self, given: Mapping[str, str]) -> None:
        usual = {name: field.initial for name, field in self.base_fields.items()}
        data = {name: given.get(name) or value for name, value in usual.items()}
        super().__init__(data, auto_id=f"{self.name}-%s")

    @property
    def kept(self) -> dict[str, str]:
        return {name: v for name, v in self.data.items() if v and name not in self.passing}

    @property
    def paper(self) -> Paper:
        raise NotImplementedError


class CardsForm(Choices):
    name, limit = "cards", 200

    size = forms.ChoiceField(label=_("Card size"), choices=_card_sizes, initial="75x125")
    stock = forms.ChoiceField(label=_("Paper"), choices=_card_papers, initial="card")
    entries = forms.ChoiceField(
        label=_("Cards for each record"),
        choices=[
            ("all", _("All: main, added and subject cards")),
            ("main", _("The main card only")),
            ("names", _("Main and added cards, without subjects")),
            ("subjects", _("Subject cards only")),
        ],
        initial="all",
    )
    order = forms.ChoiceField(label=_("Order"), choices=_ORDERS, initial=runs.LISTED)
    brief = forms.BooleanField(label=_("Leave out notes and web addresses"), required=False)

    @property
    def paper(self) -> Paper:
        size, stock = paper.cards()[self.cleaned_data["size"]], self.cleaned_data["stock"]
        return Paper.filled(paper.pages()[stock], size) if stock in _SHEETS else Paper.whole(size)


class BookForm(Choices):
    name, limit = "book", 5000

    stock = forms.ChoiceField(
        label=_("Paper"), choices=lambda: [(page, page) for page in paper.pages()], initial="A4"
    )
    order = forms.ChoiceField(label=_("Order"), choices=_ORDERS, initial=runs.HEADING)
    caption = forms.CharField(label=_("Title on the first page"), max_length=200, required=False)
    brief = forms.BooleanField(label=_("Leave out notes and web addresses"), required=False)
    indexed = forms.BooleanField(label=_("Add indexes of names and subjects"), required=False)

    passing = ("caption",)

    @property
    def paper(self) -> Paper:
        return Paper.whole(paper.pages()[self.cleaned_data["stock"]])


class LabelsForm(Choices):
    name, limit = "labels", 2000

    stock = forms.ChoiceField(label=_("Paper"), choices=_label_papers, initial="a4-65")
    start = forms.IntegerField(
        label=_("Start at label"),
        help_text=_("For a used sheet. Count row by row, from the top left."),
        min_value=1,
        initial=1,
    )
    order = forms.ChoiceField(label=_("Order"), choices=_ORDERS, initial=runs.LISTED)
    source = forms.CharField(
        label=_("Take the call number from"),
        help_text=_("A tag and subfields, such as 050ab. If empty, the usual fields are tried."),
        max_length=20,
        required=False,
    )
    headed = forms.BooleanField(label=_("Add the library’s name"), required=False)
    numbered = forms.BooleanField(label=_("Add the accession number"), required=False)

    passing = ("start",)

    def __init__(self, given: Mapping[str, str]) -> None:
        super().__init__(given)
        _page, usual = paper.labels()[self.fields["stock"].initial]
        measures = {name: given.get(name, v) for name, v in dataclasses.asdict(usual).items()}
        is_own = self.data["stock"] == OWN
        self.measures = MeasuresForm(
            measures if is_own else None, auto_id="measures-%s", initial=measures
        )

    @property
    def kept(self) -> dict[str, str]:
        return {**super().kept, **self.measures.data}

    @property
    def paper(self) -> Paper:
        stock = self.cleaned_data["stock"]
        return self.measures.paper if stock == OWN else paper.labels()[stock][1]

    def clean_source(self) -> paths.Path | None:
        typed = re.sub(r"[\s$‡▾▼]", "", self.cleaned_data["source"].lower())
        if match := _SOURCE.fullmatch(typed):
            return paths.Path(match[1], "", frozenset(match[2]), slice(None))
        if typed:
            raise forms.ValidationError(_("Type a tag and any subfield codes, such as 050ab."))
        return None

    def clean(self) -> dict[str, Any]:
        if self.measures.errors:
            self.add_error("stock", _("Correct the measurements below."))
        elif not self.errors and self.cleaned_data["start"] > (places := self.paper.places) > 1:
            told = _("The last label on this sheet is number %(number)s.")
            self.add_error("start", told % {"number": places})
        return self.cleaned_data


KINDS: dict[str, type[Choices]] = {form.name: form for form in (CardsForm, BookForm, LabelsForm)}
