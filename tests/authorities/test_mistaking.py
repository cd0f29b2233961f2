"""What must not be lost, or taken for something else, when headings are linked or updated."""

import pytest

from catalog import store
from catalog.authorities import browsing, completing, establishing, targets, updating
from catalog.authorities.listing import Place
from catalog.marc import validation
from catalog.models import Record
from tests import making
from tests.authorities.making import (
    MARC21,
    UNIMARC,
    authority,
    book,
    edit,
    fields,
    line,
    unimarc_authority,
    update,
)
from tests.authorities.test_report import link_all, sections

pytestmark = pytest.mark.usefixtures("library")

LINK, OTHER = "‡0(VN-NLV)a1", "‡0(VN-NLV)a2"
SHEVCHENKO = "‡aШевченко‡bТ. Г.‡f1814-1861"


def doubts(own):
    return {group.text: group.is_doubtful for group in updating.groups(targets.load([own])[own])}


@pytest.mark.parametrize(
    ("established", "used"),
    [
        ("100 1#‡aLê, An,‡d1920-", "100 1#‡aLê, An,‡d-1920."),
        ("100 1#‡aLê, An.‡tCorrespondence", "600 14‡aLê, An‡vCorrespondence."),
    ],
)
def test_the_same_words_are_not_always_the_same_heading(established, used):
    authority(established)
    book(used)
    assert (link_all().updated, list(sections())) == (0, ["unlinked"])


def test_an_address_with_and_without_its_scheme_is_imported():
    used = "100 1#‡aLê, An‡0http://viaf.org/viaf/1‡0viaf.org/viaf/1"
    assert fields(book(used), "100") == [used]


@pytest.mark.parametrize(
    ("established", "used", "shown"),
    [
        ("100 1#‡aLê, An.‡tThơ", "700 12‡aLê, An.‡tVăn.", "Lê, An. Văn"),
        ("100 1#‡aLê, An.‡tThơ", "100 1#‡aLê, An.", "Lê, An"),
        ("150 ##‡aArt‡xHistory", "650 #4‡aArt‡zHuế‡vMaps.", "Art — Huế"),
    ],
)
def test_another_title_or_subdivision_is_not_replaced_unasked(established, used, shown):
    own = authority(established)
    book(used + LINK)
    assert doubts(own) == {shown: True}


def test_unlinked_records_do_not_follow_a_slip_that_was_taken_back():
    own = authority("100 0#‡aTô Hoài")
    book("100 0#‡aNam Cao")
    edit(own, "100", "100 0#‡aNam Cao")
    edit(own, "100", "100 0#‡aTô Hoài")
    assert doubts(own) == {"Nam Cao": True}


def test_unlinked_records_are_not_given_to_one_of_two_namesakes():
    own = authority("100 1#‡aLê, An")
    book("100 1#‡aLê, An")
    edit(own, "100", "100 1#‡aLê, An,‡d1950-")
    authority("100 1#‡aLê, An Ninh", number="a2")
    assert doubts(own) == {"Lê, An": False}
    authority("100 1#‡aLê, An,‡d1980-", number="a3")
    assert doubts(own) == {"Lê, An": True}


def test_a_form_of_two_people_is_given_to_neither():
    authority("100 0#‡aTô Hoài", "400 0#‡aMai Trang")
    authority("100 0#‡aNam Cao", "400 0#‡aMai Trang", number="a2")
    with pytest.raises(establishing.Ambiguous):
        establishing.establish(MARC21, making.field("100 0#‡aMai Trang"), None)
    assert Record.objects.count() == 2


def test_a_name_and_its_work_each_keep_their_link_and_are_followed():
    name, work = authority("100 1#‡aLê, An"), authority("100 1#‡aLê, An.‡tThơ", number="a2")
    used = book(f"700 12‡aLê, An,‡eauthor.‡tThơ.{LINK}{OTHER}")
    edit(work, "100", "100 1#‡aLê, An.‡tTuyển thơ")
    assert (updating.lagging(name), update(work).updated) == (0, 1)
    assert fields(used, "700") == [f"700 12‡aLê, An,‡eauthor.‡tTuyển thơ.{LINK}{OTHER}"]


@pytest.mark.parametrize(
    ("established", "variant", "used"),
    [
        ("100 1#‡aLê, An.‡tThơ", "400 0#‡aAn Lê", "700 02‡aAn Lê.‡tVăn."),
        ("150 ##‡aRobots", "400 0#‡aAsimo", "100 0#‡aAsimo."),
    ],
)
def test_a_field_does_not_take_a_heading_that_it_cannot_hold(established, variant, used):
    own, record = authority(established, variant), book(used)
    assert (update(own).updated, fields(record, used[:3])) == (0, [used])


