import collections
import json
import re

import jsonschema
import pytest

from catalog.marc import codelists, definitions, formats, paths, profiles
from catalog.resources import SCHEMAS
from tests import needs
from tests.making import KORMARC, MARC21, field

Row = collections.namedtuple("Row", "tag kind key context code repeatable status name")

# Slips of the UNIMARC table, which docs/definitions.md lists.
CORRECTED = {("110", "a/07", "l"), ("110", "a/10", "l")}


def table(name):
    lines = needs.shared(f"formats/{name}.tsv").read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines[1:]]


def check_avram(document):
    schema = json.loads(needs.shared("formats/validators/avram.schema.json").read_bytes())
    jsonschema.validate(document, schema)


@pytest.mark.parametrize("format", formats.known())
def test_definitions_are_valid_avram(format):
    check_avram(json.loads((SCHEMAS / f"{format}.json").read_bytes()))


def test_a_profile_is_valid_avram_alone_and_laid_over_its_format():
    ukrmarc = profiles.shipped()["ukrmarc"]
    check_avram(json.loads(profiles.dumps(ukrmarc)))
    document = definitions.document(ukrmarc.format, "uk", ukrmarc)
    check_avram(document)
    assert document["fields"]["101"]["subfields"]["a"]["codes"] == "marc-languages"
    assert document["codelists"]["marc-languages"]["codes"]["vie"] == "вʼєтнамська"


def position_of(own, row):
    code, _, key = row.key.rpartition("/")
    material = "" if row.context == "all materials" else row.context
    layout = own.subfield(code).layout if code else own.layouts[material]
    first, _, last = key.partition("-")
    span = range(int(first), int(last or first) + 1)
    candidates = layout.obsolete if row.status == "obsolete" and row.kind == "position" else ()
    # A range that only groups other positions, such as leader/20-23, is given by its parts.
    return [p for p in (*candidates, *layout.positions, *layout.obsolete) if p.start in span]


def has(own, row):
    code = row.code.replace("#", " ")
    if row.kind == "field":
        return (own.repeatable, own.deprecated) == (
            row.repeatable != "NR",
            row.status == "obsolete",
        )
    if row.kind == "subfield":
        found = own.subfields.get(row.key)
        if len(row.key) > 1 or row.tag == "886":
            return row.tag in ("880", "886")
        marked = found and (own.deprecated or found.deprecated == (row.status == "obsolete"))
        return marked and row.repeatable in ("", "R" if found.repeatable else "NR")
    if row.kind.startswith("ind"):
        indicator, value = own.indicator(int(row.kind[3]) - 1), row.key.replace("#", " ")
        current = indicator.codes or {" ": ""}
        obsolete = row.status == "obsolete" and not own.deprecated
        return not value or (
            indicator.known and value in (indicator.obsolete if obsolete else current)
        )
    if len(row.key) == 1:
        return code == "[n]" or own.subfield(row.key).values.meaning(code)
    found = position_of(own, row)
    if row.kind == "position" or not code.strip(" |") or code == "[yymm]":
        return found
    return any(p.values.meaning(code) for p in found) or (row.tag, row.key, code) in CORRECTED


@pytest.mark.parametrize("format", formats.known())
def test_every_row_of_the_formats_table_is_in_the_definition(format):
    definition = definitions.load(format, "en")
    rows = [Row(*cells) for cells in table(format + "-partial" * format.startswith("kormarc"))]
    assert len(rows) > 1300
    assert [row for row in rows if not has(definition.fields[row.tag], row)] == []
    if not format.startswith("kormarc"):
        assert set(definition.fields) == {row.tag for row in rows}


@pytest.mark.parametrize(
    "name", ["marc-languages", "marc-countries", "marc-relators", "unimarc-relators"]
)
def test_the_code_lists_are_whole(name):
    found = codelists.load(name, "en")
    assert set(found.codes) == {code for code, _, status in table(name) if not status}
    assert set(found.obsolete) == {code for code, _, status in table(name) if status}


