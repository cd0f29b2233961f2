"""The pages on which missing provenance is supplied, and that of any batch but an import."""

import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from catalog.imports import jobs, kinds, supplying, undoing
from catalog.marc import chain, codelists, formats
from catalog.marc.provenance import Claim
from catalog.models import Batch
from catalog.search.selection import without_origin
from catalog.store import register
from catalog.ui import names, pages, sentences
from catalog.ui.validators import one_line


def _languages() -> list[tuple[str, str]]:
    listed = codelists.load("marc-languages", names.language()).codes
    return [("", ""), *((code, f"{code} · {name}") for code, name in listed.items())]


class SupplyForm(forms.Form):
    """It asks only for what the records' formats have a place for."""

    agency = forms.CharField(
        label=_("Agency code"),
        max_length=64,
        validators=[one_line],
        help_text=_("The agency that first catalogued these records."),
    )
    country = forms.ChoiceField(label=_("Country"), choices=lambda: [("", ""), *names.countries()])
    date = forms.DateField(
        label=_("Date of cataloguing"), required=False, widget=forms.TextInput({"type": "date"})
    )
    language = forms.ChoiceField(
        label=_("Language of cataloguing"), choices=_languages, required=False
    )
    rules = forms.CharField(
        label=_("Cataloguing rules"), max_length=64, required=False, validators=[one_line]
    )

    def __init__(self, data: Any, used: list[str]) -> None:
        super().__init__(data)
        self._formats = used
        placed = {"agency"}.union(*(formats.get(format).provenance for format in used))
        self.fields = {name: field for name, field in self.fields.items() if name in placed}

    def clean_agency(self) -> str:
        code: str = self.cleaned_data["agency"]
        standings = register.standings(register.entries([code]))
        for format in self._formats:
            for problem in chain.of_agencies([Claim("original", code)], format, standings):
                if problem.code == "malformed_agency":
                    raise ValidationError(sentences.sentence(problem))
        return code

    def clean_date(self) -> str:
        date: datetime.date | None = self.cleaned_data["date"]
        if date and date > timezone.localdate():
            raise ValidationError(_("This date is in the future."))
        return date.isoformat().replace("-", "") if date else ""


@require_http_methods(["GET", "HEAD", "POST"])
def supply(request: HttpRequest, batch_id: int) -> HttpResponse:
    amended = get_object_or_404(Batch, pk=batch_id, kind=Batch.Kind.IMPORT)
    lacking = without_origin(amended)
    used = list(lacking.values_list("format", flat=True).distinct())
    form = SupplyForm(request.POST if request.method == "POST" else None, used)
    if form.is_valid():
        claim = Claim("original", **form.cleaned_data)
        if batch := supplying.begin(amended, claim, pages.user(request)):
            jobs.enqueue(batch.pk)
            return redirect(batch)
    elif used:
        context = {"batch": amended, "form": form, "total": lacking.count()}
        return render(request, "imports/supply.html", context, status=422 if form.is_bound else 200)
    told = _("Provenance is supplied after an import has ended, to records that lack it.")
    messages.warning(request, told)
    return redirect(amended)


def page(request: HttpRequest, batch: Batch) -> HttpResponse:
    kind = kinds.of(batch)
    context = {
        "batch": batch,
        "page": pages.paginate(request, undoing.spared(batch)),
        "may_steer": pages.user(request).role.includes(kind.role),
    }
    return render(request, kind.template, context)
