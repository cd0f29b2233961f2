import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.marc import Field, Record, definitions, formats, isbd, profiles
from catalog.marc.display import addresses, copies, description, entries
from tests.making import KORMARC, UNIMARC, kieu, kobzar, record, toji

BIB, UNI, KOR = "marc21-bibliographic", "unimarc-bibliographic", "kormarc-bibliographic"
AUTHORITY, UNI_AUTHORITY, HOLDINGS = "marc21-authority", "unimarc-authority", "marc21-holdings"
NAMES = {name: name for name in ("title", "author", "published", "language", "related", "notes")}
NAMES |= {name: name for name in ("series", "subjects", "keywords", "heading", "broader", "online")}
NAMES |= {name: name for name in ("contributors", "holdings", "location", "copies")}


def values(source, format=BIB, language="en", profile=None):
    definition = definitions.load(format, language, profile)
    found = description.rows(source, definition, NAMES, language, "at {}".format)
    return {row.label: row.values for row in found}


def labelled(*arguments, **options):
    return {name: [v.text for v in found] for name, found in values(*arguments, **options).items()}


def as_isbd(source, format=BIB, language="en"):
    found = isbd.card(source, definitions.load(format, language), "at {}".format)
    return [paragraph.text for paragraph in found.paragraphs]


def test_a_vietnamese_book():
    source = kieu("Truyện Kiều /", "490 0#‡aVăn học cổ điển,‡x0866-7497 ;‡v3", "520 ##‡aĐời Kiều.")
    assert labelled(source, language="vi") == {
        "title": ["Truyện Kiều / Nguyễn Du."],
        "author": ["Nguyễn Du, 1766-1820"],
        "published": ["Hà Nội : Văn học, 1965."],
        "language": ["Tiếng Việt"],
        "series": ["Văn học cổ điển, ISSN 0866-7497 ; 3"],
        "Tóm tắt": ["Đời Kiều."],
        "ISBN": ["978-604-1-00000-1"],
    }


def test_unimarc_gets_its_punctuation_and_the_names_of_its_roles():
    found = values(kobzar("Кобзар", "702 #1‡aСедляр‡bВ.‡4440"), UNI)
    assert found["title"][0].text == "Кобзар : поезії / Тарас Шевченко"
    assert found["published"][0].text == "Київ : Дніпро, 1990"
    assert [(v.text, v.roles) for v in found["contributors"]] == [("Седляр, В.", ("Illustrator",))]


def test_a_role_in_words_is_not_given_twice():
    (value,) = values(record("700 0#‡aĐào Duy Anh,‡echú giải.‡4ann"))["contributors"]
    assert (value.text, value.roles) == ("Đào Duy Anh, chú giải", ())
    assert value.pieces[0].query == 'author:"Đào Duy Anh"'


def test_each_korean_keyword_leads_to_its_own_search():
    found = values(toji("토지 /", "653 ##‡a대하소설‡a한국문학"), KOR, "ko")
    assert found["title"][0].text == "토지 / 박경리 지음"
    queries = [value.pieces[0].query for value in found["keywords"]]
    assert queries == ['subject:"대하소설"', 'subject:"한국문학"']


@pytest.mark.parametrize(
    ("line", "language", "label"),
    [
        ("780 00‡tВсесвіт", "en", "Continues"),
        ("780 05‡tВсесвіт", "uk", "Поглинуло"),
        ("785 02‡tВсесвіт", "vi", "Được thay thế bằng"),
        ("785 08‡tВсесвіт", "ko", "이전 표제로 환원"),
        ("505 2#‡aВсесвіт", "en", "Partial contents"),
        ("520 3#‡aВсесвіт", "en", "Abstract"),
        ("246 14‡aВсесвіт", "en", "Cover title"),
        ("776 08‡iOnline version:‡tВсесвіт‡w(OCoLC)1", "en", "Online version"),
    ],
)
def test_a_field_is_introduced_by_its_indicator(line, language, label):
    assert labelled(record(line), language=language) == {label: ["Всесвіт"]}
    assert as_isbd(record(line), language=language) == [f"{label}: Всесвіт."]


def test_an_indicator_can_ask_for_no_phrase_or_no_note():
    assert labelled(record("520 8#‡aПро Кобзар", "780 10‡tВсесвіт")) == {"notes": ["Про Кобзар"]}


