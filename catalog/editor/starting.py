"""The templates that a new record starts from: Marcdesk's, and those that the library has saved."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from catalog import marc
from catalog.editor import origin
from catalog.editor.sheet import UNREAD
from catalog.editor.submission import as_note
from catalog.marc import copying, visible
from catalog.models import Library, RecordTemplate
from catalog.ui import names, pages

_LONGEST_NAME = 100


@require_safe
def templates(request: HttpRequest) -> HttpResponse:
    context = {
        "shipped": [(name, title, names.kinds(name)) for name, title in names.all_formats()],
        "templates": RecordTemplate.objects.select_related("author").defer("content"),
    }
    return render(request, "editor/templates.html", context)


@require_POST
def save(request: HttpRequest, record_id: int | None = None) -> HttpResponse:
    """What the editor holds, with its empty rows. It replaces a template of the same name."""
    name = " ".join(visible.typed(request.POST.get("name", "")).split())
    if not 0 < len(name) <= _LONGEST_NAME:
        text = _("Give the template a name of at most %(limit)s characters.")
        return _refused(request, text % {"limit": _LONGEST_NAME})
    opened = origin.of_form(request, record_id)
    if (opened.content.indicator_count, opened.content.code_length) != (2, 1):
        return _refused(request, _("A template needs two indicators and codes of one character."))
    sheet = opened.read(request.POST)
    fields = [_plain(field, opened.format) for field in sheet.record.fields]
    content, library = marc.Record(opened.settle(sheet).record.leader, fields), Library.current()
    if not opened.is_new:
        content = copying.as_new(content, opened.definition, library.agency, library.now())
    values = {"content": content.to_dict(), "author": pages.user(request)}
    saved, _made = RecordTemplate.objects.update_or_create(values, format=opened.format, name=name)
    return render(request, "editor/_template_saved.html", {"template": saved})


@require_POST
def delete(request: HttpRequest, template_id: int) -> HttpResponse:
    template = get_object_or_404(RecordTemplate, pk=template_id)
    template.delete()
    messages.info(request, _("The template “%(name)s” is deleted.") % {"name": template.name})
    return redirect("editor:templates")


def _refused(request: HttpRequest, text: str) -> HttpResponse:
    return render(request, "site/_error.html", {"text": text}, status=422)


def _plain(field: marc.Field, format: str) -> marc.Field:
    """As if it were typed anew: control characters are not handed on to other records."""
    if field.tag == UNREAD:
        return as_note(field.data, format)
    subfields = [(code, visible.typed(value)) for code, value in field.subfields]
    return marc.Field(field.tag, field.indicators, subfields, visible.typed(field.data))
