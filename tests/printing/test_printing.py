import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pytest_django.asserts import assertContains, assertNotContains

from catalog import store
from catalog.printing import paper
from catalog.printing.forms import KINDS, CardsForm, LabelsForm
from catalog.printing.measures import MeasuresForm
from catalog.search.selection import Selection
from tests.making import kieu, kobzar, load, record, stored, toji

AUTHORITY, HOLDINGS = "00000nz  a2200000n  4500", "00000nx  a22000001n 4500"
UNIMARC_AUTHORITY = "00000nx  a2200000   45  "


def book(title, *more, nonfiling=0):
    return record(f"245 1{nonfiling}‡a{title}", *more)


def holdings(number, *more, of="vn-1"):
    return record(f"001 {number}", f"004 {of}", *more, leader=HOLDINGS)


def cards(client, query=""):
    found = client.get(f"/print/cards/?{query}").context["cards"]
    return [[paragraph.text for paragraph in card.paragraphs] for card in found]


def labels(client, query=""):
    sheets = client.get(f"/print/labels/?{query}").context["sheets"]
    return [[label and " ".join(label.lines) for label in sheet] for sheet in sheets]


def test_a_record_leads_to_its_choices_which_keep_the_selection(desk):
    record_id = stored(kieu())
    assertContains(desk.get(f"/records/{record_id}/"), f'href="/print/?record={record_id}"')
    page = desk.get("/print/?q=kieu&sort=-year")
    assertContains(page, '<input type="hidden" name="q" value="kieu">', count=3)
    assertContains(page, '<input type="hidden" name="sort" value="-year">', count=3)
    assertContains(desk.get("/print/?q=zzz"), "There is nothing to print")


def test_no_choice_has_the_name_of_a_selection_s_parameter(rf):
    names = [name for form in (*KINDS.values(), MeasuresForm) for name in form.base_fields]
    request = rf.get("/", dict.fromkeys([*names, "part"], "1"))
    assert Selection.from_url(request.GET) == Selection()


def test_a_record_has_a_main_card_and_one_for_each_tracing(desk):
    load(kobzar("Кобзар", "300 ##‡aПримітка", "606 ##‡aПоезія", "702 #1‡aСедляр‡bВ."))
    head = ["Шевченко, Т. Г.", "Кобзар : поезії / Тарас Шевченко. — Київ : Дніпро, 1990."]
    tracings = ["1. Поезія.", "I. Седляр, В. II. Title."]
    main, subject = [*head, "Примітка.", *tracings], ["Поезія", *head]
    added = [["Седляр, В.", *head], ["Кобзар", *head]]
    assert cards(desk) == [main, subject, *added]
    assert cards(desk, "entries=names") == [main, *added]
    assert cards(desk, "entries=subjects") == [subject]
    assert cards(desk, "entries=main&brief=on") == [[*head, *tracings]]
    assert cards(desk, "order=heading") == [added[1], subject, added[0], main]


def test_an_authority_has_reference_cards(desk):
    load(
        record("150 ##‡aTruyện thơ", "450 ##‡aTruyện Nôm", "550 ##‡aThơ", leader=AUTHORITY),
        record("200 #1‡aУкраїнка‡bЛеся", "400 #1‡aКосач‡bЛариса", leader=UNIMARC_AUTHORITY),
    )
    assert cards(desk, "order=heading") == [
        ["Thơ", "see also", "Truyện thơ"],
        ["Truyện Nôm", "see", "Truyện thơ"],
        ["Truyện thơ", "See from: Truyện Nôm", "See also: Thơ"],
        ["Косач, Лариса", "see", "Українка, Леся"],
        ["Українка, Леся", "See from: Косач, Лариса"],
    ]


def test_a_shelf_mark_too_long_for_the_corner_goes_into_the_text(desk):
    mark = "821.161.2" * 8
    load(book("Кобзар", f"080 ##‡a{mark}"))
    assert cards(desk) == [[mark, "Кобзар."]]


def test_a_book_catalogue_is_sorted_by_the_three_alphabets_and_indexed(desk):
    load(
        toji(),
        book("Їжак", "650 #4‡aКазки"),
        book("The zoo", nonfiling=4),
        book("Đất", "650 #4‡aКазки."),
        book("Іній"),
        kieu(),
        book("Dưa"),
    )
    page = desk.get("/print/book/?indexed=on").context
    assert [entry.paragraphs[0].text for entry in page["entries"]] == [
        *("Dưa.", "Đất.", "Nguyễn Du, 1766-1820.", "The zoo.", "Іній.", "Їжак.", "박경리")
    ]
    assert page["entries"][-1].shelf == "813.6"
    assert [numbers for _, numbers in page["subjects"]] == [[2, 6]]
    assert ("Truyện Kiều", [3]) in page["names"]
    by_title = desk.get("/print/book/?order=title").context["entries"]
    assert by_title[2].paragraphs[1].text.startswith("Truyện Kiều")


def test_labels_start_part_way_down_a_sheet_and_go_on_to_the_next(desk):
    load(book("B", "082 04‡a813.6"), book("A", "082 04‡a813.54", "952 ##‡p1", "952 ##‡p2‡t2"))
    first, second = labels(desk, "stock=a4-21&start=20&order=shelf")
    assert first == [*[None] * 19, "813.54", "813.54 c.2"]
    assert second == ["813.6"]
    assert labels(desk, "stock=roll-40x30&start=20") == [["813.54"], ["813.54 c.2"], ["813.6"]]


