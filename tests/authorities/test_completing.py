import unicodedata

import pytest

from catalog import store
from catalog.authorities.completing import complete
from catalog.authorities.establishing import NoHeading, establish
from catalog.marc import headings, validation
from catalog.models import Record
from tests import making
from tests.authorities.making import (
    KORMARC,
    MARC21,
    UNIMARC,
    authority,
    book,
    fields,
    line,
    unimarc_authority,
)

pytestmark = pytest.mark.usefixtures("library")

DU = "100 0#‡aNguyễn Du,‡d1766-1820"


def offered(typed, format=MARC21):
    return [(line(found.field), found.note) for found in complete(format, making.field(typed))]


@pytest.mark.parametrize("typed", ["nguyen d", "NGUYỄN", unicodedata.normalize("NFD", "Nguyễn Du")])
def test_a_beginning_gives_the_whole_field_with_its_link_and_relator(typed):
    authority(DU)
    assert offered(f"700 12‡a{typed}‡d‡eauthor.‡4aut") == [
        ("700 02‡aNguyễn Du,‡d1766-1820,‡eauthor.‡4aut‡0(VN-NLV)a1", "established")
    ]


def test_a_see_from_form_leads_to_the_established_one():
    authority(DU, "400 0#‡aTố Như")
    book("100 0#‡aTố Như")
    assert offered("100 1#‡ato nh") == [(f"{DU}‡0(VN-NLV)a1", "instead of Tố Như")]


def test_headings_in_use_follow_the_authorities_with_the_commonest_first():
    authority(DU)
    book(DU + ".")
    book("100 1#‡aNguyễn Bính,‡eauthor.")
    for _ in range(2):
        book("700 0#‡aNguyễn Trãi.")
    store.set_deleted(book("100 1#‡aNguyễn Tuân"), True, None)
    assert offered("100 1#‡anguyen")[1:] == [
        ("100 0#‡aNguyễn Trãi", "used in 2 records"),
        ("100 1#‡aNguyễn Bính", "used in 1 record"),
    ]


def test_the_typed_tones_rank_first():
    authority("100 1#‡aHoa, Lê")
    authority("100 1#‡aHoà, Lê", number="a2")
    assert [c.label for c in complete(MARC21, making.field("100 1#‡aHòa"))] == [
        "Hoà, Lê",
        "Hoa, Lê",
    ]


def test_subdivisions_stay_and_the_thesaurus_comes_with_the_heading():
    authority("150 ##‡aCooking", thesaurus="a")
    authority("040 ##‡aVN-NLV‡fbtk", "150 ##‡aCookery", number="a2", thesaurus="z")
    assert offered("650 #0‡acook‡zVietnam.") == [
        ("650 #0‡aCooking‡zVietnam.‡0(VN-NLV)a1", "established · lcsh"),
        ("650 #7‡aCookery‡zVietnam.‡2btk‡0(VN-NLV)a2", "established · btk"),
    ]


def test_a_subdivision_in_use_is_completed_under_its_linked_main_heading():
    authority("150 ##‡aCooking", thesaurus="a")
    book("650 #0‡aCooking‡xHistory‡y20th century.")
    assert ("650 #0‡aCooking‡xHistory‡0(VN-NLV)a1", "used in 1 record · lcsh") in offered(
        "650 #4‡aCooking‡xhis"
    )


def test_a_subdivided_authority_is_not_offered_for_an_added_entry():
    authority("100 0#‡aNguyễn Du‡xCriticism")
    assert offered("700 0#‡anguyen") == []
    assert len(offered("600 04‡anguyen")) == 1


def test_another_heading_replaces_our_link_and_keeps_those_of_other_files():
    authority(DU)
    authority("100 0#‡aNguyễn Trãi", number="a2")
    [(found, _)] = offered("100 0#‡aNguyen Tr‡d1766-1820‡0(VN-NLV)a1‡0http://viaf.org/viaf/1")
    assert found == "100 0#‡aNguyễn Trãi‡0http://viaf.org/viaf/1‡0(VN-NLV)a2"


def test_unimarc_puts_the_link_first_and_kormarc_keeps_its_own_indicators():
    unimarc_authority("200 #1‡7ca0yca0y‡aШевченко‡bТ. Г.‡f1814-1861")
    authority("110 2#‡a한국 도서관 협회")
    [found] = complete(UNIMARC, making.field("701 #0‡aшевч‡b‡4070"))
    assert line(found.field) == "701 #1‡3u1‡aШевченко‡bТ. Г.‡f1814-1861‡4070"
    assert found.label == "Шевченко, Т. Г., 1814-1861"
    assert offered("710 ##‡a한국도서", KORMARC)[0][0] == "710 ##‡a한국 도서관 협회‡0(VN-NLV)a1"
    assert offered("100 1#‡aшевч") == []


