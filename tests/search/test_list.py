"""The list of results: facets, order, marks and the form."""

import re

import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.http import QueryDict
from pytest_django.asserts import assertContains, assertNotContains

from catalog import store
from catalog.marc import profiles
from catalog.models import Heading, Link, Record, SearchEntry
from catalog.profiles import keeping
from catalog.search import facets, results
from catalog.search.selection import Selection
from catalog.site import database
from catalog.store import reindexing
from tests.making import KORMARC, UNIMARC, kieu, kobzar, load, record, stored, toji
from tests.review.doing import decide, register

pytestmark = pytest.mark.django_db


def offered(selection=Selection()):  # noqa: B008
    return {
        facet.name: {option.label: option.count for option in facet.options + facet.more}
        for facet in facets.offered(selection)
    }


def titles(**asked):
    selection = Selection(**asked)
    assert list(results.page(selection, None)) == list(selection.ranked())
    return [row.title for row in selection.ranked()]


@pytest.fixture
def shelf(reviewer):
    serial = record(
        "041 0#‡avieeng", "245 00‡aXưa và nay", "245 00‡aTwice", leader="00000nas a2200000 i 4500"
    )
    batches = load(kieu(), kobzar()), load(toji(), serial)
    decide(Record.objects.get(title="토지").pk, "flagged", reviewer, "Check 040.")
    return batches


def test_each_facet_counts_its_values(shelf):
    counts = offered()
    assert counts["material"] == {"Book": 3, "Serial": 1}
    assert counts["language"] == {"Vietnamese": 2, "English": 1, "Korean": 1, "Ukrainian": 1}
    assert counts["year"] == {"1993": 1, "1990": 1, "1965": 1}
    assert sorted(counts["format"].values()) == [1, 1, 2]
    assert sorted(counts["origin"].values()) == [1, 1, 1]
    assert counts["review"] == {"Unreviewed": 3, "Flagged": 1}
    assert counts["batch"] == {batch.name: 2 for batch in shelf}
    assert counts["problem"]["With errors"] == 1


@pytest.mark.parametrize("query", ["", "kieu", "-kieu"])
def test_every_value_leads_to_as_many_records_as_it_counts_and_back(shelf, query):
    whole = Selection(query)
    options = [option for facet in facets.offered(whole) for option in facet.options]
    assert len(options) >= 8
    for option in options:
        narrowed = Selection.from_url(QueryDict(option.selection.urlencode()))
        assert narrowed.records().count() == narrowed.entries().count() == option.count
        assert [each.selection for each in facets.chosen(narrowed)] == [whole]


def test_many_years_are_offered_by_decade():
    load(*(record(f"245 00‡a{year}", f"260 ##‡c{year}") for year in range(1985, 1997)))
    assert offered()["year"] == {"1990–1999": 7, "1980–1989": 5}
    assert list(offered(Selection(year="1980-1989"))["year"]) == list(
        map(str, range(1989, 1984, -1))
    )


def test_an_agencys_other_code_counts_as_its_own():
    load(record("040 ##‡aNBUV", "245 00‡aA"), record("040 ##‡aНБ УВ", "245 00‡aB"))
    register("NBUV", "НБ УВ", name="Вернадського")
    assert offered()["origin"] == {"Вернадського": 2}
    assert Selection(origin="NBUV").records().count() == 2


def test_an_edited_record_keeps_its_batch_and_loses_its_problem(library):
    batch = load(broken := kieu("Kiều", "245 10‡aTwice"))
    assert "With errors" in offered()["problem"]
    broken.fields = [field for field in broken.fields[:-1] if field.tag != "020"]
    store.save(Record.objects.get().pk, 1, broken, None)
    assert "With errors" not in offered()["problem"]
    assert offered()["batch"] == {batch.name: 1}


def test_the_bin_and_the_rejected_are_not_counted(shelf, reviewer):
    store.set_deleted(Record.objects.get(title="토지").pk, True, None)
    decide(Record.objects.get(year=1965).pk, "rejected", reviewer, "Not ours.")
    assert offered()["material"] == {"Book": 1, "Serial": 1}
    assert titles(query="kieu") == []
    assert titles(query="kieu", review="rejected") == ["Truyện Kiều"]


@pytest.mark.parametrize(
    "values",
    [
        {"year": "x"},
        {"year": "9" * 30},
        {"material": "%"},
        {"language": "a\0]"},
        {"origin": "<img src=x>"},
        {"format": "x,y"},
        {"review": "x"},
        {"batch": "99"},
    ],
)
def test_an_unknown_value_finds_nothing_and_can_be_removed(desk, shelf, values):
    response = desk.get("/records/", values)
    assertContains(response, "No record was found")
    assertContains(response, "Remove this condition")
    assertNotContains(response, "<img")
    assert desk.get("/search/facets/", values).status_code == 200


def test_titles_sort_by_each_formats_nonfiling_rule():
    load(
        record("245 14‡aThe cat"),
        record("245 10‡aThe dog"),
        record("200 1#‡a\x88Le \x89bœuf", "801 #0‡aFR‡bBnF", leader=UNIMARC),
        record("008 930101s1993    ulk", "056 ##‡a8", "245 11‡a(新)가을‡d갑", leader=KORMARC),
        record("245 10‡a나무"),
        record("500 ##‡aNo title"),
        record("004 1", "852 ##‡aA1", leader="00000nx  a22000001n 4500"),
        record("245 10‡aThe dog :‡ban appendix"),
    )
    in_order = ["Le bœuf", "The cat", "The dog", "The dog : an appendix", "(新)가을", "나무"]
    assert titles(sort="title") == [*in_order, "", "A1"]