@pytest.mark.parametrize(
    ("lines", "format", "language", "sentence"),
    [
        (("780 04‡tSóng", "780 04‡tGió"), BIB, "vi", "Được hợp nhất từ Sóng và Gió"),
        (("785 07‡tA1", "785 07‡tB2", "785 07‡tC3"), BIB, "en", "Merged with A1; B2 to form C3"),
        (("785 06‡t역사", "785 06‡t지리"), KOR, "ko", "분리 후 자료(역사와 지리로 분리)"),
        (("447 #1‡tЗоря", "447 #1‡tСвіт"), UNI, "uk", "Об’єдналося з Зоря, утворивши: Світ"),
    ],
)
def test_the_titles_of_a_merger_or_split_fill_one_sentence(lines, format, language, sentence):
    assert labelled(record(*lines), format, language) == {"related": [sentence]}
    assert [text.rstrip(".") for text in as_isbd(record(*lines), format, language)] == [sentence]


def test_an_880_stands_beside_its_partner_or_in_its_place():
    source = record(
        "245 10‡6880-01‡aT'oji",
        "500 ##‡aNovel",
        "880 ##‡6260-00/$1‡a서울 :‡b솔",
        "880 10‡6245-01/$1‡a토지",
    )
    found = values(source)
    assert [(v.text, v.repeats) for v in found["title"]] == [("T'oji", False), ("토지", True)]
    assert [(v.text, v.language) for v in found["published"]] == [("서울 : 솔", "ko")]
    assert as_isbd(source)[:2] == ["T'oji. — 서울 : 솔.", "토지."]


def test_unimarc_repeats_a_field_in_another_script():
    source = record("200 1#‡6a01‡7ca‡aКобзар", "200 1#‡6a01‡7ba‡aKobzar", leader=UNIMARC)
    assert [value.repeats for value in values(source, UNI)["title"]] == [False, True]
    assert as_isbd(source, UNI) == ["Кобзар.", "Kobzar."]


@pytest.mark.parametrize("format", [BIB, KOR, UNI, AUTHORITY, UNI_AUTHORITY])
@pytest.mark.parametrize("title", ["\x98The \x9ctale", "\x88The \x89tale", "<<The >>tale"])
def test_control_subfields_and_nonsort_marks_are_in_no_title_or_heading(format, title):
    tags = ("100", "200", "245", "400", "600", "700")
    source = record(*(f"{tag} 10‡6zz9‡8zz9‡a{title}‡2zz9‡7zz9" for tag in tags), "600 10‡aX‡0zz9")
    definition = definitions.load(format, "en")
    entry = entries.entry(source, definition, str, "Title")
    shown = repr([values(source, format), as_isbd(source, format), [a.text for a in entry.added]])
    assert "The tale" in shown
    assert not any(hidden in shown for hidden in ("zz9", "<<", "\\x"))


def test_a_field_may_belong_to_one_institution_s_copy():
    source = record("561 ##‡aЗ автографом‡5UA-KyML", "700 1#‡aФранко, Іван‡5UA-LvNB")
    assert [v.of_copy for found in values(source).values() for v in found] == [
        "at UA-LvNB",
        "at UA-KyML",
    ]
    assert as_isbd(source) == ["З автографом [at UA-KyML]", "I. Франко, Іван [at UA-LvNB]."]
    assert as_isbd(record("316 ##‡aБез палітурки‡5НБУВ: В 12"), UNI) == [
        "Без палітурки [at НБУВ: В 12]"
    ]


def test_what_is_not_for_the_public_is_left_out():
    source = record(
        "541 0#‡asecret", "583 1#‡abound‡xsecret", "856 40‡uhttp://a.vn‡ksecret‡xsecret"
    )
    shown = repr([labelled(source), as_isbd(source)])
    assert "bound" in shown
    assert "secret" not in shown


def test_a_note_names_the_part_that_it_is_about():
    assert labelled(record("500 ##‡3Tập 2‡aMất bìa")) == {"notes": ["Tập 2: Mất bìa"]}


