import pytest
from pytest_django.asserts import assertContains, assertNotContains

from catalog import store
from catalog.marc import MarcError
from tests.making import kieu, kobzar, load, pack, read, record, stored, toji

LONG = toji("토지 /", "505 0#‡a" + "가" * 3400)


def test_unedited_utf8_comes_out_byte_for_byte_in_the_order_added(desk):
    odd_leader = pack(record("245 10‡aKiều", leader="00000nam a2200000 i 45e0"))
    data = pack(kobzar()) + pack(kieu(), reverse_data=True) + odd_leader + pack(kieu("NUL\0"))
    load(data)
    response = desk.get("/exports/")
    assert response.streaming
    assert response.getvalue() == data
    assert response["Content-Disposition"] == 'attachment; filename="records.mrc"'


def test_legacy_records_come_out_as_utf8_or_as_they_came(desk):
    load(data := pack(kobzar(charset="0189"), "cp1251", reverse_data=True))
    assert desk.get("/exports/").getvalue() == pack(kobzar())
    assert desk.get("/exports/?encoding=windows-1251").getvalue() == data


def test_a_broken_structure_comes_out_mended(desk):
    load(pack(kieu(), measure=lambda body: len(body.decode())))
    assert desk.get("/exports/").getvalue() == pack(kieu())


def test_an_edited_record_comes_out_with_the_edit(desk):
    store.save(stored(kieu()), 1, kieu("Kim Vân Kiều"), None)
    [reading] = read(desk.get("/exports/").getvalue())
    assert (reading.record.first("245").first("a"), reading.problems) == ("Kim Vân Kiều", [])


def test_one_record_a_search_or_a_batch(desk):
    record_id, batch = stored(kieu()), load(kobzar())
    assert desk.get("/exports/", {"record": record_id}).getvalue() == pack(kieu())
    assert desk.get("/exports/", {"q": "шевченко"}).getvalue() == pack(kobzar())
    assert desk.get("/exports/", {"batch": batch.pk}).getvalue() == pack(kobzar())
    assert desk.get("/exports/", {"record": "x"}).status_code == 404


def test_an_oversize_record_is_named_before_the_download(desk):
    load(kieu(), LONG)
    page = desk.get("/exports/")
    assertContains(page, "토지")
    assertContains(page, "Field 505 is 10205 bytes long")
    assertContains(page, "?to=marcxml")
    assert desk.get("/exports/?accept=1").getvalue() == pack(kieu())
    assert ("가" * 3400).encode() in desk.get("/exports/?to=marcxml").getvalue()


def test_an_empty_download_is_not_offered(desk):
    assertNotContains(desk.get("/exports/", {"record": stored(LONG)}), "accept=1")
    load(kieu())
    assertContains(desk.get("/exports/"), "accept=1")


def test_a_download_breaks_rather_than_silently_lack_a_record(desk):
    record_id = stored(toji())
    response = desk.get("/exports/")
    store.save(record_id, 1, LONG, None)
    with pytest.raises(MarcError, match="field_too_long"):
        response.getvalue()
