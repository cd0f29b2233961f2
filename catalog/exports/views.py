from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.codec import writing
from catalog.codec.charsets import UTF8
from catalog.codec.writing import Notice, Target
from catalog.exports.items import items, rehearse
from catalog.marc import MarcError
from catalog.search.selection import Selection
from catalog.ui import pages
from catalog.ui.sentences import sentence

_MOST_LISTED = 200


@require_safe
def export(request: HttpRequest) -> HttpResponseBase:
    selection = Selection.from_url(request.GET)
    try:
        target = Target(request.GET.get("to", writing.ISO2709), request.GET.get("encoding", UTF8))
    except (KeyError, MarcError) as error:
        raise BadRequest from error
    records = selection.records()
    accepted = "accept" in request.GET
    if not accepted and (notices := rehearse(records, target)):
        left_out = sum(notice.problem.severity == "error" for notice in notices)
        context = {
            "selection": selection,
            "target": target,
            "total": len(notices),
            "leaves_out": left_out > 0,
            "any_remain": left_out < records.count(),
            "notices": [(notice, sentence(notice.problem)) for notice in notices[:_MOST_LISTED]],
        }
        return render(request, "exports/notices.html", context)

    def notify(notice: Notice) -> None:
        # The record changed since the rehearsal. A broken download is better than a short one.
        if not accepted and notice.problem.severity == "error":
            raise MarcError(notice.problem.code, notice.problem.tag, record=notice.number)

    stem = f"record-{selection.record}" if selection.record else "records"
    form = target.serialization
    chunks = target.chunks(items(records, target), notify)
    return pages.download(chunks, f"{stem}.{form.extension}", form.media_type)
