"""The search form, which writes a query."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from catalog.marc import querying

_BY_SCOPE = ("title", "author", "subject", "isbn")


def _words(label: Any) -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=300)


class SearchForm(forms.Form):
    title = _words(_("Title"))
    author = _words(_("Author"))
    subject = _words(_("Subject"))
    isbn = _words(_("ISBN or ISSN"))
    since = forms.IntegerField(
        label=_("From the year"), required=False, min_value=0, max_value=9999
    )
    until = forms.IntegerField(label=_("To the year"), required=False, min_value=0, max_value=9999)
    words = _words(_("All of these words"))
    phrase = _words(_("This exact phrase"))
    without = _words(_("None of these words"))
    place = _words(_("Tag and subfield, such as 245a"))
    there = _words(_("Words in that field"))

    examples = [
        (_("Title"), pgettext_lazy("example", "title:hamlet")),
        (_("Author"), pgettext_lazy("example", "author:(jane austen)")),
        (_("Subject"), pgettext_lazy("example", "subject:poetry")),
        (_("ISBN or ISSN"), "isbn:0-306-40615-2"),
        (_("Year"), "year:1960-1969"),
        (_("The beginning of a word"), pgettext_lazy("example", "librar*")),
        (_("This exact phrase"), pgettext_lazy("example", '"short stories"')),
        (_("None of these words"), pgettext_lazy("example", "history -war")),
        (_("Words in that field"), pgettext_lazy("example", "260a:london")),
    ]

    def named(self) -> list[forms.BoundField]:
        return list(self)[:6]

    def others(self) -> list[forms.BoundField]:
        return list(self)[6:]

    def clean_place(self) -> str:
        place = re.sub(r"[\s$‡]", "", self.cleaned_data["place"])
        if place and not querying.is_place(place):
            raise forms.ValidationError(_("Give three digits and any subfield codes: 245a, 650."))
        return place

    def clean(self) -> None:
        if self.cleaned_data.get("there") and self.cleaned_data.get("place") == "":
            self.add_error("place", _("Give the tag of the field to look in."))

    def query(self) -> str:
        given = self.cleaned_data
        parts = [_plain(given["words"]), *(_within(scope, given[scope]) for scope in _BY_SCOPE)]
        if given["place"]:
            parts.append(_within(given["place"], given["there"] or "*"))
        if phrase := _plain(given["phrase"]):
            parts.append(f'"{phrase}"')
        parts += [f"-{word}" for word in _plain(given["without"]).split()]
        years = ["" if given[end] is None else f"{given[end]:04}" for end in ("since", "until")]
        if any(years):
            parts.append(f"year:{'-'.join(dict.fromkeys(years))}")
        return " ".join(filter(None, parts))


def _within(scope: str, text: str) -> str:
    words = _plain(text)
    return words and (f"{scope}:({words})" if " " in words else f"{scope}:{words}")


def _plain(text: str) -> str:
    """A star and a hyphen within a word keep their meaning."""
    return " ".join(querying.OPERATOR.sub(" ", text).split())
