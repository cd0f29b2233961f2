import html
import re

import pytest
from django.urls import reverse

from catalog import store
from catalog.authorities import report
from catalog.models import Batch, Record, Role
from tests.authorities.making import authority, book, edit, fields, finish

LINK = "‡0(VN-NLV)a1"
MARKUP = '<script>"&x=1#'


def text(response):
    assert response.status_code == 200
    return response.content.decode()


def form_data(page):
    start = page[page.index('id="start"') :].partition("</form>")[0]
    found = {}
    for name, value in re.findall(r'name="(\w+)" value="([^"]*)"', start):
        found.setdefault(name, []).append(value)
    return found


@pytest.fixture
def changed(desk):
    own, used = authority("100 1#‡aTô Hoài"), book(f"100 1#‡aTô Hoài,‡eauthor.{LINK}")
    edit(own, "100", "100 1#‡aTô Hoài,‡d1920-2014")
    return own, used, reverse("authorities:update", args=[own])


def test_a_cataloguer_sees_updates_and_undoes(desk, changed):
    own, used, address = changed
    assert "with another form: 1" in text(desk.get(f"/records/{own}/"))
    page = text(desk.get(address))
    assert "Update 1 record<" in page
    assert "<ins>1920-2014,</ins>" in page
    response = desk.post(address, form_data(page))
    batch = finish(Batch.objects.get(kind="heading"))
    assert response.url == batch.get_absolute_url()
    for shown in [response.url, "/headings/batches/", f"/records/{used}/history/"]:
        assert "Heading updated" in text(desk.get(shown))
    desk.post(reverse("imports:undo", args=[batch.pk]))
    assert finish(batch).reverted == 1
    assert "Heading update undone" in text(desk.get(reverse("provenance:record", args=[used])))


def test_a_preview_that_is_out_of_date_starts_nothing(desk, changed):
    own, _, address = changed
    seen = form_data(text(desk.get(address)))
    edit(own, "100", "100 1#‡aNam Cao")
    assert "changed meanwhile" in text(desk.post(address, seen, follow=True))
    store.set_deleted(own, True, None)
    assert "establishes no heading" in text(desk.post(address, seen, follow=True))
    assert not Batch.objects.filter(kind="heading").exists()


def test_an_unticked_form_is_left_out(desk, changed):
    book("100 1#‡aTô Hoài")
    page = text(desk.get(changed[2]))
    assert "Update 2 records" in page
    first = form_data(page)["group"][0]
    assert "Update 1 record<" in text(desk.get(changed[2], {"chosen": 1, "group": first}))
    assert "Tick a form" in text(desk.get(changed[2], {"chosen": 1}))


def test_an_authority_is_made_on_a_records_page_and_the_next_record_links_to_it(desk):
    first, second = book("100 1#‡aTô Hoài."), book("100 1#‡aTô Hoài.")
    assert "Make an authority" in text(desk.get(f"/records/{first}/"))
    made = {"version": 1, "position": 0, "make": ""}
    address = reverse("authorities:settle", args=[first])
    assert "linked to the authority “Tô Hoài”" in text(desk.post(address, made, follow=True))
    assert "changed meanwhile" in text(desk.post(address, made, follow=True))
    assert "has no heading" in text(desk.post(address, made | {"version": 2}, follow=True))
    own = Record.objects.get(format="marc21-authority").pk
    desk.post(reverse("authorities:settle", args=[second]), {"version": 1, "position": 0})
    assert fields(first, "100") == fields(second, "100") == [f"100 1#‡aTô Hoài.‡0(UA-KyML){own}"]
    assert text(desk.get(reverse("authorities:linked", args=[own]))).count("Truyện Kiều") == 2


def test_the_report_links_what_a_search_found(desk):
    authority("100 1#‡aTô Hoài")
    found, other = book("100 1#‡aTô Hoài", "650 #4‡aDế"), book("100 1#‡aTô Hoài")
    address = "/headings/report/?q=subject:de"
    assert "Link them all" in text(desk.get(address))
    assert ">1 record" in text(desk.get("/headings/report/sizes/?q=subject:de&linkable"))
    desk.post(address)
    finish(Batch.objects.get(kind="linking"))
    assert fields(found, "100") + fields(other, "100") == [
        f"100 1#‡aTô Hoài{LINK}",
        "100 1#‡aTô Hoài",
    ]
    assert "No heading is left" in text(desk.post(address, follow=True))


def test_a_reader_sees_but_changes_nothing(desk, user, changed):
    _, used, address = changed
    user.set_role(Role.READER)
    assert 'id="update"' not in text(desk.get(address))
    for posted in [address, "/headings/report/", reverse("authorities:settle", args=[used])]:
        assert desk.post(posted).status_code == 403


def test_markup_stays_text_on_every_page(desk):
    own = authority(f"100 1#‡a{MARKUP}", f"400 1#‡a{MARKUP}b", f"500 1#‡a{MARKUP}c")
    used = book(f"100 1#‡a{MARKUP}b", f"600 17‡a{MARKUP}‡2{MARKUP}", f"700 1#‡a{MARKUP}d{LINK}")
    addresses = ["/headings/", f"/headings/{own}/update/", f"/headings/{own}/records/"]
    addresses += [f"/headings/report/?show={name}" for name in ("matches", "variant", "differs")]
    listed = re.findall(r'href="(/headings/heading/[^"]*)"', text(desk.get("/headings/")))
    assert len(listed) == 3
    for address in [*addresses, f"/records/{used}/", *map(html.unescape, listed)]:
        page = text(desk.get(address))
        assert "&lt;script&gt;" in page
        assert MARKUP[:9] not in page


@pytest.mark.parametrize("odd", ["\0", "%", "—", "9" * 5000, "|'\\"])
def test_odd_parameters_never_fail(desk, changed, odd):
    for name in (
        "from",
        "start",
        "before",
        "index",
        "show",
        "kind",
        "page",
        "group",
        "q",
        "ticked",
    ):
        for path in ("", "heading/", "report/", "report/sizes/", f"{changed[0]}/update/"):
            answer = desk.get(f"/headings/{path}", {"key": odd, name: odd})
            assert answer.status_code in (200, 404)
    settle = reverse("authorities:settle", args=[changed[1]])
    assert desk.post(settle, {"version": 1, "position": odd}).status_code in (302, 400)
    for record in (changed[1], 10**30):
        assert desk.get(f"/headings/{record}/update/").status_code == 404


def test_lists_take_the_same_queries_whatever_their_length(desk, django_assert_max_num_queries):
    for number in range(8):
        authority(f"100 1#‡aA {number}", f"400 1#‡aB {number}", number=f"a{number}")
        book(f"100 1#‡aA {number}", f"700 1#‡aB {number}", f"700 1#‡aC {number}‡0(VN-NLV)a{number}")
    for address in ["", *(f"report/?show={name}" for name in report.SECTIONS)]:
        with django_assert_max_num_queries(16):
            text(desk.get(f"/headings/{address}"))


def test_a_heading_of_two_authorities_is_not_linked_to_the_first(desk):
    for number in ("a1", "a2"):
        authority("100 0#‡aMai Trang", number=number)
    used = book("100 0#‡aMai Trang")
    asked = {"version": 1, "position": 0, "make": ""}
    page = desk.post(f"/headings/records/{used}/", asked, follow=True)
    assert "Several authorities have this heading." in page.text
    assert fields(used, "100") == ["100 0#‡aMai Trang"]
