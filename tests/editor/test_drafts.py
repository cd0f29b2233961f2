from pytest_django.asserts import assertContains, assertNotContains

from catalog.models import Draft, Record, User
from tests.editor.browserless import Form, editor, saved
from tests.making import kobzar, stored

NEW = "/records/new/?format=unimarc-bibliographic"


def titles(user):
    return [draft.title for draft in Draft.of(user)]


def resumed(desk, user):
    return Form(desk, Draft.of(user).get().get_absolute_url())


def test_a_draft_is_listed_and_comes_back_with_its_empty_rows(desk, user):
    form = Form(desk, NEW).set("new4-value", "Енеїда").as_draft(1)
    assertContains(form.ask("check/"), "Draft kept")
    assertContains(desk.get("/records/"), "Енеїда")
    assert resumed(desk, user).lines() == form.lines()
    assert not Record.objects.exists()


def test_a_draft_comes_back_in_the_text_view_with_a_line_that_cannot_be_read(desk, user):
    form = editor(desk, stored(kobzar()), "?view=text").retype("\n210", "\nне поле\n210")
    form.as_draft(1).ask("check/")
    assert resumed(desk, user).get("text") == form.get("text")


def test_a_late_request_neither_replaces_a_later_one_nor_reopens_a_saved_draft(desk, user):
    form = editor(desk, stored(kobzar())).replace("Кобзар", "Сон")
    form.as_draft(5).ask("check/")
    form.replace("Сон", "Со").as_draft(4).ask("check/")
    assert titles(user) == ["Сон : поезії"]
    form.as_draft(6).send()
    form.ask("check/")
    assert titles(user) == []


def test_typing_back_to_what_the_record_says_leaves_no_draft(desk, user):
    form = editor(desk, stored(kobzar()))
    form.replace("Кобзар", "Сон").as_draft(1).ask("check/")
    form.replace("Сон", "Кобзар").as_draft(2).ask("check/")
    assert titles(user) == []


def test_a_resumed_draft_is_taken_over_unless_its_first_page_went_on(desk, user):
    first = editor(desk, stored(kobzar())).replace("Кобзар", "Сон").as_draft(1)
    first.ask("check/")
    second, third = resumed(desk, user), resumed(desk, user)
    second.replace("Сон", "Заповіт").as_draft(1, "b" * 32).ask("check/")
    assert titles(user) == ["Заповіт : поезії"]
    first.replace("Сон", "Катерина").as_draft(2).ask("check/")
    third.replace("Сон", "Причинна").as_draft(1, "c" * 32).ask("check/")
    assert len(titles(user)) == 3


def test_an_old_draft_is_merged_with_what_was_saved_since(desk, user):
    record_id = stored(kobzar())
    editor(desk, record_id).replace("Кобзар", "Сон").as_draft(1).ask("check/")
    assertContains((other := editor(desk, record_id)).page, "Your drafts")
    other.replace("Київ", "Львів").send()
    resumed(desk, user).send()
    assert saved(record_id, "200")[0].startswith("200 1#‡aСон")
    assert saved(record_id, "210")[0].startswith("210 ##‡aЛьвів")
    assert titles(user) == []


def test_a_draft_is_its_authors_alone(desk, user):
    Form(desk, NEW).set("new4-value", "Енеїда").as_draft(1).ask("check/")
    address = Draft.objects.get().get_absolute_url()
    desk.force_login(User.objects.create_user("another"))
    assertNotContains(desk.get("/records/"), "Енеїда")
    assertNotContains(desk.get(address), "Енеїда")
    desk.post("/records/drafts/discard/", {"draft": "a" * 32, "sequence": "1"})
    assert titles(user) == ["Енеїда"]


def test_a_draft_is_discarded(desk, user):
    Form(desk, NEW).set("new4-value", "Енеїда").as_draft(1).ask("check/")
    desk.post("/records/drafts/discard/", {"draft": "a" * 32, "sequence": "1"})
    assert titles(user) == []


def test_a_new_record_that_is_sent_twice_is_made_once(desk):
    form = Form(desk, NEW).set("new4-value", "Енеїда").as_draft(3)
    assert form.send().url == form.send().url == Record.objects.get().get_absolute_url()


def test_a_page_that_never_heard_of_its_save_goes_on_from_it(desk):
    form = Form(desk, NEW).set("new4-value", "Енеїда").as_draft(1)
    form.send()
    form.replace("Енеїда", "Наталка Полтавка").as_draft(2).ask("check/")
    form.send()
    row = Record.objects.get()
    assert (row.title, saved(row.pk, "001")) == ("Наталка Полтавка", [f"001 {row.pk}"])

    form = editor(desk, row.pk).replace("Наталка Полтавка", "Сон").as_draft(1, "b" * 32)
    form.send()
    form.replace("Сон", "Наталка Полтавка").as_draft(2, "b" * 32).send()
    assert Record.objects.get().title == "Наталка Полтавка"
