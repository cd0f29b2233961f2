"""The changes that link a field: to a record, or to an authority."""

from django.core import signing
from django.core.exceptions import BadRequest

from catalog.authorities import establishing
from catalog.editor import hosting, retyped
from catalog.editor.origin import Origin
from catalog.editor.sheet import Sheet
from catalog.editor.wishes import Spot, Wish, spot_in
from catalog.marc import Field, headings, linkrules, pairing
from catalog.search.selection import id_or_404

_SALT = "editor.completion"


def sealed(field: Field) -> str:
    """A completion travels through the page, so that what is chosen is what was shown."""
    return signing.Signer(salt=_SALT).sign_object(field.to_dict())


def link(sheet: Sheet, origin: Origin, wish: Wish) -> Spot:
    if wish.at is None or not linkrules.is_linking(origin.format, sheet.record.fields[wish.at].tag):
        return {}
    return _what_remains(sheet, hosting.link(sheet, origin, wish.at, id_or_404(wish.value)))


def complete(sheet: Sheet, origin: Origin, wish: Wish) -> Spot:
    if wish.at is None or not headings.is_controlled(
        origin.format, sheet.record.fields[wish.at].tag
    ):
        return {}
    try:
        field = Field.from_dict(signing.Signer(salt=_SALT).unsign_object(wish.value))
    except signing.BadSignature:
        raise BadRequest from None
    return _put(sheet, origin, wish.at, field)


def establish(sheet: Sheet, origin: Origin, wish: Wish) -> Spot:
    """The authority record is saved at once. The spot has it, as `authority`, to be told."""
    if wish.at is None:
        return {}
    field = sheet.record.fields[wish.at]
    try:
        authority, field = establishing.establish(origin.format, field, wish.author, sheet.record)
    except establishing.Ambiguous:
        return {"ambiguous": True}
    except establishing.NoHeading:
        return {"authority": None}
    return _put(sheet, origin, wish.at, field) | {"authority": authority}


def unlink(sheet: Sheet, origin: Origin, wish: Wish) -> Spot:
    for stale in reversed(retyped.stale_links(sheet.record, origin.content, origin.format)):
        if stale.at == wish.at:
            del sheet.record.fields[stale.at].subfields[stale.row]
    return spot_in(sheet, wish.at)


def _put(sheet: Sheet, origin: Origin, at: int, field: Field) -> Spot:
    former = pairing.pairs(sheet.record.fields, origin.format)
    sheet.record.fields[at] = field
    sheet.record.fields = pairing.repaired(sheet.record.fields, origin.format, former)
    return _what_remains(sheet, at)


def _what_remains(sheet: Sheet, at: int) -> Spot:
    """The first row that is still to be typed, such as the pages; or the last, to go on from."""
    values = [value for _, value in sheet.record.fields[at].subfields]
    if not values:
        return spot_in(sheet, at)
    return spot_in(sheet, at, values.index("") if "" in values else len(values) - 1)