def test_kormarc_is_its_own_format():
    kormarc = definitions.load("kormarc-bibliographic", "en")
    title = kormarc.field("245")
    assert "c" not in title.subfields
    assert title.subfield("a").repeatable
    assert kormarc.field("055").label == "Geographic classification"
    books = {p.key: p for p in kormarc.layout("008", "", KORMARC).positions}
    assert books["32"].label == "Cataloging source"
    assert books["15-17"].values.meaning("ulk") == "Seoul"
    assert kormarc.layout("006", "a", KORMARC).longest == 14
    assert len(kormarc.fields) > 240
    assert kormarc.field("440").unconfirmed
    assert not kormarc.field("773").unconfirmed


@pytest.mark.parametrize(
    ("tag", "data", "type_and_level", "material"),
    [
        ("008", "", "am", "Books"),
        ("008", "", "tm", "Books"),
        ("008", "", "as", "Continuing resources"),
        ("008", "", "fm", "Maps"),
        ("008", "", "jm", "Music"),
        ("008", "", "gm", "Visual materials"),
        ("008", "", "mm", "Computer files"),
        ("008", "", "pc", "Mixed materials"),
        ("006", "m", "am", "Computer files"),
        ("007", "cr", "am", "Electronic resource"),
    ],
)
def test_coded_fields_follow_the_material(tag, data, type_and_level, material):
    leader = MARC21[:6] + type_and_level + MARC21[8:]
    assert definitions.load(formats.DEFAULT, "en").layout(tag, data, leader).label == material


@pytest.mark.parametrize("format", formats.known())
def test_the_positions_of_the_leader_and_control_fields_follow_one_another(format):
    for own in definitions.load(format, "en").fields.values():
        for material, layout in own.layouts.items():
            if material or len(own.layouts) == 1:
                covered = [at for p in layout.positions for at in range(p.start, p.end + 1)]
                assert covered == list(range(layout.longest)), (own.tag, material)


@pytest.mark.parametrize("format", formats.known())
def test_the_mappings_point_at_defined_elements(format):
    mapping, definition = formats.get(format), definitions.load(format, "en")
    standard = dict(mapping.paths)
    # These are the tags that the format leaves to each library.
    local = standard.pop("local_subjects", "")
    assert not any(paths.covers(local, tag) for tag in definition.fields)
    expressions = [*standard.values(), *mapping.dates, *mapping.display_constants]
    for path in (path for expression in expressions for path in paths.parse(expression)):
        pattern = path.tag.replace("X", ".")
        named = [own for tag, own in definition.fields.items() if re.fullmatch(pattern, tag)]
        assert any(not path.codes or path.codes & own.subfields.keys() for own in named), path
    assert {tag[0] for tag in definition.fields if tag.isdigit()} <= set(definition.blocks)
    assert {tag for ending in definition.endings for tag in ending.tags} <= set(definition.fields)
    assert set(mapping.nonfiling.get("indicators", ())) <= set(definition.fields)


def test_parallel_endings_and_display_constants_are_data():
    marc21 = definitions.load(formats.DEFAULT, "vi")
    assert " ".join(ending.key for ending in marc21.endings) == "X00 X10 X11 X30 X40 X50 X51"
    assert marc21.ending("600").label == "Tên cá nhân"
    assert marc21.ending("850") is None
    assert definitions.load("marc21-authority", "en").ending("451").label == "Geographic names"
    constants = definitions.load(formats.DEFAULT, "en").display_constants
    assert (constants["490x"], constants["780|*0|"]) == ("ISSN", "Continues")


def test_an_880_is_labelled_as_the_field_that_it_names():
    described = definitions.load("marc21-bibliographic", "en").describing(field("880 10‡6245-01"))
    assert (described.tag, described.subfield("a").label) == ("880", "Title")
