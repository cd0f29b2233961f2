"""Template filters, loaded as `marc`."""

import json
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from babel.numbers import format_decimal
from django import template
from django.utils.safestring import mark_safe

from catalog.codec import charsets, writing
from catalog.marc import Problem, languages, visible
from catalog.marc.codelists import CodeList
from catalog.marc.highlighting import Part
from catalog.ui import names, progress, sentences

register = template.Library()

register.filter("encoding_name", charsets.display_name)
register.filter("language", languages.of_text)
register.filter("progress", progress.in_words)
register.filter("sentences", sentences.stored_sentences)
register.filter("short_format_name", names.short_format_title)
register.filter("visible", visible.shown)


@register.filter
def format_name(format: str) -> str:
    return names.format_title(format) if format else ""


@register.filter
def serialization_name(serialization: str) -> str:
    known = writing.SERIALIZATIONS.get(serialization)
    return known.title if known else serialization.upper()


@register.filter
def sentence(problem: Mapping[str, Any]) -> str:
    return sentences.sentence(Problem.from_dict(problem))


@register.filter
def role_name(role: str) -> str:
    return str(names.ROLES[role])


@register.filter
def severity_name(severity: str) -> str:
    return str(names.SEVERITIES[severity])


@register.filter
def blanks(code: str) -> str:
    return code.replace(" ", "#")


@register.filter
def choices_json(values: CodeList) -> str:
    """Code and name; an obsolete code has a third item, and is explained but not offered."""
    current = [(blanks(code), name) for code, name in values.codes.items()]
    obsolete = [(blanks(code), name, 1) for code, name in values.obsolete.items()]
    return json.dumps([*current, *obsolete], ensure_ascii=False)


@register.filter
def marked(parts: Iterable[Part]) -> str:
    return mark_safe(
        "".join(
            f"<mark>{escape(text)}</mark>" if is_match else escape(text) for text, is_match in parts
        )
    )


@register.filter
def grouped(number: int) -> str:
    """Django has no grouping for Vietnamese."""
    return format_decimal(number, locale=names.language())
