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
from catalog.marc import visible
from catalog.models import RecordTemplate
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
        context = {"text": text % {"limit": _LONGEST_NAME}}
        return render(request, "site/_error.html", context, status=422)
    opened = origin.of_form(request, record_id)
    sheet = opened.read(request.POST)
    fields = [
        as_note(field.data, opened.format) if field.tag == UNREAD else field
        for field in sheet.record.fields
    ]
    content = marc.Record(opened.settle(sheet).record.leader, fields).to_dict()
    values = {"content": content, "author": pages.user(request)}
    saved, _made = RecordTemplate.objects.update_or_create(values, format=opened.format, name=name)
    return render(request, "editor/_template_saved.html", {"template": saved})


@require_POST
def delete(request: HttpRequest, template_id: int) -> HttpResponse:
    template = get_object_or_404(RecordTemplate, pk=template_id)
    template.delete()
    messages.info(request, _("The template “%(name)s” is deleted.") % {"name": template.name})
    return redirect("editor:templates")
