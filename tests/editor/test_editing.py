import itertools
import unicodedata

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from catalog import store
from catalog.codec import sniffing
from catalog.marc import Field
from catalog.marc.fingerprint import fingerprint
from catalog.models import Batch, Record, Revision
from tests import needs
from tests.editor.browserless import Form, editor, saved
from tests.making import kieu, kobzar, lines, record, stored, toji

ODD = record(
    "245 9x‡a" + unicodedata.normalize("NFD", "Truyện Kiều") + "‡b‡‡аCyrillic code‡c  spaced  ",
    "001 ",
    "008 line\nbreak\x1fa",
    "CAT ##‡aUS$25 \\3000 {dollar} </textarea>&amp;",
    "500 ##bare text",
    "500 1‡aone indicator",
    "500 ##‡a\nH\x1bb2\x1bsO\r\n\t‡a␛‡a\x98The \x9cend\u2028",
    "500 ##",
    "500 ##",
    leader="00000nam#a2200000 i 45e0",
)
ODD.fields.append(Field("590", "#\x07", [("a", "a literal number sign")]))


@pytest.mark.parametrize("view", ["form", "text"])
def test_open_and_save_changes_nothing(desk, view):
    record_id = stored(ODD)
    form = editor(desk, record_id, f"?view={view}").add(ask="1")
    assertContains(form.send(follow=True), "Nothing was changed.")
    assert (store.load(record_id)[1].fields, Revision.objects.count()) == (ODD.fields, 1)


def test_open_and_save_in_either_view_changes_no_real_record(desk):
    """The oddest of the first records of each file, in any serialization."""
    oddest = {}
    for path in sorted(needs.shared("corpus").glob("*+*/*")):
        with path.open("rb") as file:
            readings = [r for r in itertools.islice(sniffing.read(file), 40) if r.record]
        if readings:
            found = max(readings, key=lambda reading: len(reading.problems))
            content = store.storable(found.record)[0]
            oddest[fingerprint(content, found.format)] = content, found.format
    assert len(store.add_imported(list(oddest.values()), Batch.objects.create())) > 300
    for row in Record.objects.all():
        form = editor(desk, row.pk).add(ask="1")
        assert form.send().status_code == 302
        assert form.change("switch", value="text").send().status_code == 302
        assert form.change("switch", value="form").send().status_code == 302
    assert not Record.objects.exclude(version=1).exists()


def test_an_edit_leaves_every_oddity_beside_it(desk):
    record_id = stored(ODD)
    editor(desk, record_id).replace("Cyrillic code", "mended").send()
    fields = [f for f in store.load(record_id)[1].fields if f.tag not in ("005", "040")]
    expected = ODD.copy().fields
    expected[0].subfields[3] = ("а", "mended")
    assert fields == expected


@pytest.mark.parametrize(
    ("source", "old", "new", "tag", "stamp"),
    [
        (kieu(), "Truyện Kiều /", "Kim Vân Kiều /", "040", "‡dUA-KyML"),
        (kobzar(), "Кобзар", "Гайдамаки", "801", "801 #2‡aUA‡bUA-KyML‡c2"),
        (toji(), "토지 /", "土地 /", "040", "‡dUA-KyML"),
    ],
)
def test_a_save_stores_the_edit_and_adds_our_agency(desk, source, old, new, tag, stamp):
    record_id = stored(source)
    assertContains(editor(desk, record_id).replace(old, new).send(follow=True), new)
    assert stamp in saved(record_id, tag)[-1]


def test_pasted_breaks_and_controls_are_cleaned_and_old_ones_stay(desk):
    record_id = stored(kieu("H\x1bb2O"))
    editor(desk, record_id).replace("H␛b2O", "H␛b2O\r\n sạch\x1fb\x1e\0\n").send()
    assert saved(record_id, "245") == ["245 10‡aH\x1bb2O sạchb‡cNguyễn Du."]


def test_what_is_left_empty_is_dropped(desk):
    record_id = stored(kieu())
    form = editor(desk, record_id).replace("1766-1820.", "").replace("vn-1", "")
    form.add(field="new", new_tag="500", new_indicator="#", new_code="a", new_value=" ")
    form.add(new_indicator="#").send()
    assert saved(record_id, "100") == ["100 0#‡aNguyễn Du,"]
    assert saved(record_id, "500") == saved(record_id, "001") == []


def test_the_leaders_codes_can_be_changed_but_not_its_structure(desk):
    record_id = stored(kieu())
    form = editor(desk, record_id).set("leader", "99999cas a9999999#c 9999")
    assertContains(form.send(follow=True), "What you typed there was not used.")
    leader = store.load(record_id)[1].leader
    assert (leader[5:12], leader[17:]) == ("cas a22", " c 4500")


def test_a_number_sign_is_a_blank_in_coded_data_and_nowhere_else(desk):
    record_id = stored(kieu())
    form = editor(desk, record_id).set("1-data", "650101s1965####vm#").replace("vn-1", "vn#1")
    form.set("4-indicator", "\\").replace("Truyện Kiều /", "C#").send()
    assert saved(record_id, "008") + saved(record_id, "001") == [
        "008 650101s1965    vm ",
        "001 vn#1",
    ]
    assert saved(record_id)[5:7] == ["100 ##‡aNguyễn Du,‡d1766-1820.", "245 10‡aC#‡cNguyễn Du."]
    editor(desk, record_id := stored(kobzar())).set("1-value", "19900101d1990####u").send()
    assert saved(record_id, "100") == ["100 ##‡a19900101d1990    u"]


