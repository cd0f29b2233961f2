import datetime

import pytest

from catalog.marc import formats, templating
from catalog.marc.fingerprint import fingerprint
from catalog.marc.summary import Summary, summarise
from tests.making import kieu, kobzar, record, toji


@pytest.mark.parametrize(
    ("source", "format"),
    [
        (record(), "marc21-bibliographic"),
        (
            record("008 930101s1993    ko ", "245 10‡aT'oji /‡cPak Kyŏng-ni.", "880 10‡a토지"),
            "marc21-bibliographic",
        ),
        (record("245 10‡a토지 /‡d박경리", "056 ##‡a813.6"), "kormarc-bibliographic"),
        (record("200 1#‡aКобзар"), "unimarc-bibliographic"),
        (record("100 ##‡a19900101d1990    u  y0ukry", "210 ##‡aКиїв"), "unimarc-bibliographic"),
        (record("008 x", "100 0#‡aTô Hoài", "852 ##‡bKho"), "marc21-bibliographic"),
        (record("008 x", "100 0#‡aTô Hoài", leader="00000nz  a2200000n  4500"), "marc21-authority"),
        (record("004 1", "852 ##‡bKho", leader="00000nx  a2200000un 4500"), "marc21-holdings"),
        (
            record("100 ##‡a19900101aukry50", "200 #1‡aФранко", leader="00000nx  a2200000   450 "),
            "unimarc-authority",
        ),
    ],
)
def test_the_format_is_told_from_the_content(source, format):
    assert formats.detect(source) == format


@pytest.mark.parametrize("format", formats.creatable())
def test_a_template_has_coded_data_of_the_right_length(format):
    now = datetime.datetime(2026, 3, 9, tzinfo=datetime.UTC)
    blank = templating.blank_record(format, templating.Agency("X", "UA", "ukr"), now)
    coded = blank.first("008").data if blank.first("008") else blank.first("100").first("a")
    assert (len(coded), coded[:6]) in [(40, "260309"), (36, "202603")]


@pytest.mark.parametrize(
    ("source", "summary"),
    [
        (kieu(), Summary("Truyện Kiều", "Truyện Kiều", "Nguyễn Du", 1965)),
        (kobzar(), Summary("Кобзар : поезії", "Кобзар", "Шевченко Т. Г.", 1990)),
        (toji(), Summary("토지", "토지", "박경리", 1993)),
        (record("245 10‡6880-01‡a\x98The \x9ctale"), Summary("The tale", "The tale", "", None)),
    ],
)
def test_summary(source, summary):
    assert summarise(source, formats.detect(source)) == summary


def test_a_fingerprint_ignores_the_declared_encoding_and_nothing_of_the_text():
    def of(source):
        return fingerprint(source, "unimarc-bibliographic")

    assert of(kobzar(charset="50  ")) == of(kobzar(charset="0189"))
    assert of(kobzar()) != of(kobzar("Кобзар."))


def test_fingerprints_stay_as_catalogues_have_stored_them():
    assert (
        fingerprint(kobzar(), "unimarc-bibliographic").hex() == "57751cefcf379c119d7b37f6b67a9de8"
    )
