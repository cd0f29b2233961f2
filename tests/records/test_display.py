import html
import re

import pytest
from django.test import Client
from pytest_django.asserts import assertContains, assertNotContains

from catalog import store
from catalog.models import Role, User
from tests.making import kieu, kobzar, record, stored, toji

VIEWS = ("labelled", "isbd", "marc")


@pytest.fixture
def reading_room(library):
    reader = User.objects.create_user("reader")
    reader.set_role(Role.READER)
    client = Client()
    client.force_login(reader)
    return client


def test_a_cataloguer_first_sees_marc_and_a_reader_the_description(desk, reading_room):
    address = f"/records/{stored(kobzar())}/"
    assertContains(desk.get(address), '<table class="marc">')
    page = reading_room.get(address)
    assertNotContains(page, '<table class="marc">')
    assertContains(page, "Київ : Дніпро, 1990")


def test_the_last_choice_is_remembered_for_that_person(desk, reviewer):
    address = f"/records/{stored(kobzar())}/"
    assertContains(desk.get(f"{address}?view=isbd"), "Тарас Шевченко. — Київ : Дніпро, 1990.")
    assert desk.get(address).context["view"] == "isbd"
    assert desk.get(f"{address}?view=%00<b>").context["view"] == "isbd"
    desk.force_login(reviewer)
    assert desk.get(address).context["view"] == "marc"


@pytest.mark.parametrize("view", VIEWS)
def test_an_earlier_version_has_every_view(desk, view):
    record_id = stored(kobzar("Кобзар", "300 ##‡aПерше видання"))
    store.save(record_id, 1, kobzar(), None)
    assertContains(desk.get(f"/records/{record_id}/versions/1/?view={view}"), "Перше видання")


@pytest.mark.parametrize("view", VIEWS)
def test_text_stays_text_and_only_web_addresses_are_links(desk, view):
    more = (
        '500 ##‡a<script>x</script> http://a.vn/"onclick="x‡5<i>VN</i>',
        '650 #4‡a"><img src=x>',
        "776 08‡i<u>In</u>‡tKiều",
        "856 40‡ujavascript:alert(1)",
        "856 40‡uftp://a.vn/kieu.pdf",
    )
    page = desk.get(f"/records/{stored(kieu('Truyện Kiều', *more))}/?view={view}")
    for markup in ("<script>x", "<img", "<i>", "<u>", '"onclick', 'href="javascript'):
        assertNotContains(page, markup)
    assertContains(page, 'href="ftp://a.vn/kieu.pdf"')
    assertContains(page, "javascript:alert(1)")
    assertContains(page, "Copy held by &lt;i&gt;VN&lt;/i&gt;")


def test_constants_are_in_the_reader_s_language(desk):
    address = f"/records/{stored(kieu('Truyện Kiều', '780 00‡tKim Vân Kiều'))}/?view=labelled"
    assertContains(desk.get(address, headers={"accept-language": "uk"}), "<dt>Продовжує</dt>")


def test_the_marc_view_names_the_field_that_an_880_stands_for(desk):
    page = desk.get(f"/records/{stored(kieu('Truyện Kiều', '880 ##‡6260-00‡a河內'))}/")
    assertContains(page, "260 · Publication")


@pytest.mark.parametrize(
    "content",
    [
        kieu("Kiều", '490 0#‡aTủ sách "Vàng" ;‡v3', "600 00‡aThúy Kiều,‡enhân vật.‡xBình luận"),
        kobzar("Кобзар", "225 1#‡aШкільна бібліотека", "606 ##‡3x1‡aПоезія‡yУкраїна‡2nbuv"),
        toji("토지 /", "653 ##‡a대하 소설", "700 1#‡a金東里,‡e해설"),
    ],
)
def test_names_subjects_and_series_lead_to_searches_that_find_the_record(reading_room, content):
    address = f"/records/{stored(content)}/"
    shown = re.search('<dl id="labelled">.*?</dl>', reading_room.get(address).text, re.DOTALL)[0]
    searches = re.findall(r'href="(/records/\?q=[^"]+)"', shown)
    assert len(searches) == 3
    for search in searches:
        assertContains(reading_room.get(html.unescape(search)), f'href="{address}')


def test_a_record_of_local_fields_points_to_the_marc_view(reading_room):
    page = reading_room.get(f"/records/{stored(record('999 ##‡alocal'))}/")
    assertContains(page, "See all its fields")
