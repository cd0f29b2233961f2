"""The measurements of a page and its grid, as a person types them or an address carries them."""

from typing import Any

from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext_lazy as _

from catalog.printing.paper import Paper


class MeasuresForm(forms.Form):
    page_width = forms.FloatField(label=_("Page width"), min_value=10, max_value=1000)
    page_height = forms.FloatField(label=_("Page height"), min_value=10, max_value=1000)
    width = forms.FloatField(label=_("Label width"), min_value=10, max_value=1000)
    height = forms.FloatField(label=_("Label height"), min_value=10, max_value=1000)
    columns = forms.IntegerField(label=_("Labels across"), min_value=1, max_value=100)
    rows = forms.IntegerField(label=_("Labels down"), min_value=1, max_value=100)
    left = forms.FloatField(label=_("Left margin"), min_value=0, max_value=1000)
    top = forms.FloatField(label=_("Top margin"), min_value=0, max_value=1000)
    column_gap = forms.FloatField(label=_("Gap across"), min_value=0, max_value=1000)
    row_gap = forms.FloatField(label=_("Gap down"), min_value=0, max_value=1000)

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            right, below = self.paper.spare
            if right < 0:
                told = _("The labels end %(length)s mm beyond the right edge of the page.")
                self.add_error("columns", told % {"length": localize(-right)})
            if below < 0:
                told = _("The labels end %(length)s mm below the bottom of the page.")
                self.add_error("rows", told % {"length": localize(-below)})
        return self.cleaned_data

    @property
    def paper(self) -> Paper:
        return Paper(**self.cleaned_data)
