import pytest

from catalog.marc import definitions, formats
from tests.making import MARC21


def controls(desk, tag, format="marc21-bibliographic", **query):
    query = {"format": format, "tag": tag, "leader": MARC21, **query}
    found = desk.get("/records/editor/positions/", query).context["controls"]
    return {control.position.key: control for control in found}


def test_008_follows_the_leaders_material(desk):
    assert controls(desk, "008")["33"].position.label == "Literary form"
    assert controls(desk, "008", leader="00000nem")["22-23"].position.label == "Projection"


def test_007_offers_every_material_and_then_follows_its_own(desk):
    [first] = controls(desk, "007").values()
    assert {"a", "c", "v"} < set(first.values.codes)
    assert controls(desk, "007", value="v")["04"].position.label == "Videorecording format"
    assert list(controls(desk, "007", value="!")) == ["00"]


def test_a_year_is_one_input_and_a_list_of_codes_is_several(desk):
    found = controls(desk, "008")
    assert (found["07-10"].starts, found["07-10"].values) == ([7], None)
    assert found["18-21"].starts == [18, 19, 20, 21]


def test_the_leader_offers_only_what_the_cataloguer_sets(desk):
    assert list(controls(desk, "LDR")) == ["05", "06", "07", "08", "09", "17", "18", "19"]


@pytest.mark.parametrize("format", formats.known())
def test_every_subfield_with_positions_opens(desk, format):
    for tag, field in definitions.load(format, "en").fields.items():
        for code, subfield in field.subfields.items():
            if subfield.layout:
                assert len(controls(desk, tag, format, code=code)) == len(subfield.layout.positions)
    assert controls(desk, "LDR", format)


def test_a_code_list_comes_in_the_readers_language(desk):
    address = "/records/editor/codes/?list="
    listed = desk.get(f"{address}marc-languages", headers={"accept-language": "ko"}).json()
    assert ["vie", "베트남어"] in listed
    assert desk.get(f"{address}../mappings/marc21-holdings").status_code == 404


def test_after_an_embedded_fields_head_its_own_subfields_are_offered(desk):
    query = {"format": "unimarc-bibliographic", "tag": "461", "head": "2001#"}
    found = desk.get("/records/editor/choices/", query).context["choices"]
    assert {"a": "Title proper"}.items() < {c.code: c.label for c in found}.items()
    assert "1" in [choice.code for choice in found]
