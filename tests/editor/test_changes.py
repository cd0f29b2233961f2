import pytest
from pytest_django.asserts import assertContains, assertNotContains

from tests.editor.browserless import Form, editor, saved
from tests.making import kieu, kobzar, stored

PAIRED = (
    "700 0#‡6880-01‡aNguyễn Trãi",
    "710 2#‡aViện Hán Nôm",
    "880 0#‡6700-01/$1‡a阮廌",
)


def test_a_pair_is_made_in_one_action_and_shown_together(desk):
    form = editor(desk, record_id := stored(kieu("Kiều", *PAIRED))).change("pair", key="5")
    rows = [(row.kind, row.field.tag) for row in form.answer.context["rows"]][5:]
    assert rows == [
        *[("field", "245"), ("partner", "880"), ("kept", "260"), ("kept", "700"), ("kept", "880")],
        *[("kept", "710"), ("place", "880"), ("place", "880")],
    ]
    key = form.answer.context["spot"]["key"]
    next(pair for pair in form.pairs if pair == [f"{key}-value", ""])[1] = "傳翹"
    form.send()
    assert saved(record_id, "245") == ["245 10‡6880-02‡aKiều‡cNguyễn Du."]
    assert saved(record_id)[-2:] == [PAIRED[2], "880 10‡6245-02‡a傳翹"]


def test_a_pair_that_is_left_empty_changes_nothing(desk):
    form = editor(desk, stored(kieu())).change("pair", key="5")
    assertContains(form.send(follow=True), "Nothing was changed.")


@pytest.mark.parametrize(
    ("do", "values", "expected"),
    [
        ("remove", {"key": "7"}, ["880 0#‡6700-00/$1‡a阮廌"]),
        ("remove", {"key": "9"}, ["700 0#‡aNguyễn Trãi"]),
        ("remove", {"key": "7", "row": 0}, ["700 0#‡aNguyễn Trãi", "880 0#‡6700-00/$1‡a阮廌"]),
        (
            "rename",
            {"key": "7", "value": "600"},
            ["600 0#‡6880-01‡aNguyễn Trãi", "880 0#‡6600-01/$1‡a阮廌"],
        ),
    ],
)
def test_the_links_stay_right(desk, do, values, expected):
    record_id = stored(kieu("Kiều", *PAIRED))
    editor(desk, record_id).change(do, **values).send()
    assert [line for line in saved(record_id)[8:] if line[:3] != "710"] == expected


def test_a_partner_that_is_deleted_as_a_line_is_unlinked_too(desk):
    record_id = stored(kieu("Kiều", *PAIRED))
    form = editor(desk, record_id, "?view=text")
    form.set("text", form.get("text").rpartition("\n")[0]).send()
    assert saved(record_id, "700") == ["700 0#‡aNguyễn Trãi"]


def test_a_tag_or_a_code_is_changed_with_its_text(desk):
    form = editor(desk, stored(kieu())).change("rename", key="6", value="264")
    form.change("rename", key="2", row=0, value="z").change("rename", key="0", value="035")
    assert {"035 ## $a vn-1", "020 ## $z 978-604-1-00000-1"} < set(form.lines())
    assert form.lines()[-1] == "264 ## $a Hà Nội : $b Văn học, $c 1965."


def test_punctuation_is_one_action_and_sends_only_the_rows_that_it_changed(desk):
    form = editor(desk, stored(kieu("Truyện Kiều"))).change("punctuate")
    assert "245 10 $a Truyện Kiều / $c Nguyễn Du." in form.lines()
    assertNotContains(form.answer, "Hà Nội")


def test_offers_are_taken_one_by_one_or_all_at_once(desk):
    form = Form(desk, "/records/new/").change("switch", value="text")
    form.retype("245 10 $a ", "245 10 $a Số đỏ").retype("$a  $b  $c \n300", "$a Huế $c 1936\n300")
    assertContains(form.ask("check/"), "<code>vie</code> Vietnamese")
    assert form.change("take", value="dates").lines()[0][10:22] == "s1936####xx#"
    coded = form.change("take").lines()[0]
    assert (coded[19:22], coded[39:42]) == ("vm#", "vie")
    assert form.ask("check/").context["offers"] == []


def test_a_fix_for_what_has_been_typed_over_does_nothing(desk):
    form = editor(desk, stored(kobzar("Заповiт")))
    fix = form.problems()["mixed_scripts"]["id"]
    assert "Кaтерина" in form.replace("Заповiт", "Кaтерина").change("fix", value=fix).lines()[3]


@pytest.mark.parametrize("do", ["pair", "remove", "rename", "join"])
@pytest.mark.parametrize("place", [{"key": "gone"}, {"key": "0", "row": "7"}, {"line": "x"}])
def test_a_change_at_a_place_that_is_gone_does_nothing(desk, do, place):
    form = editor(desk, stored(kieu()))
    assert form.lines() == form.change(do, **place).lines()


def test_pairing_never_replaces_another_link(desk):
    form = editor(desk, stored(kieu("Kiều", "500 ##‡6880-00/(N‡aGhi chú")))
    assert form.lines() == form.change("pair", key="7").lines()


def test_an_880_follows_a_new_partner_whose_tag_is_retyped_as_text(desk):
    form = editor(desk, record_id := stored(kieu()), "?view=text").change("pair", line="6")
    form.retype("100-01 $a ", "100-01 $a 阮攸").retype("\n100 0#", "\n700 0#").send()
    assert saved(record_id, "880") == ["880 0#‡6700-01‡a阮攸"]
