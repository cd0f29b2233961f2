import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.marc import Field, Record, definitions, formats, profiles
from catalog.marc.isbd import card, punctuated, punctuates
from tests.making import KORMARC, MARC21, UNIMARC, kieu, kobzar, lines, record, toji

BIB, UNI, KOR = "marc21-bibliographic", "unimarc-bibliographic", "kormarc-bibliographic"
AUTHORITY = "marc21-authority"


def shown(source, format=BIB, kind=None, language="en", profile=None):
    found = card(source, definitions.load(format, language, profile))
    return [p.text for p in found.paragraphs if kind in (None, p.kind)]


def mended(line, format=BIB):
    return lines(punctuated(record(line), format))[0]


def test_a_vietnamese_card():
    more = (
        "082 04‡a895.9221‡bNG527D‡223",
        "300 ##‡a254 tr.‡c19 cm",
        "490 0#‡aVăn học cổ điển‡v3",
        "650 #7‡aTruyện thơ‡zViệt Nam‡2btk",
        "700 0#‡aĐào Duy Anh‡echú giải",
    )
    found = card(kieu("Truyện Kiều", *more), definitions.load(BIB, "vi"))
    assert [(p.kind, p.text) for p in found.paragraphs] == [
        ("shelf", "895.9221 NG527D"),
        ("heading", "Nguyễn Du, 1766-1820."),
        ("description", "Truyện Kiều / Nguyễn Du. — Hà Nội : Văn học, 1965."),
        ("description", "254 tr. ; 19 cm. — (Văn học cổ điển ; 3)"),
        ("number", "ISBN 978-604-1-00000-1"),
        ("tracing", "1. Truyện thơ — Việt Nam."),
        ("tracing", "I. Đào Duy Anh, chú giải."),
    ]


def test_a_ukrainian_card_supplies_every_mark():
    assert shown(kobzar("Кобзар", "215 ##‡a639 с.‡cіл.‡d21 см"), UNI) == [
        "Шевченко, Т. Г.",
        "Кобзар : поезії / Тарас Шевченко. — Київ : Дніпро, 1990.",
        "639 с. : іл. ; 21 см.",
    ]


def test_a_korean_card_has_no_final_stops():
    assert shown(toji(), KOR) == ["813.6", "박경리", "토지 / 박경리 지음. — 서울 : 솔, 1993"]


def test_a_half_typed_record_shows_what_it_has():
    assert shown(record("100 0#‡a", "245 10‡aTruyện Kiều /‡c", "260 ##‡a :‡b,‡c1965")) == [
        "Truyện Kiều. — 1965."
    ]
    assert shown(Record("")) == []


def test_a_note_is_introduced_in_the_language_of_the_definition():
    source = record("520 ##‡aCuộc đời Thúy Kiều")
    assert shown(source, language="vi") == ["Tóm tắt: Cuộc đời Thúy Kiều."]


def test_private_notes_and_titles_for_searching_stay_off_the_card():
    assert shown(record("541 0#‡aQuà tặng", "246 10‡aKiều", "246 3#‡aKim Vân Kiều")) == []


def test_another_script_follows_its_partner():
    source = record("245 10‡6880-01‡aT'oji", "880 10‡6245-01‡a토지")
    assert shown(source) == ["T'oji.", "토지."]


def test_a_heading_from_two_thesauri_is_traced_once():
    assert shown(record("650 #0‡aPoetry.", "650 #7‡aPoetry.‡2fast")) == ["1. Poetry."]


def test_the_qualifiers_of_a_name_share_their_parentheses():
    source = record("700 #1‡aШевченко‡bТ. Г.‡f1814-1861‡gТарас Григорович")
    assert shown(source, UNI) == ["Шевченко, Т. Г. (Тарас Григорович ; 1814-1861)"]


def test_only_a_component_part_has_a_host():
    fields = "200 1#‡aЗаповіт", "463 #1‡12001 ‡aКобзар‡1210  ‡aКиїв‡d1990"
    part = record(*fields, leader=UNIMARC.replace("nam", "naa"))
    assert shown(part, UNI) == ["Заповіт // Кобзар. — Київ, 1990."]
    assert shown(record(*fields, leader=UNIMARC), UNI, "note") == ["In: Кобзар. — Київ, 1990."]


