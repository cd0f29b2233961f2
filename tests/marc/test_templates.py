import datetime

import pytest

from catalog.marc import (
    Field,
    blanks,
    definitions,
    formats,
    paths,
    profiles,
    provenance,
    templating,
)
from catalog.marc.profiles import Element, Profile, Setting
from catalog.marc.validation import validate
from tests.making import lines, record

BIB, UNI, KOR = "marc21-bibliographic", "unimarc-bibliographic", "kormarc-bibliographic"
UKRMARC = profiles.shipped()["ukrmarc"]
NOW = datetime.datetime(2026, 3, 9, tzinfo=datetime.UTC)
AGENCY = templating.Agency("011001", "UA", "ukr")
# The material of 008, and UNIMARC's leader/06-07 with its coded data fields.
MATERIALS = {
    "book": ("books", "am"),
    "serial": ("continuing resources", "as 110"),
    "article": ("books", "aa"),
    "thesis": ("books", "am 105"),
    "map": ("maps", "em 120 123"),
    "score": ("music", "cm 125"),
    "video": ("visual materials", "gm 115"),
    "electronic": ("computer files", "lm 135"),
    "manuscript": ("books", "bm 105"),
}
TEMPLATES = [(name, kind) for name, format in formats.known().items() for kind in format.templates]


def blank(format, kind="", profile=None):
    return blanks.blank_record(definitions.load(format, "en", profile), AGENCY, NOW, kind)


def added(format, tag, profile=None):
    found = record()
    found.insert(blanks.blank_field(tag, definitions.load(format, "en", profile), 2))
    return lines(found)[0]


def test_the_kinds_of_each_format():
    assert {name: list(format.templates) for name, format in formats.known().items()} == {
        **{name: list(MATERIALS) for name in (BIB, UNI, KOR)},
        "marc21-authority": ["person", "body", "subject"],
        "unimarc-authority": ["person", "body", "subject"],
        "marc21-holdings": ["holdings"],
    }
    assert formats.creatable() == [BIB, KOR, UNI]
    assert formats.get(BIB).template == formats.get(BIB).templates["book"]
    assert formats.get("marc21-authority").template is None


def test_no_kind_is_the_first_and_an_unknown_one_is_refused():
    assert blank("marc21-authority") == blank("marc21-authority", "person")
    with pytest.raises(LookupError):
        blank(BIB, "person")


@pytest.mark.parametrize(
    ("format", "kind", "profile"),
    [*((*each, None) for each in TEMPLATES), *((UNI, kind, UKRMARC) for kind in MATERIALS)],
)
def test_a_template_with_only_a_title_is_sound(format, kind, profile):
    definition, new = definitions.load(format, "en", profile), blank(format, kind, profile)
    title = paths.parse(formats.get(format).paths["title"])[0].fields(new)[0]
    for field in new.fields:
        if field is title or (definition.field(field.tag).required and not field.is_control):
            field.subfields[0] = ("a", field.first("a") or "Кобзар")
        field.subfields = [pair for pair in field.subfields if pair[1]]
    new.fields = [f for f in new.fields if not blanks.is_unfilled(f, definition.field(f.tag))]
    saved = provenance.stamp_created(new, format, AGENCY, NOW, 1)
    assert [p for p in validate(saved, format, profile) if p.severity != "note"] == []
    assert formats.detect(saved) == format


@pytest.mark.parametrize("format", [BIB, KOR])
@pytest.mark.parametrize("kind", MATERIALS)
def test_the_leader_gives_008_the_intended_material(format, kind):
    definition, new = definitions.load(format, "en"), blank(format, kind)
    layout = definition.layout("008", new.first("008").data, new.leader)
    assert layout is definition.field("008").layouts[MATERIALS[kind][0]]


@pytest.mark.parametrize("kind", MATERIALS)
def test_unimarc_has_the_coded_data_of_the_material(kind):
    new = blank(UNI, kind)
    coded = [field.tag for field in new.fields if "102" < field.tag < "200"]
    assert " ".join([new.leader[6:8], *coded]) == MATERIALS[kind][1]


@pytest.mark.parametrize("format", formats.known())
def test_templates_and_usual_fields_have_only_current_elements(format):
    mapping, definition = formats.get(format), definitions.load(format, "en")
    fields = [Field.from_dict(f) for found in mapping.templates.values() for f in found["fields"]]
    assert not {field.tag for field in fields} & mapping.usual_fields.keys()
    for field in [*fields, *(blanks.blank_field(t, definition, 2) for t in mapping.usual_fields)]:
        own = definition.fields[field.tag]
        assert not own.deprecated, field
        for code, _ in field.subfields:
            assert code in own.subfields, field
            assert not own.subfields[code].deprecated, field
        for at, value in enumerate(field.indicators):
            assert value in (own.indicator(at).codes or " ") or not own.indicator(at).known, field


def test_an_article_names_its_host_as_the_profile_does():
    def links(profile):
        return [line for line in lines(blank(UNI, "article", profile)) if line[0] == "4"]

    assert links(None) == ["461 #1‡t‡x", "463 #1‡t‡d‡v"]
    assert links(UKRMARC) == ["464 ##‡a‡j‡h‡s"]


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("book", "260309s2026    vm a          000 0 vie d"),
        ("thesis", "260309s2026    vm a     m    000 0 vie d"),
        ("map", "260309s2026    vm |||||| |  || 0 ||vie d"),
    ],
)
def test_a_default_for_008_gives_other_kinds_only_what_they_share_with_books(kind, expected):
    default = Setting(default="000000s2026    vm a          000 0 vie d")
    profile = Profile("Thư viện", BIB, "vi", {Element("008"): default})
    assert blank(BIB, kind, profile).first("008").data == expected


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        (BIB, "245 10‡a‡b‡c"),
        (BIB, "700 1#‡a‡e"),
        (BIB, "856 40‡u‡z"),
        (BIB, "830 #0‡a‡v"),
        (BIB, "999 ##‡a"),
        (KOR, "502 0#‡a‡b‡c‡d"),
        (UNI, "110 ##‡a"),
        (UNI, "225 1#‡a‡v"),
        ("marc21-authority", "400 1#‡a‡d"),
    ],
)
def test_an_added_field_starts_as_a_cataloguer_expects(format, expected):
    assert added(format, expected[:3]) == expected
