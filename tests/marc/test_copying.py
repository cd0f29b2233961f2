import datetime

import pytest

from catalog.marc import copying, definitions, formats, templating
from catalog.marc.profiles import Element, Profile, Setting
from tests.making import kieu, kobzar, lines, record, toji

BIB, UNI, KOR = "marc21-bibliographic", "unimarc-bibliographic", "kormarc-bibliographic"
NOW = datetime.datetime(2026, 3, 9, tzinfo=datetime.UTC)
AGENCY = templating.Agency("VN-TVQG", "VN", "vie")


def copied(source, format=BIB, profile=None):
    return copying.as_new(source, definitions.load(format, "en", profile), AGENCY, NOW)


def tags(found):
    return " ".join(field.tag for field in found.fields)


def test_the_item_stays_in_order_and_the_old_record_and_its_copies_go():
    more = "952 ##‡p17", "010 ##‡a65001", "035 ##‡a(X)1", "852 ##‡bKho‡p17", "041 0#‡avie"
    assert tags(copied(kieu("Kiều", *more))) == "008 020 100 245 260 952 041"


def test_the_copy_is_new_today_and_ours():
    source = record(
        "008 650101s1965    vm            000 p vie  ", leader="01234cam a2200097 i 4500"
    )
    new = copied(source)
    assert new.leader == "01234nam a2200097 i 4500"
    assert lines(new) == ["008 260309s1965    vm            000 p vie d"]


def test_kormarc_has_its_own_source_code_and_holdings():
    new = copied(toji("토지", "012 ##‡aKMO199300001", "049 0#‡lEM1", "950 0#‡b₩5000"), KOR)
    assert tags(new) == "008 056 100 245 260 950"
    assert new.first("008").data == "260309s1993    ulk           000df kor  "


def test_unimarc_keeps_its_isbn_coden_and_language_of_cataloguing():
    new = copied(kobzar("Кобзар", "010 ##‡a5-308-00643-1", "040 ##‡aJACSAT", "317 ##‡aДар"), UNI)
    assert tags(new) == "100 101 200 210 700 010 040"
    assert new.first("100").first("a") == "20260309d1990    u  y0ukry50      ca"


def test_holdings_keep_their_location_and_lose_their_items():
    source = record("001 7", "004 1", "852 ##‡bKho", "876 ##‡p17")
    assert tags(copied(source, "marc21-holdings")) == "004 852"


def test_another_script_goes_with_its_partner():
    title = ["245 10‡6880-01‡aT'oji", "880 10‡6245-01‡a토지"]
    owner = "561 ##‡6880-02‡aPak", "880 ##‡6561-02/$1‡a박경리", "880 ##‡6040-00‡a국립중앙도서관"
    assert lines(copied(record(*title, *owner))) == title


def test_a_saved_template_keeps_what_is_still_to_fill_in():
    rows = ["245 10‡a‡c", "500 ##‡a", "852 ##‡bKho‡p"]
    assert lines(copied(record(*rows))) == rows


def test_a_field_that_the_profile_has_made_its_own_stays():
    profile = Profile("Thư viện", BIB, "vi", {Element("042"): Setting(replaces=True)})
    assert tags(copied(record("042 ##‡aKho mở"), BIB, profile)) == "042"


@pytest.mark.parametrize(
    ("format", "old", "new"),
    [
        (BIB, "008 650", "008 650"),
        (BIB, "008 650101s1965", "008 260309s1965"),
        (BIB, "008 s1965    vm ", "008 s1965    vm "),
        (UNI, "100 ##‡a", "100 ##‡a"),
        (UNI, "100 ##‡a900101d1990", "100 ##‡a900101d1990"),
        (UNI, "100 ##‡a19900101d1990", "100 ##‡a20260309d1990"),
    ],
)
def test_a_short_coded_value_is_not_made_worse(format, old, new):
    assert lines(copied(record(old), format)) == [new]


def test_the_original_is_left_alone():
    source = kobzar()
    copied(source, UNI).first("200").subfields.clear()
    assert source == kobzar()


@pytest.mark.parametrize("format", formats.known())
def test_a_template_of_another_day_becomes_todays(format):
    old = templating.blank_record(format, AGENCY, NOW.replace(year=2020))
    new = copied(old, format)
    assert tags(new) == tags(old)
    assert (new.first("008") or new.first("100")) != (old.first("008") or old.first("100"))
