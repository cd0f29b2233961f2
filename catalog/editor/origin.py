"""What an editor was opened on, and the sheet that it starts with."""

import dataclasses

from django.http import Http404, HttpRequest, QueryDict
from django.shortcuts import get_object_or_404

from catalog import marc
from catalog.editor import posted
from catalog.editor.sheet import Sheet
from catalog.editor.submission import Submission, settle
from catalog.marc import blanks, copying, formats, templating
from catalog.marc.definitions import Definition
from catalog.models import Draft, Library, Record, RecordTemplate
from catalog.search.selection import id_or_404
from catalog.ui import names, pages


@dataclasses.dataclass(frozen=True, slots=True)
class Origin:
    """`content` is what the form is read against: a version of `row`, or else a bare leader.

    A new record has a `row` when it is a copy of one.
    """

    definition: Definition
    content: marc.Record
    is_new: bool
    row: Record | None = None
    version: int | None = None

    @property
    def format(self) -> str:
        return self.definition.format

    @property
    def record_id(self) -> int | None:
        """Of the record that saving would change."""
        return self.row.pk if self.row and not self.is_new else None

    def read(self, form: QueryDict) -> Sheet:
        return posted.read(form, self.content, self.definition)

    def settle(self, sheet: Sheet) -> Submission:
        return settle(sheet, self.content, self.definition)


def of_record(record_id: int, version: int | None, is_new: bool) -> Origin:
    row, content = pages.record_or_404(record_id, version)
    return Origin(names.definition(row.format), content, is_new, row, version or row.version)


def of_format(format: str) -> Origin:
    if format not in formats.known():
        raise Http404
    template = templating.template(format)
    return Origin(names.definition(format), marc.Record(template["leader"]), True)


def of_form(request: HttpRequest, record_id: int | None) -> Origin:
    if record_id is not None or "copy" in request.POST:
        source = pages.posted_number(request, "copy") if record_id is None else record_id
        return of_record(source, pages.posted_number(request, "version"), record_id is None)
    named = request.POST.get("format") or request.GET.get("format")
    return of_format(named or Library.current().format)


def of_draft(draft: Draft) -> Origin:
    if draft.record_id is None:
        return of_format(draft.format)
    return of_record(draft.record_id, draft.version, draft.is_new)


def started(query: QueryDict, library: Library) -> tuple[Origin, Sheet]:
    """A new record from a `copy`, a `template` of the library's, or a `format` and its `kind`."""
    stamp = (library.agency, library.now())
    if "copy" in query:
        origin = of_record(id_or_404(query.get("copy", "")), None, True)
        content = copying.as_new(origin.content, origin.definition, *stamp)
    elif "template" in query:
        saved = get_object_or_404(RecordTemplate, pk=id_or_404(query.get("template", "")))
        origin = of_format(saved.format)
        content = copying.entered_today(
            marc.Record.from_dict(saved.content), origin.definition, *stamp
        )
    else:
        origin, kind = of_format(query.get("format") or library.format), query.get("kind", "")
        if kind and kind not in formats.get(origin.format).templates:
            raise Http404
        content = blanks.blank_record(origin.definition, *stamp, kind)
    return origin, Sheet.new(content, origin.content)
