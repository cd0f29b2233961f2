"""Authority records, and records that use their headings."""

import itertools

from catalog import store
from catalog.authorities import targets, updating
from catalog.imports import kinds, undoing
from catalog.marc import Record
from tests import making

MARC21, KORMARC = "marc21-bibliographic", "kormarc-bibliographic"
UNIMARC = "unimarc-bibliographic"

_serial = itertools.count(1)


def line(field):
    return making.lines(Record("", [field]))[0]


def authority(*lines, number="a1", thesaurus="n", status="n"):
    """The id of a MARC 21 authority from the agency VN-NLV."""
    numbered = [f"001 {number}", "003 VN-NLV"] if number else []
    fixed = f"008 200101n| az{thesaurus}nnaabn          |a aaa      "
    content = making.record(*numbered, fixed, *lines, leader=f"00000{status}z  a2200000n  4500")
    return _stored(content, "marc21-authority")


def unimarc_authority(*lines, number="u1", **options):
    content = making.record(
        f"001 {number}",
        "100 ##‡a20200101aukry50      ca0",
        *lines,
        "801 #0‡aUA‡bНБУВ‡c20200101",
        leader="00000nx  a2200000   450 ",
    )
    return _stored(content, "unimarc-authority", **options)


def book(*lines, format=MARC21):
    """The id of a record with these fields."""
    if format == UNIMARC:
        title, leader = f"200 1#‡aКобзар {next(_serial)}", making.UNIMARC
    else:
        title = f"245 10‡aTruyện Kiều {next(_serial)}"
        leader = making.KORMARC if format == KORMARC else making.MARC21
    return _stored(making.record(*sorted([title, *lines], key=_tag), leader=leader), format)


def fields(record_id, *tags):
    return [found for found in making.lines(store.load(record_id)[1]) if found[:3] in tags]


def edit(record_id, tag, *lines):
    """Replace the fields with this tag."""
    row, content = store.load(record_id)
    content.fields = [field for field in content.fields if field.tag != tag]
    for text in lines:
        content.insert(making.field(text))
    store.save(record_id, row.version, content, None)


def _tag(text):
    return text[:3]


def _stored(content, format, **options):
    batch = making.load(content, format=format, on_match="add", **options)
    return batch.revisions.get().record_id


def finish(batch):
    """Do what the worker would."""
    batch.refresh_from_db()
    list(kinds.of(batch).steps(batch) if batch.is_active else undoing.steps(batch))
    return batch


def update(authority_id, author=None):
    """Update the records as the page proposes."""
    target = targets.load([authority_id])[authority_id]
    chosen = [group for group in updating.groups(target) if not group.is_doubtful]
    return finish(updating.begin(target, chosen, author))
