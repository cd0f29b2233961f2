"""Template filters, loaded as `marc`."""

from django import template
from django.utils.formats import number_format

from catalog.codec import charsets
from catalog.marc import visible
from catalog.ui import names, sentences

register = template.Library()

register.filter("encoding_name", charsets.display_name)
register.filter("sentences", sentences.stored_sentences)
register.filter("visible", visible.shown)


@register.filter
def format_name(format: str) -> str:
    return names.definition(format).title if format else ""


@register.filter
def role_name(role: str) -> str:
    return str(names.ROLES[role])


@register.filter
def grouped(number: int) -> str:
    return number_format(number, force_grouping=True)
