"""A subfield's row of the form, as a template filter that is loaded as `editor`.

Subfields are most of the page, and a template takes several times as long to write them.
"""

from django import template
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString

from catalog.ui import labelling, tags

register = template.Library()

_ROW = (
    '<div class="subfield row" data-code="{code}"{once}{owner}>'
    '<input type="hidden" name="{key}-code" value="{code}">'
    '<span class="name"><span class="code" data-do="rename">${code}</span> <span>{label}</span>'
    "</span>%s</div>\n"
)
_NAMED = 'name="{key}-value" aria-label="${code} {label}"'
_TEXT = _ROW % (
    f'<textarea class="value{{coded}}" {_NAMED} rows="1" dir="auto"{{lang}}>{{value}}</textarea>'
)
_CODED = _ROW % (
    f'<span class="entry"><input class="value coded" {_NAMED} value="{{value}}"'
    ' spellcheck="false" dir="ltr">{button}</span>'
)
_LISTED = _ROW % (
    f'<label class="entry listed"><input class="value" {_NAMED} value="{{value}}"'
    ' spellcheck="false" dir="auto" role="combobox" aria-expanded="false" {choices}>'
    '<span class="meaning">{meaning}</span></label>'
)


@register.filter
def as_row(subfield: labelling.Subfield, key: str) -> SafeString:
    parts = {"key": key, "code": subfield.code, "label": subfield.label, "value": subfield.value}
    parts |= {"once": "" if subfield.repeatable else " data-once", "owner": ""}
    if subfield.has_positions:
        parts["owner"] = format_html(' data-owner="{}"', subfield.owner)
        return format_html(_CODED, **parts, button=render_to_string("editor/_by_name.html"))
    if values := subfield.values:
        source = ("list", values.name) if values.name else ("choices", tags.choices_json(values))
        choices = format_html('data-{}="{}"', *source)
        return format_html(_LISTED, **parts, choices=choices, meaning=subfield.meaning)
    # An empty row has the page's language, which is the likeliest for what will be typed.
    lang = format_html(' lang="{}"', subfield.language) if subfield.value else ""
    return format_html(_TEXT, **parts, lang=lang, coded=" coded" if subfield.coded else "")
