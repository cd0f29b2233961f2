from pytest_django.asserts import assertContains

from catalog import store
from catalog.models import Record
from tests.editor.browserless import editor, saved
from tests.making import kieu, stored


def two_editors(desk, *more):
    record_id = stored(kieu("Kiều", *more))
    return record_id, editor(desk, record_id), editor(desk, record_id)


def test_changes_to_different_fields_are_merged(desk):
    record_id, first, second = two_editors(desk)
    first.replace("Kiều", "Kim Vân Kiều").send()
    answer = second.replace("Hà Nội :", "Huế :").send(follow=True)
    assertContains(answer, "together with the changes that cataloguer made")
    assert saved(record_id)[-2:] == [
        "245 10‡aKim Vân Kiều‡cNguyễn Du.",
        "260 ##‡aHuế :‡bVăn học,‡c1965.",
    ]
    assert saved(record_id, "040") == ["040 ##‡aVN-HaTVQ‡bvie‡cVN-HaTVQ‡dUA-KyML"]


def test_one_field_changed_by_both_shows_both_and_waits_for_a_choice(desk):
    record_id, first, second = two_editors(desk, "500 ##‡aMột")
    first.replace("Kiều", "Thúy Kiều").replace("Một", "Hai").replace("1965.", "1966.").send()
    answer = second.replace("Kiều", "Vân Kiều").replace("Một", "Ba").send()
    for version in ("<ins>Thúy</ins>", "<ins>Vân</ins>"):
        assertContains(answer, version, status_code=409)
    title, note = (conflict.key for conflict, *_ in answer.context["conflicts"])
    assert second.ask("", {title: "both", note: "both"}).status_code == 409
    assert Record.objects.get().version == 2
    second.ask("", {title: "mine", note: "both"})
    assert saved(record_id)[-4:] == [
        "245 10‡aVân Kiều‡cNguyễn Du.",
        "260 ##‡aHà Nội :‡bVăn học,‡c1966.",
        "500 ##‡aHai",
        "500 ##‡aBa",
    ]


def test_a_choice_does_not_cover_a_third_version_of_the_field(desk):
    record_id, first, second = two_editors(desk)
    first.replace("Kiều", "Thúy Kiều").send()
    [(conflict, *_)] = second.replace("Kiều", "Vân Kiều").send().context["conflicts"]
    editor(desk, record_id).replace("Thúy Kiều", "Nàng Kiều").send()
    assertContains(second.ask("", {conflict.key: "mine"}), "Nàng", status_code=409)


def test_an_edit_to_a_record_that_went_to_the_bin_meanwhile_is_kept(desk):
    record_id, form, _ = two_editors(desk)
    store.set_deleted(record_id, True, None)
    assertContains(form.replace("Kiều", "Vân Kiều").send(follow=True), "is in the bin")
    assert Record.objects.get().title.startswith("Vân Kiều")