def test_a_body_takes_the_name_of_a_jurisdiction():
    own, used = authority("151 ##‡aHuế", "410 1#‡aThuận Hóa"), book("710 1#‡aThuận Hóa")
    update(own)
    assert fields(used, "710") == [f"710 1#‡aHuế{LINK}"]


@pytest.mark.parametrize(
    ("new", "after"),
    [
        ("250 ##‡aШахи‡xМинуле", "606 ##‡3u1‡aШахи‡3u8‡xМинуле‡3u9‡7ca‡yКиїв"),
        ("250 ##‡aІсторія шахів", "606 ##‡3u1‡aІсторія шахів‡3u9‡7ca‡yКиїв"),
    ],
)
def test_the_link_of_a_subdivision_stays_or_goes_with_it(new, after):
    own = unimarc_authority("250 ##‡aШахи‡xІсторія")
    used = book("606 ##‡3u1‡aШахи‡3u8‡xІсторія‡3u9‡7ca‡yКиїв", format=UNIMARC)
    edit(own, "250", new)
    update(own)
    assert fields(used, "606") == [after]


def test_links_that_follow_their_parts_are_not_mixed_up():
    term = unimarc_authority("250 ##‡aШахи")
    subdivision = unimarc_authority("250 ##‡aІсторія", number="u2")
    used = book("606 ##‡aШахи‡3u1‡xІсторія‡3u2", format=UNIMARC)
    edit(term, "250", "250 ##‡aШахова гра")
    assert (doubts(subdivision), update(term).updated) == ({}, 1)
    assert fields(used, "606") == ["606 ##‡aШахова гра‡3u1‡xІсторія‡3u2"]


def test_unknown_dates_give_way_to_known_ones():
    used = book("700 #1‡3u1‡aШевченко‡bТ. Г.‡f....-....‡4070", format=UNIMARC)
    update(unimarc_authority(f"200 #1{SHEVCHENKO}"))
    assert fields(used, "700") == [f"700 #1‡3u1{SHEVCHENKO}‡4070"]


def test_a_partner_takes_the_new_tags_relator_and_indicators():
    own = authority("110 1#‡aHakhoe")
    used = book(f"710 1#‡6880-01‡aHakhoe,‡ehost{LINK}", "880 1#‡6710-01‡a학회,‡e주최")
    edit(own, "110", "111 2#‡aHakhoe")
    update(own)
    assert fields(used, "880") == ["880 2#‡6711-01‡a학회,‡j주최"]


def test_a_partner_keeps_its_subdivision_when_the_heading_gains_one():
    own = authority("150 ##‡aMisulsa")
    used = book(f"650 #4‡6880-01‡aMisulsa‡zSŏul{LINK}", "880 #4‡6650-01‡a미술사‡z서울")
    edit(own, "150", "150 ##‡6880-01‡aMisul‡xYŏksa", "880 ##‡6150-01‡a미술‡x역사")
    update(own)
    assert fields(used, "880") == ["880 #4‡6650-01‡a미술‡x역사‡z서울"]


def test_linking_leaves_the_text_of_a_partner():
    authority("100 1#‡6880-01‡aPak, Kyŏng-ni", "880 1#‡6100-01‡a박경리")
    used = book("100 1#‡6880-01‡aPak, Kyŏng-ni", "880 1#‡6100-01‡a박금이")
    assert (link_all().updated, fields(used, "880")) == (1, ["880 1#‡6100-01‡a박금이"])


def test_an_authority_keeps_the_stop_of_an_abbreviation_before_a_relator():
    made, _ = establishing.establish(MARC21, making.field("100 1#‡aLee, Alex.,‡eauthor."), None)
    assert fields(made.pk, "100") == ["100 1#‡aLee, Alex."]


def test_a_series_statement_that_has_no_subfield_for_a_link_takes_the_heading_alone():
    own = authority("110 2#‡aViện Sử học", "410 2#‡aBan Văn Sử Địa")
    used = book("410 20‡aBan Văn Sử Địa.‡tTập san")
    assert (update(own).updated, doubts(own), sections()) == (1, {}, {})
    assert fields(used, "410") == ["410 20‡aViện Sử học.‡tTập san"]
    problems = validation.validate(store.load(used)[1], MARC21)
    assert not [each for each in problems if each.place.code == "0"]
    assert sum(entry.records for entry in browsing.page("names", "", Place()).entries) == 1
    [offered] = completing.complete(MARC21, making.field("410 20‡aviện sử"))
    assert line(offered.field) == "410 20‡aViện Sử học"