def test_the_library_may_name_the_field_of_its_call_numbers(desk):
    load(book("A", "050 00‡aPL4378.9‡b.N5", "082 04‡a895"))
    assert labels(desk) == [["895"]]
    assert labels(desk, "source=050 $a $b") == [["PL4378.9 .N5"]]


def test_a_record_without_a_call_number_is_named(desk):
    load(kieu(), toji())
    page = desk.get("/print/labels/")
    assert [found.title for found in page.context["lacking"]] == ["Truyện Kiều"]
    assertContains(page, "No call number was found")


def test_holdings_records_give_the_labels_once_and_the_card_its_shelf_mark(desk):
    record_id = stored(kieu("Truyện Kiều", "082 04‡a895"))
    load(holdings("h1", "852 8#‡hVV 1‡p51"), holdings("h2", "852 8#‡kKho‡p52"))
    store.set_deleted(stored(holdings("h3", "852 8#‡hBinned")), True, None)
    assert labels(desk, f"record={record_id}") == labels(desk) == [["VV 1", "Kho 895"]]
    assert desk.get(f"/print/cards/?record={record_id}").context["cards"][0].shelf == ("VV 1",)
    assert cards(desk, "format=marc21-holdings&q=Kho") == [["Kho"]]


@pytest.mark.parametrize("kind", KINDS)
def test_the_queries_do_not_grow_with_the_records(desk, kind):
    counts = []
    for numbers in (range(1), range(1, 9)):
        load(*(book(f"Tập {n}", f"001 b{n}") for n in numbers))
        load(*(holdings(f"h{n}", "852 8#‡hVV", of=f"b{n}") for n in numbers))
        with CaptureQueriesContext(connection) as queries:
            assertContains(desk.get(f"/print/{kind}/?format=marc21-bibliographic"), "VV")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_selection_over_the_limit_comes_in_parts(desk, monkeypatch):
    monkeypatch.setattr(CardsForm, "limit", 2)
    load(*map(book, "CEADB"))
    assertContains(desk.get("/print/"), "At most 2 records are printed at once")
    parts = [cards(desk, f"order=title&part={number}") for number in (1, 2, 3)]
    assert parts == [[["A."], ["B."]], [["C."], ["D."]], [["E."]]]
    page = desk.get("/print/cards/?order=title&part=2")
    assertContains(page, "Part 2 of 3: records 3–4 of 5.")
    assertContains(page, 'href="?order=title&amp;part=3"')


def test_choices_are_offered_again_but_not_the_place_on_the_sheet(desk):
    load(toji())
    desk.get("/print/labels/?stock=own&columns=4&start=7&headed=on")
    form = desk.get("/print/").context["forms"]["labels"]
    assert (form.paper.columns, form["headed"].value(), form["start"].value()) == (4, True, 1)


@pytest.mark.parametrize(
    ("query", "told"),
    [
        ("labels/?start=66", "The last label on this sheet is number 65."),
        (f"labels/?stock=roll-40x30&start=-{10**30}", "greater than or equal to 1"),
        ("labels/?source=call number", "Type a tag and any subfield codes"),
        ("labels/?stock=own&columns=6", "mm beyond the right edge of the page"),
        ("labels/?stock=own&top=30", "The labels end 8.6 mm below the bottom of the page."),
        ("labels/?stock=own&width=nan", "Enter a number"),
        ("labels/?stock=own&width=", "This field is required"),
        ("cards/?size=<b>", "&lt;b&gt; is not one of the available choices"),
        ("book/?caption=%00", "Null characters"),
    ],
)
def test_a_wrong_choice_is_explained_beside_its_field(desk, query, told):
    load(toji())
    assertContains(desk.get(f"/print/{query}"), told, status_code=400)


@pytest.mark.parametrize("kind", KINDS)
def test_odd_addresses_and_markup_do_no_harm(desk, kind):
    load(book('"><b id=x>', "090 ##‡a<b id=x>", "650 #4‡a<b id=x>", "952 ##‡p<b id=x>"))
    query = f"part={10**30}&indexed=on&numbered=on&caption=<b id=x>"
    page = desk.get(f"/print/{kind}/?{query}")
    assertContains(page, "&lt;b id=x&gt;")
    assertNotContains(page, "<b id=x>")
    assert desk.get(f"/print/{kind}/?q=zzz&part=%00").status_code == 200


def test_the_stylesheet_takes_only_measurements(desk):
    sheet = paper.Paper.filled(paper.pages()["A4"], paper.cards()["75x125"])
    assert (sheet.columns, sheet.rows) == (2, 2)
    assert "size: 297mm 210mm" in desk.get(f"/print/paper.css?{sheet.urlencode()}").text
    assert desk.get(f"/print/paper.css?{sheet.urlencode()}&top=1}}").status_code == 400


@pytest.mark.parametrize("name", paper.labels())
def test_every_sheet_holds_its_labels(name):
    sheet = LabelsForm({"stock": name})
    assert sheet.is_valid()
    assert min(sheet.paper.left, sheet.paper.top, *sheet.paper.spare) >= 0
