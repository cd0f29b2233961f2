import pytest

from catalog.models import Record
from tests.editor.browserless import editor, saved
from tests.making import kobzar, record, stored, toji

AUTHORITY = "00000nz  a2200000n  4500"


@pytest.fixture
def nam_cao(desk):
    lines = ("001 a7", "003 VN", "100 0#‡aNam Cao,‡d1915-1951", "400 1#‡aTrần, Hữu Tri")
    return stored(record(*lines, leader=AUTHORITY))


def book(desk, *lines):
    record_id = stored(record("245 00‡aChí Phèo", *lines))
    return record_id, editor(desk, record_id)


def suggestions(form, **more):
    return form.ask("suggest/", {"key": "1", "row": 0, **more}).context["suggestions"]


def test_a_see_from_form_leads_to_the_established_heading_with_its_link(desk, nam_cao):
    record_id, form = book(desk, "700 1#‡ax‡etác giả")
    [found] = suggestions(form.replace("x", "tran huu")).found
    assert (found.label, found.note) == ("Nam Cao, 1915-1951", "instead of Trần, Hữu Tri")
    assert suggestions(form, row=1).found == []
    form.change(found.do, key="1", value=found.value).add(confirmed="1").send()
    assert saved(record_id, "700") == ["700 0#‡aNam Cao,‡d1915-1951,‡etác giả‡0(VN)a7"]


def test_a_completion_that_was_not_offered_is_refused(desk):
    _, form = book(desk, "700 1#‡aTô Hoài")
    assert form.ask("change/", {"do": "complete", "key": "1", "value": "{}"}).status_code == 400


@pytest.mark.parametrize(
    ("content", "tag", "link", "format"),
    [(toji(), "100", "‡0", "marc21-authority"), (kobzar(), "700", "‡3", "unimarc-authority")],
)
def test_an_authority_is_made_once_and_linked(desk, user, content, tag, link, format):
    record_id = stored(content)
    form, key = editor(desk, record_id), str(content.fields.index(content.first(tag)))
    assert "establish" not in [found.do for found in suggestions(form, key=key).found]
    assert suggestions(form, key=key, asked=1).found[-1].do == "establish"
    form.change("establish", key=key).change("establish", key=key)
    made = Record.objects.get(format=format)
    assert made.get_absolute_url() in form.answer.text and made.revisions.get().author == user
    assert "establish" not in [found.do for found in suggestions(form, key=key, asked=1).found]
    form.add(confirmed="1").send()
    assert saved(record_id, tag)[0].count(link) == 1


def test_a_heading_that_several_authorities_have_is_left_for_the_cataloguer(desk):
    for number in "12":
        stored(record(f"001 {number}", "100 0#‡aMai Trang", leader=AUTHORITY))
    _, form = book(desk, "700 0#‡aMai Trang")
    assert "Choose one of them" in form.change("establish", key="1").answer.text
    assert Record.objects.count() == 3


def test_only_a_heading_can_be_made_an_authority(desk):
    _, form = book(desk)
    assert "in a controlled field first" in form.change("establish", key="0").answer.text
    assert Record.objects.count() == 1


@pytest.mark.parametrize("link", ["(VN)a7", "http://id.loc.gov/authorities/names/n1"])
def test_a_retyped_heading_does_not_keep_its_link_silently(desk, nam_cao, link):
    record_id, form = book(desk, f"600 04‡aNam Cao,‡d1915-1951‡xPhê bình‡0{link}")
    assert "stale_link" not in form.replace("Phê bình", "Tiểu sử").problems()
    assert form.replace("Nam Cao,", "Tô Hoài,").problems()["stale_link"]["row"] == 3
    refused = form.ask("", {"ask": "1"})
    assert refused.status_code == 422 and "still the link to “Nam Cao, 1915-1951" in refused.text
    assert "stale_link" not in form.change("unlink", key="1").problems()
    form.add(confirmed="1").send()
    assert saved(record_id, "600") == ["600 04‡aTô Hoài,‡d1915-1951‡xTiểu sử"]


def test_a_link_that_came_with_another_form_is_not_the_cataloguers_doing(desk, nam_cao):
    _, form = book(desk, "700 1#‡aTrần, Hữu Tri‡edịch‡0(VN)a7")
    assert "stale_link" not in form.replace("dịch", "tác giả").problems()


def test_a_changed_heading_leads_on_to_the_records_that_use_it(desk, nam_cao):
    def saving(old, new):
        return editor(desk, nam_cao).replace(old, new).add(confirmed="1").send().url

    assert saving("1915-1951", "1915-") == f"/records/{nam_cao}/"
    book(desk, "700 0#‡aNam Cao,‡d1915-‡0(VN)a7")
    assert saving("1915-", "1917-1951") == f"/headings/{nam_cao}/update/"
    assert saving("Trần, Hữu Tri", "Trần, Hữu Trí") == f"/records/{nam_cao}/"
