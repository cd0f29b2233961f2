"""The search box's operators, and the three scripts."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog import store
from catalog.marc import querying
from catalog.search import results, searches, suggesting
from catalog.search.selection import Selection
from tests.making import KORMARC, kieu, kobzar, load, record, stored, toji

pytestmark = pytest.mark.django_db

AUTHORITY = "00000nz  a2200000n  4500"
KIEU, KOBZAR, TOJI, STUDY = "Truyện Kiều", "Кобзар : поезії", "토지", "Nguyễn Du và Kiều truyện"


def titled(title, *more):
    return record(f"245 10‡a{title}", *more)


def found(query):
    """The page and the command take different ways through the tables, and must agree."""
    ranked = list(Selection(query).ranked())
    assert list(results.page(Selection(query), None)) == ranked
    return [row.title for row in ranked]


@pytest.fixture
def shelf():
    study = titled(
        STUDY,
        "020 ##‡a0-306-40615-2 (bìa cứng)",
        "260 ##‡c2005",
        "600 07‡aNguyễn Du‡2tvqg",
        "700 1#‡aHoài Thanh‡4aut",
        "856 40‡uhttps://example.org/kieu.pdf",
    )
    load(kieu(), kobzar("Кобзар", "606 ##‡aУкраїнська поезія"), toji(), study)


@pytest.mark.parametrize(
    ("query", "titles"),
    [
        ("truyen kieu", [KIEU, STUDY]),
        ('"truyen kieu"', [KIEU]),
        ("«kieu truyen»", [STUDY]),
        ('"truyen ki', [KIEU]),
        ('"truyen ki"', []),
        ('"1820 truyen"', []),
        ("truy* kieu", [KIEU, STUDY]),
        ("truy kieu", []),
        ("kieu -thanh", [KIEU]),
        ("kieu -than", [KIEU, STUDY]),
        ('kieu -"truyen kieu"', [STUDY]),
        ("kieu -(thanh hoai)", [KIEU]),
        ("kieu -subject:du", [KIEU]),
        ("kieu - thanh", [STUDY]),
        ("-kieu -토지", [KOBZAR]),
        ("title:nguyen", [STUDY]),
        ("Title: nguyen author: thanh", [STUDY]),
        ("author:(du nguyen)", [KIEU]),
        ('author:"du nguyen"', []),
        ("subject:nguyen", [STUDY]),
        ("author:тарас", [KOBZAR]),
        ("автор:шевченко тема:поезія", [KOBZAR]),
        ("저자:경리", [TOJI]),
        ("표제:경리", []),
        ("year:1965", [KIEU]),
        ("kieu year:2000-", [STUDY]),
        ("year:199* кобзар", [KOBZAR]),
        ("year:1993-1990 -кобзар", [TOJI]),
        ("year:>1993", [STUDY]),
        ("kieu -year:1965", [STUDY]),
        ("year:19x5", []),
        ("tác giả:thanh", [STUDY]),
        ("245$a:nguyen", [STUDY]),
        ("kieu AND thanh", [STUDY]),
        ("title:(kieu -nguyen)", [KIEU]),
        ("ISBN 0306406152", [STUDY]),
        ("kieu ISBN-13: 978-0306406157", [STUDY]),
        ("isbn:(ISBN 0–306–40615–2)", [STUDY]),
        ("isbn:978030", [STUDY]),
        ("245a:nguyen", [STUDY]),
        ("245c:nguyen", [KIEU]),
        ("245ac:du", [STUDY, KIEU]),
        ("260:noi", [KIEU]),
        ('260b:"van hoc"', [KIEU]),
        ("260a:hoc", []),
        ("200f:шевч", [KOBZAR]),
        ("245d:박경리", [TOJI]),
        ("6XX:du", [STUDY]),
        ("001:vn-1", [KIEU]),
        ("008:ulk", [TOJI]),
        ("6002:tvqg", [STUDY]),
        ("tvqg", []),
        ("856u:example.org", [STUDY]),
        ("856u:*", [STUDY]),
        ("kieu -856:*", [KIEU]),
        ("isbn:0306406152", [STUDY]),
        ("isbn:978-0-306-40615-7", [STUDY]),
        ("kieu 978 0 306 40615 7", [STUDY]),
        ("9780306406157", [STUDY]),
        ("isbn:0-306-40", [STUDY]),
        ("isbn:1965", []),
        ("Nguyễn Du, -1820", [KIEU]),
        ("토지ㅂ", [TOJI]),
    ],
)
def test_operators(shelf, query, titles):
    assert found(query) == titles


def test_an_isbn_of_thirteen_digits_is_found_by_its_ten():
    load(titled("Sách", "020 ##‡a9780804429573"))
    assert found("0-8044-2957-X") == found("isbn:080442957x") == ["Sách"]


@pytest.mark.parametrize(
    "title",
    [
        *("The author: a study", "1984: a novel", "C -- the language", "ISBN 2020 report"),
        *("ICCS 2003:Papers", "Việt Nam:đất nước", "Nam: một cuộc đời", "WAR AND PEACE"),
    ],
)
def test_a_pasted_title_is_no_operator(title):
    load(titled(title))
    assert found(title) == [title]


def test_a_literal_query_has_no_operators():
    load(titled(title := 'title:"Sub -zero*" (245a:x)'))
    assert found(querying.literal(title)) == [title]


@pytest.mark.parametrize(
    ("title", "query"),
    [
        ("三國志", "삼국지"),
        ("三國志", "국"),
        ("三國志", "三國"),
        ("三國志", '"삼국지"'),
        ("三國志", "245a:삼국지"),
        ("音樂의 理解", "음악의 이해"),
        ("音樂의 理解", "title:리해"),
        ("樂園", "낙원"),
        ("樂園", "락원"),
        ("\uf914園", "낙원"),
        ("韓國文學", "韓國문학"),
        ("Клiнiко-лабораторнi", "Клініко"),
        ("Клініка", "клiнiка"),
        ('М"ясо', "м'ясо"),
        ("М’ясо", 'м"ясо'),
        ("3·1운동", "3ㆍ1운동"),
        ("6ㆍ25 전쟁", "6.25 전쟁"),
        ("한국 문학 2판", '"한국문학 2판"'),
        ("Tʹi︠e︡plyĭ", "tieplyi"),
        ("Tiếng Việt", "tiê\u0301ng"),
        ("\x88The \x89hobbit", '"the hobbit"'),
    ],
)
def test_scripts(title, query):
    load(titled(title), titled("Something else"))
    assert len(found(query)) == 1
    assert found(query) != ["Something else"]


def test_an_880_is_indexed_as_the_field_that_it_names():
    other = ["880 10‡6245-01‡a토지", "880 ##‡6260-00‡a서울"]
    load(record("245 10‡6880-01‡aT'oji", *other), titled("토지의 역사"))
    assert found("260a:서울") == found("880:서울") == ["T'oji"]
    assert found("title:토지") == ["T'oji", "토지의 역사"]
    assert found("880") == found("245") == []


def test_a_record_is_listed_by_its_880s_if_it_has_nothing_else_and_without_marks():
    lone = ["880 1#‡6100-00‡a박경리", "880 10‡6245-00‡a토지", "880 ##‡6260-00‡c1973"]
    load(record(*lone), titled("<<The >>tale"))
    listed = [(row.title, row.author, row.year) for row in Selection(sort="title").ranked()]
    assert listed == [("The tale", "", None), ("토지", "박경리", 1973)]


@pytest.mark.parametrize(
    ("query", "best_first"),
    [
        ("hoà bình", ["Hòa bình", "Hoa binh", "Vì hòa bình", "Bình và hòa", "Bình hoa"]),
        ("київ", ["Київ", "Киів", "Старий Київ", "Старий Киів"]),
        ("киів", ["Киів", "Київ", "Старий Киів", "Старий Київ"]),
        ("мʼята", ["М’я\u0301та", "Кінська м'ята"]),
        ("lich su", ["Lịch sử Việt", "Về lịch sử", "Sử và lịch"]),
        ("삼국지", ["삼국지", "三國志", "삼국지 이야기"]),
        ("한국 문학", ["한국문학", "한국문학의 이해", "소년 한국 문학전집"]),
    ],
)
def test_the_exact_title_and_the_typed_spelling_come_first(query, best_first):
    load(*map(titled, reversed(best_first)))
    assert found(query) == best_first


def test_a_phrase_runs_on_past_a_link():
    load(titled("A", "700 1#‡aKatayama,‡6880-05‡d1898-1961", "690 ##‡aThesis"))
    assert found('author:"Katayama, 1898-1961" subject:thesis') == ["A"]


def test_a_book_comes_before_the_authority_record_of_its_title():
    load(record("130 #0‡aDracula", leader=AUTHORITY), titled("Dracula :‡broman"))
    assert found("Dracula") == ["Dracula : roman", "Dracula"]


def test_a_title_that_looks_like_an_exclusion_is_offered_as_words():
    load(titled("Từ điển Anh -Việt"))
    assert suggesting.nearest(Selection("tu dien anh -viet")).query == "tu dien anh viet"


def test_a_title_is_exact_without_its_article():
    load(titled("Hobbit lore"), record("245 14‡aThe hobbit"))
    assert found("hobbit") == ["The hobbit", "Hobbit lore"]


def test_a_name_ranks_above_a_note_and_with_its_tones_above_one_without():
    load(titled("A", "500 ##‡aHoa"), titled("B", "700 0#‡aHoa"), titled("C", "700 0#‡aHoà"))
    assert found("hòa") == found("hòa.") == ["C", "B", "A"]
    assert found("author:hòa") == ["C", "B"]


def test_a_common_word_is_ranked_and_counted_like_any_other(monkeypatch):
    monkeypatch.setattr(searches.Search, "is_common", True)
    load(*(titled(f"Thơ {n}") for n in range(3)), titled("Khác", "500 ##‡athơ"), titled("Thơ"))
    assert found("thơ") == ["Thơ", "Thơ 0", "Thơ 1", "Thơ 2", "Khác"]


@pytest.mark.django_db(transaction=True, reset_sequences=True)
def test_a_word_is_common_in_many_records_and_a_tenth_of_the_catalogue(monkeypatch):
    monkeypatch.setattr(searches, "_COMMON_RECORDS", 2)
    load(titled("Hiếm"), *(titled(f"Thơ {n}") for n in range(3)))
    assert (searches.Search("thơ").is_common, searches.Search("hiếm").is_common) == (True, False)


def test_a_long_field_is_found_by_tag_to_its_end():
    words = " ".join(f"w{n}" for n in range(900))
    load(titled("Long", f"505 0#‡a{words}"))
    assert found('505a:"w898 w899"') == found('505:"w127 w128"') == ["Long"]


def test_a_huge_record_is_stored_and_found():
    hanja = "".join(chr(0x4E00 + n * 7 % 20000) for n in range(150_000))
    content = titled("Huge", f"650 #0‡a{hanja}", "500 ##‡aFinis")
    store.create(content, "marc21-bibliographic", None)
    assert found("finis") == ["Huge"]


@pytest.fixture
def lesya():
    load(
        titled("Лісова пісня", "100 0#‡aЛеся Українка,‡d1871-1913."),
        titled("Спогади", "600 07‡aЛеся Українка,‡d1871-1913."),
        titled("Інше", "500 ##‡aЛеся Українка, 1871-1913."),
    )
    variant = "400 1#‡wnna‡aКосач, Лариса Петрівна,‡d1871-1913"
    lines = ["001 a1", "003 NBUV", "100 0#‡aЛеся Українка,‡d1871-1913", variant]
    return stored(record(*lines, leader=AUTHORITY))


def test_a_see_from_form_finds_the_records_of_the_established_heading(lesya):
    assert set(found("Лариса Косач")) == {"Леся Українка, 1871-1913", "Лісова пісня", "Спогади"}
    assert found("косач лариса пісня") == ["Лісова пісня"]
    assert "Лісова пісня" not in found("subject:(косач лариса)")
    assert found("лариса") == ["Леся Українка, 1871-1913"]


def test_a_see_from_form_finds_a_linked_record_whatever_its_text(lesya):
    load(titled("Бояриня", "100 1#‡aУкраїнка, Л.‡0(NBUV)a1"))
    assert found("косач бояриня") == ["Бояриня"]
    assert "Бояриня" in set(found("косач")) - set(found("косач -бояриня"))


def test_an_authority_in_the_bin_leads_nowhere(lesya):
    store.set_deleted(lesya, True, None)
    assert found("Лариса Косач") == []


@pytest.mark.parametrize(
    ("query", "meant"),
    [
        ("truyen kiue", "truyen kieu"),
        ("nguyễm truyn", "nguyễn truyen"),
        ("кобзвр", "кобзар"),
        ("author:шевченк0 кобзар", None),
        ("author:шевчинко -kieu", "author:шевченко -kieu"),
        ("украінска", "українська"),
        ("박겅리", "박경리"),
        ("rj,pfh", "кобзар"),
        ("xhwl", "토지"),
        ("qkrrudfl", "박경리"),
        ("truyeenj kieeuf", "truyen kieu"),
        ("лшуг", "kieu"),
        ("кобзар kieu", None),
        ("zzzzzz", None),
    ],
)
def test_a_near_miss_gets_a_suggestion_that_finds_something(shelf, query, meant):
    assert found(query) == []
    suggestion = suggesting.nearest(Selection(query))
    assert (suggestion and suggestion.query) == meant


def test_a_slip_that_is_a_word_of_its_own_is_noticed():
    load(titled("Đất nước"), titled("Dam mê"))
    assert suggesting.nearest(Selection("dam nuoc")).query == "dat nuoc"


def test_nothing_is_suggested_from_the_bin():
    store.set_deleted(stored(record("245 10‡a태백산맥", leader=KORMARC)), True, None)
    assert suggesting.nearest(Selection("태백산멕")) is None


PIECES = [
    *"\"«»()-*:\\'&|!<>%#~= ",
    "title:",
    "year:",
    "isbn:",
    "245a:",
    "6xx:",
    "kieu",
    "토",
    "樂",
    "9",
]
QUERIES = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=12).map("".join)


def test_no_query_fails(shelf, desk):
    @given(QUERIES)
    @settings(max_examples=300)
    def ask(query):
        assert desk.get("/records/", {"q": query}).status_code == 200

    ask()
    for query in ["a" * 9000, "a " * 3000, "가" * 3000, "(" * 3000, '"' + "樂의 " * 900, "0" * 999]:
        assert desk.get("/records/", {"q": query}).status_code == 200


def test_decomposed_text_finds_the_same(shelf):
    for query in ("Kiều", "박경리", "українська"):
        assert found(unicodedata.normalize("NFD", query)) == found(query) != []