def test_a_profile_may_give_the_host_subfields_of_its_own():
    source = record("200 1#‡aЗаповіт", "464 ##‡aДніпро‡j1990‡sС. 5", leader=UNIMARC)
    found = shown(source, UNI, profile=profiles.shipped()["ukrmarc"])
    assert found == ["Заповіт // Дніпро. — 1990. — С. 5."]


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("245 10‡aTruyện Kiều‡bthơ‡cNguyễn Du", "245 10‡aTruyện Kiều :‡bthơ /‡cNguyễn Du."),
        ("245 10‡aTruyện Kiều=‡bThe tale of Kieu", "245 10‡aTruyện Kiều =‡bThe tale of Kieu."),
        ("245 10‡aTruyện Kiều :‡b‡cNguyễn Du", "245 10‡aTruyện Kiều /‡b‡cNguyễn Du."),
        ("245 00‡aLập trình C++‡hebook", "245 00‡aLập trình C++‡h[ebook]."),
        ("245 00‡aCanal +‡cLê Văn", "245 00‡aCanal + /‡cLê Văn."),
        ("260 ##‡aH.‡bVăn hóa.‡c1965", "260 ##‡aH. :‡bVăn hóa,‡c1965."),
        ("260 ##‡aHuế‡bThuận Hóa‡c[?]", "260 ##‡aHuế :‡bThuận Hóa,‡c[?]"),
        ("264 #4‡c©1965", "264 #4‡c©1965"),
        ("300 ##‡a254 tr.‡c19 cm +‡e", "300 ##‡a254 tr. ;‡c19 cm‡e"),
        ("100 0#‡aNguyễn Du‡d1766-1820‡4aut", "100 0#‡aNguyễn Du,‡d1766-1820.‡4aut"),
        ("111 2#‡aHội thảo Kiều‡d2015‡cHà Nội", "111 2#‡aHội thảo Kiều‡d(2015 :‡cHà Nội)"),
        ("500 ##‡aXem https://example.org/", "500 ##‡aXem https://example.org/"),
        ("650 #0‡aPoetry‡zVietnam", "650 #0‡aPoetry‡zVietnam."),
        ("800 0#‡aNguyễn Du‡tToàn tập‡v2", "800 0#‡aNguyễn Du.‡tToàn tập ;‡v2."),
        ("830 #0‡aTủ sách Kiều‡v2‡x0866-7497", "830 #0‡aTủ sách Kiều ;‡v2‡x0866-7497"),
        ("880 10‡6245-01‡a토지‡c박경리", "880 10‡6245-01‡a토지 /‡c박경리."),
    ],
)
def test_marc21_gets_its_marks(typed, right):
    assert mended(typed) == right


def test_a_decomposed_word_is_no_abbreviation():
    typed, right = "260 ##‡bVăn học.‡c1965", "260 ##‡bVăn học,‡c1965."
    assert mended(unicodedata.normalize("NFD", typed)) == unicodedata.normalize("NFD", right)


def test_the_extent_takes_a_stop_only_before_a_series():
    source = record("300 ##‡a254 tr. ;‡c19 cm", "490 0#‡aVăn học cổ điển")
    assert lines(punctuated(source, BIB), "300") == ["300 ##‡a254 tr. ;‡c19 cm."]


def test_the_leader_of_the_copy_declares_isbd():
    source = record("245 10‡aKiều", leader=MARC21.replace(" i ", " c "))
    assert punctuated(source, BIB).leader == MARC21
    assert (source.leader[18], lines(source)) == ("c", ["245 10‡aKiều"])


def test_an_authority_keeps_its_relationship_phrase_and_takes_no_stop():
    assert mended("500 0#‡aTố Như‡d1766-1820‡iTên chữ:", AUTHORITY) == (
        "500 0#‡aTố Như,‡d1766-1820‡iTên chữ:"
    )


def test_kormarc_follows_the_spacing_of_the_record():
    assert punctuated(toji("토지"), KOR) == toji("토지 /")
    assert mended("245 10‡a토지‡b대하소설/‡d박경리", KOR) == "245 10‡a토지:‡b대하소설/‡d박경리"


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("210 ##‡aК. :‡cДніпро,‡d1990", "210 ##‡aК.‡cДніпро‡d1990"),
        ("200 1#‡aПоезії.‡eАвтореф. /‡fТ. Шевченко", "200 1#‡aПоезії‡eАвтореф.‡fТ. Шевченко"),
        ("200 1#‡aКобзар‡eпоезії =‡epoems", "200 1#‡aКобзар‡eпоезії‡e= poems"),
        ("700 #1‡aШевченко‡b, Т. Г.", "700 #1‡aШевченко‡bТ. Г."),
    ],
)
def test_unimarc_loses_typed_marks(typed, right):
    assert mended(typed, UNI) == right


def test_holdings_have_nothing_to_punctuate():
    assert [name for name in formats.known() if not punctuates(name)] == ["marc21-holdings"]


TAGS = "020 100 111 200 210 215 245 255 260 300 463 490 500 600 604 700 830 880 ?"
PIECES = [*' .,:;/=+-—()[]?"。\u200f\n', " :", "--", "Kiều", "с", "토지", "1965", "www.", "245-01"]
values = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=5).map("".join)
fields = st.builds(
    Field,
    st.sampled_from(TAGS.split()),
    st.text(" 01", max_size=2),
    st.lists(st.tuples(st.sampled_from([*"abcdefghinpqv16", ""]), values), max_size=5),
)
leaders = st.sampled_from([MARC21, UNIMARC, KORMARC, ""])


def wording(source):
    return [
        (f.tag, f.indicators, [(c, "".join(filter(str.isalnum, v))) for c, v in f.subfields])
        for f in source.fields
    ]


@settings(max_examples=300, deadline=None)
@given(st.builds(Record, leaders, st.lists(fields, max_size=4)))
def test_any_record_has_a_card_and_is_punctuated_once_with_no_text_lost(source):
    for format in formats.known():
        assert all(shown(source, format))
        once = punctuated(source, format)
        assert wording(once) == wording(source)
        assert punctuated(once, format) == once
