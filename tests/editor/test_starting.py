import pytest
from pytest_django.asserts import assertContains

from catalog import marc
from catalog.marc import formats
from catalog.models import Record, RecordTemplate
from tests.editor.browserless import Form, editor, saved
from tests.making import kieu, lines, stored

KINDS = [(name, kind) for name, format in formats.known().items() for kind in format.templates]


def newest():
    return Record.objects.latest("id")


@pytest.mark.parametrize(("format", "kind"), KINDS)
def test_every_template_opens_and_saves_with_its_number_and_time(desk, format, kind):
    form = Form(desk, f"/records/new/?format={format}&kind={kind}").add(confirmed="1")
    next(pair for pair in form.pairs if pair[0].endswith("-value") and not pair[1])[1] = "Тест"
    assert form.send().status_code == 302
    row, template = newest(), formats.get(format).templates[kind]
    assert (row.format, row.leader[5:8]) == (format, template["leader"][5:8])
    assert saved(row.pk)[0] == f"001 {row.pk}"
    assert saved(row.pk, "005")


@pytest.mark.parametrize("query", ["kind=vase", "format=dc", "copy=x", "copy=99", "template=9"])
def test_what_is_not_there_cannot_be_started_from(desk, query):
    assert desk.get(f"/records/new/?{query}").status_code == 404


def test_a_copy_is_our_record_and_leaves_the_original_alone(desk, library):
    source = kieu("Kiều", "003 VN-HaTVQ", "035 ##‡a(OCoLC)1", "590 ##‡aH\x1bb2O‡b")
    record_id = stored(source)
    form = Form(desk, f"/records/new/?copy={record_id}")
    assertContains(form.page, "It may be in the catalogue already")
    form.send()
    copy = newest().pk
    assert saved(record_id) == lines(source)
    assert [line for line in saved(copy) if line[:3] in ("001", "003", "035", "040", "590")] == [
        f"001 {copy}",
        "003 UA-KyML",
        "040 ##‡aUA-KyML‡bukr‡cUA-KyML",
        "590 ##‡aH\x1bb2O‡b",
    ]
    assert saved(copy, "008")[0][4:10] == f"{library.now():%y%m%d}"


def test_the_library_saves_a_template_and_starts_from_it(desk):
    form = Form(desk, "/records/new/?kind=manuscript").change("switch", value="text")
    form.retype("500 ## $a ", "500 ## $a Bản lưu <chiểu>")
    assertContains(form.ask("template/", {"name": " Luận án\n<ĐHQG> "}), "Luận án &lt;ĐHQG&gt;")
    form.ask("template/", {"name": "Luận án <ĐHQG>"})
    template = RecordTemplate.objects.get()
    started = Form(desk, template.get_absolute_url())
    assert (started.lines(), started.get("leader")[6:8]) == (form.lines(), "tm")
    for page in ("/records/new/", "/records/templates/"):
        assertContains(desk.get(page), template.get_absolute_url())
    desk.post(f"/records/templates/{template.pk}/delete/")
    assert not RecordTemplate.objects.exists()


@pytest.mark.parametrize("name", ["", " \0", "x" * 101])
def test_a_template_needs_a_name(desk, name):
    answer = Form(desk, "/records/new/").ask("template/", {"name": name})
    assertContains(answer, "Give the template a name", status_code=422)


def test_a_copy_of_a_record_with_one_indicator_can_be_edited_but_is_no_template(desk):
    source = marc.Record("00000nam a1200000 i 4500", [marc.Field("245", "1", [("a", "Kiều")])])
    Form(desk, f"/records/new/?copy={stored(source)}").send()
    assert saved(newest().pk, "040")[0].startswith("040 #‡a")
    form = editor(desk, newest().pk)
    assert form.send().status_code == 302
    assertContains(form.ask("template/", {"name": "x"}), "two indicators", status_code=422)


def test_a_template_hands_on_no_control_characters(desk):
    editor(desk, stored(kieu("H\x1bO"))).ask("template/", {"name": "x"})
    assert (
        "245 10 $a HO $c Nguyễn Du."
        in Form(desk, RecordTemplate.objects.get().get_absolute_url()).lines()
    )


def test_a_template_keeps_the_librarys_rules_but_not_another_agencys_name(desk):
    form = Form(desk, "/records/new/").change("switch", value="text")
    form.retype("\n041", "\n040 ## $e rda\n041").ask("template/", {"name": "own"})
    editor(desk, stored(kieu())).ask("template/", {"name": "copied"})
    for name, rules in (("own", "‡erda"), ("copied", "")):
        address = RecordTemplate.objects.get(name=name).get_absolute_url()
        Form(desk, address).add(confirmed="1").send()
        assert saved(newest().pk, "040") == [f"040 ##‡aUA-KyML‡bukr‡cUA-KyML{rules}"]


@pytest.mark.parametrize(
    ("format", "tag"), [("marc21-bibliographic", "020"), ("marc21-authority", "100")]
)
def test_a_book_begins_at_its_number_and_an_authority_at_its_heading(desk, format, tag):
    form = Form(desk, f"/records/new/?format={format}")
    assert form.get(f"{form.page.context['begin']}-tag") == tag
