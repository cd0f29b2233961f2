"""What the editor fetches from the definitions: choices, new rows, positions and help."""

import dataclasses

from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.editor import choices, positions
from catalog.editor.sheet import new_key
from catalog.editor.submission import is_code, is_tag
from catalog.marc import Field, Record, blanks, codelists, embedding, formats
from catalog.marc.definitions import Definition, FieldDefinition
from catalog.ui import labelling, names, tags


def _definition(request: HttpRequest) -> Definition:
    format = request.GET.get("format", "")
    if format not in formats.known():
        raise BadRequest
    return names.definition(format)


def _shape(request: HttpRequest) -> Record:
    return Record(request.GET.get("leader", ""))


def _field_definition(request: HttpRequest) -> FieldDefinition:
    """After a `head`, which is a $1, that of the field which it embeds."""
    tag, role, link, head = (request.GET.get(name, "") for name in ("tag", "role", "link", "head"))
    definition = _definition(request)
    own = definition.describing(Field(tag, " " + role.replace(labelling.BLANK, " "), [("6", link)]))
    inner = definition.fields.get(head[:3])
    if not (inner and embedding.embeds(own)):
        return own
    next_head = {embedding.CODE: own.subfield(embedding.CODE)}
    return dataclasses.replace(inner, subfields=inner.subfields | next_head)


@require_safe
def pick(request: HttpRequest) -> HttpResponse:
    """The subfields of `tag`, or with no tag the fields; with `jump`, those that are there."""
    typed, present = request.GET.get("q", ""), request.GET.get("present", "").split()
    if request.GET.get("tag"):
        length = _shape(request).code_length
        subfields = _field_definition(request).subfields
        found = choices.matching(subfields, typed, present, lambda code: is_code(code, length))
    else:
        definition = _definition(request)
        if "jump" in request.GET:
            found = choices.among(definition, typed, present)
        else:
            rarity = choices.rarities(definition)
            found = choices.matching(definition.fields, typed, present, is_tag, rarity)
        found = found if typed.strip() else choices.in_blocks(found, definition)
    context = {"choices": found, "prefix": "$" if request.GET.get("tag") else ""}
    return render(request, "editor/_choices.html", context)


@require_safe
def field(request: HttpRequest) -> HttpResponse:
    """A new field; a repeated one has the indicators and codes that the request names."""
    definition, count = _definition(request), _shape(request).indicator_count
    content = blanks.blank_field(request.GET.get("tag", ""), definition, count)
    if "code" in request.GET:
        content.indicators = "".join(request.GET.getlist("indicator"))[:count]
        content.subfields = [(code, "") for code in request.GET.getlist("code")]
    row = labelling.field(new_key(), content, definition, count)
    return render(request, "editor/_field.html", {"field": row})


@require_safe
def subfield(request: HttpRequest) -> HttpResponse:
    code, own = request.GET.get("code", ""), _field_definition(request)
    row = labelling.subfield(code, own.subfield(code).default, own)
    return render(
        request, "editor/_subfield.html", {"subfield": row, "key": request.GET.get("key")}
    )


@require_safe
def by_name(request: HttpRequest) -> HttpResponse:
    tag, *rest = (request.GET.get(name, "") for name in ("tag", "code", "value", "leader"))
    layout = positions.layout(_definition(request), tag, *rest)
    controls = positions.controls(layout, tag) if layout else []
    return render(request, "editor/_positions.html", {"layout": layout, "controls": controls})


@require_safe
def codes(request: HttpRequest) -> HttpResponse:
    name = request.GET.get("list", "")
    if name not in codelists.known():
        raise Http404
    listed = tags.choices_json(codelists.load(name, names.language()))
    return HttpResponse(listed, content_type="application/json")


@require_safe
def help(request: HttpRequest) -> HttpResponse:
    context = labelling.about(_definition(request), request.GET.get("tag", ""))
    return render(request, "editor/_help.html", context)
