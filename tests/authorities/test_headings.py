import unicodedata

import pytest

from catalog.marc import definitions, formats, headings
from catalog.marc.headings import rules
from tests import making
from tests.authorities.making import KORMARC, MARC21, UNIMARC


def heading(line, format=MARC21):
    return headings.of(making.field(line), format)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Hoà, Lê Thuý", "Hòa, Lê Thúy"),
        ("Nguyễn Đình Thi", unicodedata.normalize("NFD", "NGUYỄN ÐÌNH THI.")),
        ("Чайковський", unicodedata.normalize("NFD", "Чайковський")),
        ("Лук'янов", "Лук’янов"),
        ("Лукʼянов", "Лук’янов"),
        ("박 경리", unicodedata.normalize("NFD", "박경리")),
        ("I\ufe20A\ufe21kov", "I\u0361Akov"),
        ("\x98Le \x9cCorbusier", "<<Le >>Corbusier"),
    ],
)
def test_two_spellings_of_one_name(one, other):
    assert heading(f"100 1#‡a{one}").key == heading(f"700 0#‡a{other},‡eauthor.").key


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Hòa", "Hoa"),
        ("Hòa", "Hóa"),
        ("Đào", "Dào"),
        ("Йван", "Иван"),
        ("Київ", "Киів"),
        ("C++", "C"),
    ],
)
def test_two_names(one, other):
    assert heading(f"100 1#‡a{one}").key != heading(f"100 1#‡a{other}").key


@pytest.mark.parametrize(
    ("format", "line", "text"),
    [
        (MARC21, "650 #7‡6880-01‡81.1‡a\x98The \x9cSea‡vMaps.‡2fast‡0(X)1", "The Sea — Maps"),
        (MARC21, "711 2#‡aHội nghị‡eTiểu ban,‡jauthor.", "Hội nghị Tiểu ban"),
        (MARC21, "710 2#‡iBased on:‡aApple, Inc.,‡eissuing body.", "Apple, Inc."),
        (MARC21, "700 1#‡aEliot, T. S.", "Eliot, T. S."),
        (MARC21, "800 1#‡aTô Hoài.‡tTuyển tập ;‡vt. 2.", "Tô Hoài. Tuyển tập"),
        (MARC21, "440 #0‡aTủ sách vàng,‡x1234-5679", "Tủ sách vàng"),
        (KORMARC, "700 1#‡a박경리,‡d1926-2008,‡e지음", "박경리, 1926-2008"),
        (UNIMARC, "712 02‡3u1‡aНБУВ‡bВідділ‡cКиїв‡4650", "НБУВ. Відділ (Київ)"),
        (UNIMARC, "500 10‡a<<Le >>Cid‡mFrançais", "Le Cid. Français"),
    ],
)
def test_a_heading_has_no_control_subfields_relators_or_marks(format, line, text):
    assert heading(line, format).text == text


def test_subdivisions_file_after_their_heading_and_articles_are_skipped():
    lines = ["630 40‡aThe Hoa", "651 #0‡aHoa‡xSử", "651 #0‡aHoà", "651 #0‡aHoa Kỳ"]
    keys = [heading(line).sort for line in lines]
    assert sorted(set(keys)) == keys


def test_a_link_before_a_unimarc_subdivision_is_not_the_headings():
    [link] = heading("606 ##‡311‡aШахи‡322‡xІсторія", UNIMARC).links
    assert link.value == "unimarc:11"


@pytest.mark.parametrize("format", formats.known())
def test_every_tag_is_defined_and_has_a_tag_to_be_established_in(format):
    defined = definitions.load(format, "en").fields
    assert bool(rules.of(format)) == (format != "marc21-holdings")
    for tag, rule in rules.of(format).items():
        assert tag in defined
        assert rules.tracing(rule.file.format, rule.kind.name, rules.ESTABLISHED)


def test_which_fields_are_controlled():
    assert headings.is_controlled(KORMARC, "830")
    assert headings.is_controlled("marc21-authority", "550")
    assert not headings.is_controlled("marc21-authority", "100")
    assert not headings.is_controlled(MARC21, "653")
    assert not headings.is_controlled(UNIMARC, "100")