def test_an_authority_has_its_heading_references_and_notes():
    source = record(
        "150 ##‡aTruyện thơ",
        "450 ##‡aTruyện Nôm",
        "550 ##‡wg‡aThơ",
        "550 ##‡aNgâm khúc",
        "667 ##‡aNot for the public",
        "680 ##‡iTruyện kể bằng thơ",
    )
    assert labelled(source, AUTHORITY) == {
        "heading": ["Truyện thơ"],
        "See from": ["Truyện Nôm"],
        "broader": ["Thơ"],
        "See also": ["Ngâm khúc"],
        "notes": ["Truyện kể bằng thơ"],
    }


def test_the_5_of_a_unimarc_authority_is_a_relation_and_no_institution():
    source = record("200 #1‡aУкраїнка‡bЛеся", "400 #1‡5f‡aКосач‡bЛариса", "550 ##‡5g‡aПоети")
    found = values(source, UNI_AUTHORITY)
    assert {label: [(v.text, v.of_copy) for v in each] for label, each in found.items()} == {
        "heading": [("Українка, Леся", "")],
        "See from": [("Косач, Лариса", "")],
        "broader": [("Поети", "")],
    }


def test_holdings_are_worded_with_their_captions():
    source = record(
        "852 8#‡aTVQG‡bKho báo‡hB 12‡xsecret",
        "853 20‡81‡aT.‡bsố‡i(year)",
        "863 40‡81.1‡a1-5‡b1-12‡i1990-1994",
        "863 40‡81.2‡a7-‡i1996-",
    )
    assert labelled(source, HOLDINGS) == {
        "location": ["TVQG, Kho báo : B 12"],
        "holdings": ["T.1:số 1-T.5:số 12 (1990-1994)", "T.7- (1996-)"],
    }


@pytest.mark.parametrize("address", ["http://a.vn/x?y=1", "HTTPS://нбув.укр/к", "ftp://a.kr/f"])
def test_web_addresses_become_links(address):
    (value,) = values(record(f"856 40‡u{address}‡yToàn văn"))["online"]
    assert value.pieces == (addresses.Piece("Toàn văn", address),)


@pytest.mark.parametrize(
    "address",
    [
        *("javascript:alert(1)//http://", " JavaScript:alert(1)", "data:text/html,x", "//a.vn"),
        *("file:///etc/hosts", "mailto:a@a.vn", "view-source:http://a.vn", "http://", "http://[x"),
    ],
)
def test_other_addresses_stay_text(address):
    (value,) = values(record(f"856 40‡u{address}‡yToàn văn"))["online"]
    assert value.pieces == (addresses.Piece(f"Toàn văn {address.strip()}"),)
    assert not any(piece.address for piece in addresses.pieces(f"Xem {address}"))


def test_an_address_in_a_sentence_ends_before_its_punctuation():
    text = "Див. http://a.ua/Кобзар_(1840), також (https://b.ua/x)."
    found = addresses.pieces(text)
    assert [p.address for p in found if p.address] == [
        "http://a.ua/Кобзар_(1840)",
        "https://b.ua/x",
    ]
    assert "".join(piece.text for piece in found) == text


def test_a_profile_gives_the_host_and_the_shelf_mark():
    source = kobzar("Заповіт", "464 ##‡aДніпро‡j1990‡112", "675 ##‡a821", "900 ##‡aВ 123")
    ukrmarc = profiles.shipped()["ukrmarc"]
    assert labelled(source, UNI, profile=ukrmarc)["Host publication"] == ["Дніпро. — 1990"]
    assert copies.call_number(source, definitions.load(UNI, "en", ukrmarc)) == ("В 123",)
    assert copies.call_number(source, definitions.load(UNI, "en")) == ("821",)
    assert "В 123" not in repr(labelled(source, UNI))


def spines(source, format=BIB):
    own = copies.call_number(source, definitions.load(format, "en"))
    return [(copy.lines(own), copy.number) for copy in copies.listed(source, format)]


def test_a_call_number_loses_its_prime_marks_and_alternatives():
    source = record("050 00‡aPL4378.9", "082 04‡a895.9/221‡aB‡bNG527D‡223")
    assert copies.call_number(source, definitions.load(BIB, "en")) == ("895.9221", "NG527D")


