import unicodedata

import pytest

from catalog.search.selection import Selection
from tests.making import kieu, kobzar, load, record, toji

pytestmark = pytest.mark.django_db


def titled(title):
    return record(f"245 10‡a{title}")


def found(query):
    return [row.title for row in Selection(query).ranked()]


@pytest.mark.parametrize(
    ("title", "query"),
    [
        ("Đất nước", "dat nuoc"),
        ("Đất nước", unicodedata.normalize("NFD", "ĐẤT NƯỚC")),
        (unicodedata.normalize("NFD", "Đất nước"), "Đất nước"),
        ("Hòa bình", "hoà"),
        ("М’ята", "м'ята"),
        ("М'ята", "мʼята"),
        ("Київ", "киів"),
        ("Гайдамаки", "гайдам"),
        ("한국 문학", "한국문학"),
        ("한국문학", "한국 문학"),
        ("한국문학의 이해", "문학"),
        ("토지", unicodedata.normalize("NFD", "토지")),
        ("土地와 흙", "흙"),
        ("Java로 배우기", "java"),
        ("COVID-19", "covid-19"),
    ],
)
def test_a_title_is_found_as_people_type_it(title, query):
    load(titled(title), titled("Something else"))
    assert found(query) == [title]


@pytest.mark.parametrize(
    "query", ["nguyen du", "9786041000001", "978-6041-000-001", "vn-1", "1965"]
)
def test_names_and_numbers_are_found(query):
    load(kieu(), kobzar(), toji())
    assert found(query) == ["Truyện Kiều"]


@pytest.mark.parametrize("query", ["C++", "c#", "c", "lap trinh c"])
def test_a_lone_letter_or_a_finished_word_is_no_prefix(query):
    load(titled("Lập trình C++"), titled("Lập trình cơ bản"))
    assert found(query) == ["Lập trình C++"]


def test_the_exact_title_comes_first_and_the_typed_tones_before_others():
    note = record("245 10‡aKhác", "500 ##‡aMẹ")
    load(note, titled("Tình mẹ"), titled("Me"), titled("Mẹ"))
    assert found("mẹ") == ["Mẹ", "Me", "Tình mẹ", "Khác"]


@pytest.mark.parametrize("query", ["'", "a & | !", "\\", "x:*", "%", "(", "z" * 5000, "1 " * 5000])
def test_no_query_fails_or_finds_everything(query):
    load(titled("Кобзар"))
    assert found(query) == []