def test_removing_the_title_is_saved_with_a_warning(desk):
    form = editor(desk, stored(kieu())).replace("Truyện Kiều /", "")
    assertContains(form.send(follow=True), "The record now has no title.")


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("leader", "nam", "The leader must be 24 characters"),
        ("2-indicator", "і", "Field 020: “і” is not an indicator"),
        ("2-code", "а", "Field 020: “а” is not a subfield code"),
        ("2-value", "x" * 1_100_000, "cannot be larger than 1 MB"),
    ],
    ids=["leader", "indicator", "code", "size"],
)
def test_bad_input_is_explained_and_the_typing_kept(desk, name, value, message):
    record_id = stored(kieu())
    response = editor(desk, record_id).replace("Hà Nội :", "Huế :").set(name, value).send()
    assertContains(response, message, status_code=422)
    assertContains(response, "Huế :", status_code=422)
    assert saved(record_id) == lines(kieu())


def test_a_form_that_was_not_fully_loaded_saves_nothing(desk):
    form = editor(desk, record_id := stored(kieu()))
    form.pairs = form.pairs[:-11]
    assert form.send().status_code == 400
    assert saved(record_id) == lines(kieu())


def test_a_record_of_500_fields_saves(desk):
    record_id = stored(kieu("Kiều", *(f"700 0#‡aNgười {n}‡edịch" for n in range(500))))
    editor(desk, record_id).replace("Người 499", "Người cuối").send()
    assert saved(record_id, "700")[498:] == ["700 0#‡aNgười 498‡edịch", "700 0#‡aNgười cuối‡edịch"]


def test_an_oversize_field_is_saved_with_a_warning(desk):
    form = editor(desk, record_id := stored(toji())).replace("박경리", "가" * 3400)
    assertContains(form.send(follow=True), "Field 100 is 10205 bytes long")
    assert saved(record_id, "100") == ["100 1#‡a" + "가" * 3400]


def test_the_second_of_two_editors_may_replace_the_first_ones_version(desk):
    record_id = stored(kobzar())
    first, second, idle = (editor(desk, record_id) for _ in range(3))
    first.replace("Кобзар", "Гайдамаки").send()
    assert idle.send().status_code == 302
    assertContains(second.replace("Кобзар", "Сон").send(), "Another version", status_code=409)
    assert Record.objects.get().title.startswith("Гайдамаки")
    second.add(replace="2").send()
    assert Record.objects.get().title.startswith("Сон")
    assert store.load_version(record_id, 2)[1].first("200").first("a") == "Гайдамаки"


def test_a_new_record_needs_a_title_and_gets_its_provenance(desk):
    form = Form(desk, "/records/new/?format=unimarc-bibliographic")
    assertContains(form.send(), "a title in field 200", status_code=422)
    form.set("new4-value", "Енеїда").send()
    row = Record.objects.get(format="unimarc-bibliographic", title="Енеїда")
    assert [line[:3] for line in saved(row.pk)] == ["001", "005", "100", "200", "801"]


def choices(desk, **query):
    query = {"format": "marc21-bibliographic", **query}
    response = desk.get("/records/editor/choices/", query, headers={"accept-language": "vi"})
    return [(choice.code, choice.taken) for choice in response.context["choices"]]


def test_the_picker_finds_by_code_or_by_name_without_accents(desk):
    assert [tag for tag, _ in choices(desk, q="65")][:4] == ["650", "651", "653", "654"]
    assert ("245", True) in choices(desk, q="nhan de", present="245 246")
    assert ("246", False) in choices(desk, q="nhan de", present="245 246")
    assert choices(desk, q="952") == [("952", False)]
    assert choices(desk, tag="245", q="$9")[0] == ("9", False)


@pytest.mark.parametrize(
    ("typed", "tag"), [("nhan de", "245"), ("tác giả", "100"), ("nha xuat ban", "264")]
)
def test_a_beginners_word_finds_the_usual_field(desk, typed, tag):
    assert tag in [found for found, _ in choices(desk, q=typed)[:2]]


@pytest.mark.parametrize("language", ["ko", "en"])
def test_the_picker_knows_isbn_where_the_label_spells_it_out(desk, language):
    address = "/records/editor/choices/?format=marc21-bibliographic&q=ISBN"
    assertContains(desk.get(address, headers={"accept-language": language}), 'value="020"')


def test_a_new_row_is_generated_from_the_definition(desk):
    row = desk.get("/records/editor/field/?format=kormarc-bibliographic&tag=245")
    assertContains(row, 'data-code="d"')
    assertNotContains(row, 'data-code="c"')


@pytest.mark.parametrize("notes", [0, 40, 500])
def test_opening_and_saving_take_the_same_queries_for_any_record(
    desk, django_assert_num_queries, notes
):
    record_id = stored(kieu("Kiều", *["500 ##‡aNote"] * notes))
    with django_assert_num_queries(7):
        form = editor(desk, record_id)
    form.replace("Kiều", "Kim Vân Kiều").as_draft(1).add(confirmed="1").ask("check/")
    with django_assert_num_queries(43):
        assert form.send().status_code == 302


def test_text_stays_text_in_every_kind_of_row(desk):
    fields = (f'{tag} ##‡a"><b>{{key}}‡<x' for tag in ("101", "105", "300"))
    page = editor(desk, stored(kobzar("Кобзар", *fields))).page
    assertNotContains(page, "<b>{key}")
    assertContains(page, 'value="&quot;&gt;&lt;b&gt;{key}"', count=2)
    assertContains(page, 'data-code="&lt;"', count=3)
