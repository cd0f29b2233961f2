"""Linked records for the tests, and what a record's page says of its links."""

from catalog import store
from catalog.links import related
from tests.making import KORMARC, MARC21, UNIMARC, record

HOLDINGS = "00000ny  a22000003n 4500"


def at_level(leader, level):
    return leader[:7] + level + leader[8:]


def journal(*lines, title="Tạp chí Văn học"):
    imprint = "260 ##‡aHà Nội :‡bViện Văn học,‡c1960-"
    return record(
        *lines, f"245 00‡a{title} /‡cViện Văn học.", imprint, leader=at_level(MARC21, "s")
    )


def article(*lines, title="Đọc lại Truyện Kiều"):
    return record(*sorted([*lines, f"245 00‡a{title}"]), leader=at_level(MARC21, "a"))


def korean(title, level, *lines):
    coded = ("008 930101s1993    ulk           000af kor  ", "056 ##‡a810.5")
    fields = sorted([*lines, *coded, f"245 00‡a{title} /‡d창비 편"])
    return record(*fields, leader=at_level(KORMARC, level))


def ukrainian(title, level, *lines):
    coded = ("100 ##‡a19900101d1990    u  y0ukry50      ca", "101 0#‡aukr")
    fields = sorted([*lines, *coded, f"200 1#‡a{title}"])
    return record(*fields, leader=at_level(UNIMARC, level))


def holdings(*lines):
    coded = "008 9301014p    8   4001aavie0930101"
    return record(*sorted([*lines, coded, "852 ##‡aTVQG‡bKho báo‡hV12"]), leader=HOLDINGS)


def links(record_id):
    """By relation, each record's id; with its doubt if any; or the title of one not found."""
    return {
        group.relation: [
            (e.record_id, e.doubt) if e.doubt else e.record_id or e.title or e.number
            for e in group.entries
        ]
        for group in related.both_ways(*store.load(record_id))
    }


def added(batch):
    return list(batch.revisions.order_by("record").values_list("record", flat=True))
