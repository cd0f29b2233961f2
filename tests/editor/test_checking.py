from pytest_django.asserts import assertContains, assertNotContains

from catalog.models import Record
from tests.editor.browserless import Form, editor, saved
from tests.making import kobzar, stored


def test_a_problem_names_its_row_of_the_form_and_nothing_is_saved(desk):
    form = Form(desk, f"/records/{stored(kobzar())}/edit/")
    spot = form.replace("поезії", "").replace("Тарас Шевченко", "Тapас").problems()["mixed_scripts"]
    assert (spot["key"], spot["row"]) == ("3", 2)
    assert spot["fix"] == {"action": "replace", "value": "Тарас"}
    assert Record.objects.get().version == 1


def test_a_new_record_is_asked_for_a_title_but_not_for_what_saving_adds(desk):
    for format in ("marc21", "unimarc"):
        form = Form(desk, f"/records/new/?format={format}-bibliographic")
        assert list(form.problems()) == ["missing_title"]


def test_the_form_is_not_faulted_for_what_it_cannot_change_in_the_leader(desk):
    content = kobzar()
    content.leader = content.leader[:23] + "0"
    assert Form(desk, f"/records/{stored(content)}/edit/").problems() == {}


def test_an_error_does_not_stop_a_save_and_shows_on_the_records_page(desk):
    record_id = stored(kobzar("Кобзар", "010 ##‡a0306406152"))
    assertContains(desk.get(f"/records/{record_id}/"), "No problems found.")
    Form(desk, f"/records/{record_id}/edit/").replace("0306406152", "<b>5").send()
    page = desk.get(f"/records/{record_id}/", headers={"accept-language": "uk"})
    assertContains(page, "«&lt;b&gt;5» не є ISBN")


def test_a_records_page_tells_a_problem_once_and_only_while_it_lasts(desk):
    address = f"/records/{stored(kobzar('Кобзар', '010 ##‡a0306406153'))}/"
    assertContains(desk.get(address), "The check digit", count=1)
    Form(desk, f"{address}edit/").replace("0306406153", "0306406152").send()
    assertNotContains(desk.get(address), "The check digit")


def test_subfields_of_an_embedded_field_are_named_by_that_field(desk):
    page = desk.get(f"/records/{stored(kobzar('Заповіт', '461 #0‡12001 ‡aКобзар'))}/edit/")
    assertContains(page, "<span>Title proper</span>", count=2)
    assertNotContains(page, "<span>Author</span>")


def test_help_explains_a_field_by_its_block_and_ending(desk):
    address = "/records/editor/help/?format=marc21-bibliographic&tag=600"
    page = desk.get(address, headers={"accept-language": "vi"})
    for text in ("Các trường về truy cập chủ đề", "X00", "Tên cá nhân", 'class="example"'):
        assertContains(page, text)


def test_an_error_is_put_to_the_cataloguer_and_saved_once_confirmed(desk):
    record_id = stored(kobzar("Кобзар", "010 ##‡a0306406152"))
    form = editor(desk, record_id).replace("0306406152", "0306406153")
    assertContains(form.ask("", {"ask": "1"}), "The check digit", status_code=422)
    assert saved(record_id, "010") == ["010 ##‡a0306406152"]
    form.ask("", {"confirmed": "1"})
    assert saved(record_id, "010") == ["010 ##‡a0306406153"]


def test_a_warning_asks_nothing(desk):
    form = editor(desk, stored(kobzar())).replace("Кобзар", "Заповiт").add(ask="1")
    assert list(form.problems()) == ["mixed_scripts"]
    assert form.send().status_code == 302


def test_even_a_mistyped_leader_or_code_can_be_confirmed(desk):
    record_id = stored(kobzar())
    form = editor(desk, record_id).set("leader", "00000cam").set("2-code", "а")
    assert form.problems()["bad_leader"]["tag"] == "LDR"
    assert form.add(confirmed="1").send().status_code == 302
    assert saved(record_id, "101") == ["101 0#‡аukr"]
    assert Record.objects.get().leader[5:12] == "cam0 22"


def test_the_card_follows_the_form(desk):
    answer = editor(desk, stored(kobzar())).replace("Кобзар", "<Сон>").ask("check/")
    assertContains(answer, "&lt;Сон&gt; : поезії / Тарас Шевченко. — Київ : Дніпро, 1990.")


def likely(form):
    return [(d.record.pk, d.isbn) for d in form.ask("check/").context["duplicates"]]


def test_a_likely_duplicate_is_named_by_either_form_of_its_isbn_or_by_its_title(desk):
    record_id = stored(kobzar("Кобзар", "010 ##‡a0-306-40615-2", "010 ##‡z9786041000018"))
    new = "/records/new/?format=unimarc-bibliographic"
    assert likely(Form(desk, new).set("new0-value", "9780306406157")) == [
        (record_id, "9780306406157")
    ]
    assert likely(Form(desk, new).set("new4-value", "КОБЗАР")) == [(record_id, "")]
    assert likely(Form(desk, new).set("new4-value", "Кобза")) == []
    assert likely(Form(desk, new).set("new0-value", "9786041000018")) == []
    assert likely(editor(desk, record_id).replace("поезії", "вибране")) == []
