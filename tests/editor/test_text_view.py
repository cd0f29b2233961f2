import pytest
from pytest_django.asserts import assertContains

from catalog import store
from tests.editor.browserless import Form, editor, saved
from tests.editor.test_editing import ODD
from tests.making import kieu, stored, toji


def text_view(desk, record_id):
    return editor(desk, record_id, "?view=text")


def test_an_edit_leaves_every_oddity_beside_it(desk):
    record_id = stored(ODD)
    text_view(desk, record_id).retype("Cyrillic code", "mended").send()
    expected = ODD.copy().fields
    expected[0].subfields[3] = ("а", "mended")
    assert [f for f in store.load(record_id)[1].fields if f.tag not in ("005", "040")] == expected


@pytest.mark.parametrize(
    "line",
    [
        "=650  \\4$aVăn học$zViệt Nam",
        "650 #4 $a Văn học $z Việt Nam",
        "650  4 ‡a Văn học ‡z Việt Nam",
        "650  4 Văn học ǂz Việt Nam",
        "650\t \t4\t▼aVăn học▼zViệt Nam▲",
        "650 _4 ▾aVăn học ▾zViệt Nam",
    ],
)
def test_a_pasted_line_is_understood(desk, line):
    form = text_view(desk, record_id := stored(kieu()))
    form.set("text", f"{form.get('text')}\r\n\r\n{line}\r\n").send()
    assert saved(record_id, "650") == ["650 #4‡aVăn học‡zViệt Nam"]


def test_what_is_typed_in_one_view_is_in_the_other(desk):
    form = editor(desk, record_id := stored(toji())).replace("박경리", "US$25 {dollar} ‡ ")
    form.change("switch", value="text").retype("솔,", "나남 $b 솔,").change("switch", value="form")
    form.send()
    assert store.load(record_id)[1].first("100").subfields == [("a", "US$25 {dollar} ‡ ")]
    assert saved(record_id, "260") == ["260 ##‡a서울 :‡b나남‡b솔,‡c1993"]


def test_a_new_records_empty_rows_survive_both_switches(desk):
    form = Form(desk, "/records/new/")
    before = form.lines()
    assert form.change("switch", value="text").change("switch", value="form").lines() == before
    assert "245 10 $a  $b  $c " in before


def test_a_line_that_cannot_be_read_is_pointed_at_and_never_dropped(desk):
    form = text_view(desk, record_id := stored(kieu())).retype("\n260", "\n\nbản chép tay\n260")
    assert form.problems()["line_without_tag"]["line"] == 9
    assertContains(form.send(), "saved as notes, in field 500", status_code=422)
    assertContains(form.change("switch", value="form").answer, "Line that cannot be read")
    assert "bản chép tay" in form.lines()
    assertContains(form.ask("", {"ask": "1"}), "“bản chép tay” does not begin", status_code=422)
    form.add(confirmed="1").send()
    assert saved(record_id, "500") == ["500 ##‡abản chép tay"]


def test_a_line_that_a_paste_wrapped_is_joined_again(desk):
    form = text_view(desk, stored(kieu())).retype("Văn học, $c", "Văn\nhọc, ‡c")
    form.change("join", key=form.problems()["line_without_tag"]["key"])
    assert form.lines()[-1] == "260 ## $a Hà Nội : $b Văn học, $c 1965."


def test_a_second_record_is_not_mixed_in_unnoticed(desk):
    form = text_view(desk, stored(kieu()))
    form.set("text", form.get("text") + "\n=LDR  00000nam a2200000 i 4500")
    assert form.problems()["second_leader"]["line"] == 9


def test_a_problem_names_its_line_and_is_fixed_there(desk):
    form = text_view(desk, stored(kieu())).retype("Nguyễn Du,", "Ðoàn Thị Điểm,")
    [spot] = [spot for spot in form.problems().values() if spot["tag"] == "100"]
    assert spot["line"] == 6
    assert "100 0# $a Đoàn Thị Điểm, $d 1766-1820." in form.change("fix", value=spot["id"]).lines()


def test_a_tab_that_came_with_a_subfield_stays_when_its_neighbour_is_edited(desk):
    record_id = stored(kieu("Kiều", "505 0#‡aMột\tHai‡gtập 1"))
    text_view(desk, record_id).retype("tập 1", "tập{U+000A}2{U+0000}").send()
    assert saved(record_id, "505") == ["505 0#‡aMột\tHai‡gtập 2"]


def test_a_field_with_only_a_source_is_left_out_and_that_is_told(desk):
    form = text_view(desk, stored(kieu())).retype("\n260", "\n650 #7 $a  $2 fast\n260")
    assertContains(form.send(follow=True), "Field 650 had nothing but a source")