def test_a_korean_049_lists_volumes_and_copies():
    source = record(
        "049 0#‡lEM1‡v1‡c1‡lEM2‡v1‡c2‡lEM3‡v2‡fR", "090 ##‡a813.6‡b박14ㅌ", leader=KORMARC
    )
    assert spines(source, KOR) == [
        (("R", "813.6", "박14ㅌ", "v.1"), "EM1"),
        (("R", "813.6", "박14ㅌ", "v.1", "c.2"), "EM2"),
        (("R", "813.6", "박14ㅌ", "v.2"), "EM3"),
    ]


def test_a_volume_that_the_call_number_has_is_not_repeated():
    source = record("049 0#‡lEM1‡v2‡c2", "090 ##‡a813.6‡c2", leader=KORMARC)
    assert spines(source, KOR) == [(("813.6", "2", "c.2"), "EM1")]
    assert labelled(source, KOR)["copies"] == ["v.2 c.2 — EM1"]


def test_a_copy_s_own_call_number_wins():
    assert spines(record("082 04‡a895", "952 ##‡p51", "952 ##‡oKho 3‡p52")) == [
        (("895",), "51"),
        (("Kho 3",), "52"),
    ]
    assert spines(record("899 ##‡h84(4Укр)‡iШ37‡x1001‡x1002"), UNI) == [
        (("84(4Укр)", "Ш37"), "1001"),
        (("84(4Укр)", "Ш37"), "1002"),
    ]


def test_the_pieces_of_a_holdings_record_stand_where_its_852_says():
    source = record("852 1#‡h895‡iK", "876 ##‡a9‡p51‡t1", "876 ##‡a10‡t2")
    assert spines(source, HOLDINGS) == [(("895", "K"), "51"), (("895", "K", "c.2"), "10")]


def test_call_numbers_file_in_shelf_order():
    shelf = [
        *[("813.54", "A"), ("813.6", "김72"), ("813.6", "박14", "v.2"), ("813.6", "박14", "v.10")],
        *[("813.6", "박2"), ("821.161.2",), ("94(477)",), ("QA9", ".B5"), ("QA76.7",), ("QB1",)],
    ]
    keys = list(map(copies.shelf_key, shelf))
    assert all(key < following for key, following in itertools.pairwise(keys))


def test_an_entry_traces_its_names_titles_and_subjects():
    more = ("246 30‡aKiều", "653 ##‡aThơ‡aNôm", "700 0#‡iChú giải:‡aĐào Duy Anh", "830 #4‡aThe set")
    entry = entries.entry(kieu("Truyện Kiều /", *more), definitions.load(BIB, "vi"), str, "Nhan đề")
    assert [(found.kind, found.text, found.key[:3]) for found in entry.added] == [
        ("subject", "Thơ", "tho"),
        ("subject", "Nôm", "no{"),
        ("added", "Đào Duy Anh", "d{a"),
        ("added", "The set", "set"),
        ("added", "Truyện Kiều", "tru"),
        ("added", "Kiều", "kie"),
    ]
    assert entry.paragraphs[-1].text.endswith("II. The set. III. Nhan đề. IV. Kiều.")


def test_a_record_that_is_entered_under_its_title_needs_no_title_card():
    entry = entries.entry(record("245 14‡aThe tale"), definitions.load(BIB, "en"), str, "Title")
    assert (entry.heading, entry.added, entry.key[0]) == (None, (), "tale")


TAGS = [
    *("020", "049", "082", "100", "200", "245", "400", "447", "461", "500", "604"),
    *("610", "653", "785", "852", "853", "856", "863", "876", "880", "899"),
]
TEXTS = st.text(' .:-(/<>\x98"1a토', max_size=8) | st.sampled_from(["245-01", "2001 ", "http://a"])
PAIRS = st.lists(st.tuples(st.sampled_from(["", *"ailptuwx0134568"]), TEXTS), max_size=5)
FIELDS = st.builds(Field, st.sampled_from(TAGS), st.text(" 017", max_size=3), PAIRS)


@settings(max_examples=300)
@given(st.lists(FIELDS, max_size=6), st.sampled_from(list(formats.known())))
def test_any_record_has_a_display_with_no_empty_part(fields, format):
    source, definition = Record("", fields), definitions.load(format, "en")
    assert all(label and all(texts) for label, texts in labelled(source, format).items())
    entry = entries.entry(source, definition, str, "Title")
    assert all(found.text for found in (*entry.paragraphs, *entry.added))
    assert all(len(copies.shelf_key(lines)) == len(lines) for lines, _ in spines(source, format))