def test_sorting_by_author_and_by_date():
    books = [("A", "Đào Duy Anh", 1938), ("B", "Dương Thu Hương", 1988), ("C", "", 1950)]
    load(*(record(f"100 0#‡a{n}", f"245 10‡a{t}", f"260 ##‡c{y}") for t, n, y in books))
    load(record("100 1#‡a金素月", "245 10‡aD"), record("100 1#‡a기형도", "245 10‡aE"))
    assert titles(sort="author") == ["B", "A", "E", "D", "C"]
    assert titles(sort="year") == ["A", "C", "B", "D", "E"]
    assert titles(sort="-year") == ["B", "C", "A", "D", "E"]


@pytest.mark.parametrize("sort", ["", "title"])
def test_pages_hold_every_record_once(sort):
    load(*(record(f"245 10‡aTập {n}") for n in range(7)))
    pages = [results.page(Selection("tap", sort=sort), asked, 3) for asked in ("x", "2", "99")]
    assert [row.title for page in pages for row in page] == [f"Tập {n}" for n in range(7)]
    assert [(page.number, page.paginator.count) for page in pages] == [(1, 7), (2, 7), (3, 7)]


@pytest.mark.parametrize(
    ("title", "query", "shown"),
    [
        ("Đất nước, đất mẹ", "dat nuo", "[Đất] [nướ]c, [đất] mẹ"),
        ("Đa\u0302\u0301t nước, đất mẹ", '"dat nuoc"', "[Đa\u0302\u0301t nước], đất mẹ"),
        ("М’ята і мятеж", "мята.", "[М’ята] і мятеж"),
        ("新譯 三國 志의 세계", "삼국지", "新譯 [三國 志]의 세계"),
        ("Java로 <b>", "java b", "[Java]로 &lt;[b]&gt;"),
    ],
)
def test_matches_are_marked(desk, title, query, shown):
    load(record(f"245 10‡a{title}"))
    for address in ("/records/", "/search/quick/"):
        page = desk.get(address, {"q": query}).text
        assert shown in page.replace("<mark>", "[").replace("</mark>", "]")


def test_a_match_outside_title_and_author_is_shown_with_its_field(desk):
    load(kieu("Kiều", f"520 ##‡a{'Mở đầu. ' * 30}Thể <i>lục bát</i>."))
    page = desk.get("/records/", {"q": "luc bat"}).text
    assert re.search("520</span> <bdi>….{20,90}&lt;i&gt;<mark>lục</mark> <mark>bát</mark>", page)


def test_a_year_that_is_none_is_named(desk, shelf, capsys):
    assertContains(desk.get("/records/", {"q": "year:19x5"}), "“19x5” is not a year")
    call_command("search_records", "year:19x5")
    assert "“19x5” is not a year" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("filled", "query"),
    [
        ({"title": "truyện: (kiều)", "author": "du"}, "title:(truyện kiều) author:du"),
        ({"phrase": 'van "hoc"', "without": "a -b"}, '"van hoc" -a -b'),
        ({"isbn": "978-604-1-00000-1", "since": 1960}, "isbn:978-604-1-00000-1 year:1960-"),
        ({"words": "ki*", "since": 1965, "until": 1965}, "ki* year:1965"),
        ({"place": "260 $a", "there": "ha noi"}, "260a:(ha noi)"),
        ({"place": "020"}, "020:*"),
    ],
)
def test_the_form_writes_a_query(desk, shelf, filled, query):
    response = desk.get("/search/", filled, follow=True)
    assert response.context["selection"].query == query
    assert [hit.record.title for hit in response.context["hits"]] == ["Truyện Kiều"]


def test_the_form_keeps_what_was_typed_beside_a_bad_tag(desk):
    response = desk.get("/search/", {"place": "24", "there": "Кобзар"})
    assertContains(response, "Give three digits")
    assertContains(response, 'value="Кобзар"')


def test_the_command_rebuilds_a_lost_index(shelf, capsys):
    before = list(SearchEntry.objects.order_by("pk").values())
    SearchEntry.objects.all().delete()
    Record.objects.update(title="", year=None)
    call_command("rebuild_index")
    assert capsys.readouterr().out == "Indexed records: 4\n"
    assert list(SearchEntry.objects.order_by("pk").values()) == before
    assert titles(query="кобзар year:1990") == ["Кобзар : поезії"]


def test_a_new_profile_has_its_formats_records_checked_again():
    ukrainian, _ = stored(kobzar()), stored(kieu())
    assert not reindexing.outdated()
    keeping.use(keeping.add(profiles.shipped()["ukrmarc"]), True)
    assert [row.pk for row in reindexing.outdated()] == [ukrainian]
    assert list(reindexing.steps(reindexing.outdated())) == [1]
    assert not reindexing.outdated()


@pytest.mark.django_db(transaction=True)
def test_a_catalogue_from_before_this_index_is_indexed_when_it_is_opened():
    load(kieu(), toji("三國志"), kobzar("Кобзар", "461 #0‡0ua-0"))

    def index():
        rows = [model.objects.order_by("record").values() for model in (SearchEntry, Link, Heading)]
        return [[row | {"id": 0} for row in table] for table in rows]

    expected = index()
    MigrationExecutor(connection).migrate([("catalog", "0011_findings_of_stored_records")])
    database.bring_up_to_date()
    assert index() == expected
    assert all(expected)
    assert titles(query="title:삼국지") == ["三國志"]