@pytest.mark.parametrize("typed", ["245 10‡aN", "100 1#‡a", "100 1#‡a%", "100 1#‡eN", "650 #0‡xN"])
def test_nothing_is_offered_without_a_heading(typed):
    authority(DU)
    assert offered(typed) == []
    with pytest.raises(NoHeading):
        establish(MARC21, making.field(typed), None)


@pytest.mark.parametrize(
    ("format", "used", "established", "linked"),
    [
        (MARC21, f"{DU},‡eauthor.", DU, f"{DU},‡eauthor.‡0(UA-KyML)?"),
        (MARC21, "100 ##‡aVõ Xuân Đàn", "100 1#‡aVõ Xuân Đàn", "100 1#‡aVõ Xuân Đàn‡0(UA-KyML)?"),
        (MARC21, "655 #7‡aMaps.‡2lcgft", "155 ##‡aMaps", "655 #7‡aMaps.‡2lcgft‡0(UA-KyML)?"),
        (MARC21, "651 #0‡aHuế‡vMaps.", "151 ##‡aHuế", "651 #0‡aHuế‡vMaps.‡0(UA-KyML)?"),
        (MARC21, "730 42‡aThe Times.", "130 #4‡aThe Times", "730 42‡aThe Times.‡0(UA-KyML)?"),
        (KORMARC, "710 ##‡a국립국어원", "110 2#‡a국립국어원", "710 ##‡a국립국어원‡0(UA-KyML)?"),
        (KORMARC, "730 1#‡a(The) Times", "130 #6‡a(The) Times", "730 1#‡a(The) Times‡0(UA-KyML)?"),
        (UNIMARC, "702 #1‡aФранко‡bІ.‡4730", "200 #1‡aФранко‡bІ.", "702 #1‡3?‡aФранко‡bІ.‡4730"),
        (UNIMARC, "607 ##‡aКиїв‡xІсторія‡2nbuv", "215 ##‡aКиїв", "607 ##‡3?‡aКиїв‡xІсторія‡2nbuv"),
    ],
)
def test_an_authority_is_made_from_a_heading_once(format, used, established, linked, user):
    book(used, format=format)
    record, field = establish(format, making.field(used), user)
    assert fields(record.pk, established[:3]) == [established]
    assert line(field) == linked.replace("?", str(record.pk))
    assert len(fields(record.pk, "670", "810")) == 1
    assert establish(format, making.field(used), user) == (record, field)
    assert establish(format, field, user) == (record, field)


@pytest.mark.parametrize("format", [MARC21, KORMARC, UNIMARC])
def test_the_authority_made_from_any_controlled_field_is_valid(format):
    for tag in headings.rules.of(format):
        field = making.field(f"{tag} #{7 if tag[0] == '6' else 0}‡aHeading {tag}‡2local")
        row, content = store.load(establish(format, field, None)[0].pk)
        problems = validation.validate(content, row.format)
        assert [(tag, p.code, p.tag) for p in problems if p.severity != "note"] == []


def test_a_term_is_established_in_its_thesaurus_and_a_name_in_all():
    def made(typed):
        return establish(MARC21, making.field(typed), None)[0]

    assert made("600 10‡aTô Hoài") == made("600 17‡aTô Hoài‡2btk") == made("100 1#‡aTô Hoài")
    assert made("650 #0‡aRice") != made("650 #7‡aRice‡2btk") == made("650 #7‡aRICE‡2btk")


def test_subdivided_authorities_do_not_crowd_out_the_main_heading():
    authority("151 ##‡aHuế‡xHistory")
    book("651 #4‡aHuế‡vMaps")
    assert [c.label for c in complete(MARC21, making.field("651 #4‡ahue"), limit=1)] == ["Huế"]


def test_a_see_from_form_makes_no_second_authority():
    existing = authority(DU, "400 0#‡aTố Như")
    record, field = establish(MARC21, making.field("700 0#‡aTố Như,‡eauthor."), None)
    assert (record.pk, Record.objects.count()) == (existing, 1)
    assert line(field) == "700 0#‡aNguyễn Du,‡d1766-1820,‡eauthor.‡0(VN-NLV)a1"


def test_a_partner_in_another_script_becomes_a_see_from_form():
    source = making.kieu("Toji /", "700 1#‡6880-01‡aPak, Kyŏng-ni.", "880 1#‡6700-01‡a박경리.")
    record, _ = establish(MARC21, source.first("700"), None, within=source)
    assert fields(record.pk, "100", "400", "670") == [
        "100 1#‡aPak, Kyŏng-ni",
        "400 1#‡a박경리",
        "670 ##‡aToji, 1965",
    ]


def test_a_new_unimarc_authority_answers_to_the_number_that_the_field_has():
    used = "700 #1‡3RU\\NLR\\auth\\77‡aФранко‡bІ."
    record, field = establish(UNIMARC, making.field(used), None)
    assert (line(field), fields(record.pk, "035")) == (used, ["035 ##‡aRU\\NLR\\auth\\77"])
