import unicodedata

import pytest

from catalog import store
from catalog.authorities import browsing, linking, lookup, report
from catalog.authorities.listing import Place
from catalog.imports import undoing
from catalog.marc.headings import of
from catalog.models import Heading, Record
from catalog.search.selection import Selection
from catalog.store import headings
from catalog.store.version import Version
from catalog.ui import pages
from tests import making
from tests.authorities.making import (
    MARC21,
    UNIMARC,
    authority,
    book,
    edit,
    fields,
    finish,
    unimarc_authority,
)

pytestmark = pytest.mark.usefixtures("library")

HOA = "100 1#‡aLê, Hòa"


def sections(selection=None):
    pages = {name: report.page(name, selection or Selection(), Place()) for name in report.SECTIONS}
    return {name: [e.text for e in page.entries] for name, page in pages.items() if page.entries}


def standing(line, format=MARC21):
    heading = of(making.field(line), format)
    return lookup.Lookup([heading]).standing(heading)


def state(line, format=MARC21):
    return standing(line, format).state


def link_all(**chosen):
    return finish(linking.begin(Selection(**chosen), None))


@pytest.mark.parametrize(
    ("used", "expected", "listed"),
    [
        (f"{HOA}.‡0(vn-nlv) a1", "linked", []),
        (f"{HOA}‡0a1", "linked", []),
        (f"{HOA}‡0(OCoLC)ocm0042", "linked", []),
        (f"{HOA}‡0https://id.loc.gov/authorities/names/n79021164", "linked", []),
        ("700 1#‡aLÊ, HOÀ,‡eauthor.", "matches", ["matches"]),
        (f"{HOA}‡0http://viaf.org/viaf/1‡0(DE-588)1", "matches", ["matches"]),
        ("600 10‡aLê, Hòa.‡tThơ‡xCriticism.", "matches", ["matches"]),
        ("100 1#‡aLê, Hoa", "unlinked", ["unlinked"]),
        ("110 2#‡aLê, Hòa", "unlinked", ["unlinked"]),
        ("100 1#‡aLê, Hòa,‡d1950-", "unlinked", ["unlinked"]),
        ("100 0#‡aHòa Lê", "variant", ["variant"]),
        ("100 1#‡aLê, Hoa‡0(VN-NLV)a1", "differs", ["differs"]),
        ("100 1#‡aLê, Hoa‡0(UA-KyML)999", "broken", ["unlinked", "broken"]),
        (f"{HOA}‡0(UA-KyML)999", "broken", ["matches", "broken"]),
        ("650 #0‡aRice", "matches", ["matches"]),
        ("650 #4‡aRice‡zVietnam", "matches", ["matches"]),
        ("650 #2‡aRice", "unlinked", ["unlinked"]),
        ("650 #7‡aRice.‡2fast", "unlinked", ["unlinked"]),
        ("650 #0‡aRice‡xCulture‡vMaps", "variant", ["variant"]),
    ],
)
def test_the_report_and_a_records_page_judge_a_heading_alike(used, expected, listed):
    book(used)
    authority("010 ##‡an  79021164 ", "035 ##‡a(OCoLC)42", HOA, "400 0#‡aHòa Lê")
    authority("150 ##‡aRice", number="a2", thesaurus="a")
    authority("150 ##‡aRice farming", "450 ##‡aRice‡xCulture", number="a3", thesaurus="a")
    assert (state(used), list(sections())) == (expected, listed)
    assert link_all().updated == ("matches" in listed)
    assert "matches" not in sections()


def test_linking_adds_the_link_and_leaves_text_that_is_right():
    decomposed = unicodedata.normalize("NFD", f"{HOA},‡eauthor.‡0http://viaf.org/viaf/1")
    used = book(decomposed, "600 14‡aLê, Hoà‡xPhê bình.", "700 1#‡aLê, Hoa.")
    authority(HOA)
    batch = link_all()
    assert fields(used, "100", "600", "700") == [
        f"{decomposed}‡0(VN-NLV)a1",
        "600 14‡aLê, Hòa‡xPhê bình.‡0(VN-NLV)a1",
        "700 1#‡aLê, Hoa.",
    ]
    undoing.begin(batch.pk, None)
    finish(batch)
    assert fields(used, "100") == [decomposed]


def test_the_authority_that_covers_most_is_taken():
    authority("150 ##‡aRice")
    authority("150 ##‡aRice‡xHistory", number="a2")
    used = book("650 #4‡aRice‡xHistory‡vMaps", "650 #4‡aRice‡vMaps")
    link_all()
    assert [found[-2:] for found in fields(used, "650")] == ["a2", "a1"]


def test_linking_and_the_report_keep_to_the_chosen_records():
    authority(HOA)
    ticked, other = book(HOA), book(HOA, "700 1#‡aLê, Hoa")
    assert sections(Selection(ticked=(ticked,))) == {"matches": ["Lê, Hòa"]}
    assert link_all(ticked=(ticked,)).updated == 1
    assert fields(other, "100") == [HOA]


def test_conflicting_authorities_are_listed_and_link_nothing():
    authority(HOA)
    authority("100 1#‡aLê, Hoà", number="a2")
    authority("100 1#‡aTrần, An", "400 1#‡aTrần, Bình", number="a3")
    authority("100 1#‡aTrần, Bình", number="a4")
    authority("150 ##‡aRice", number="a5", thesaurus="a")
    authority("150 ##‡aRice", number="a6", thesaurus="c")
    used = book(HOA)
    assert sections() == {"duplicates": ["Lê, Hoà"], "clashes": ["Trần, Bình"]}
    assert list(sections(Selection(record=used))) == ["duplicates"]
    assert (state(HOA), link_all().updated) == ("ambiguous", 0)
    assert report.sizes(Selection())["duplicates"] == 1


@pytest.mark.parametrize("fate", ["binned", "rejected", "marked"])
def test_a_link_to_an_authority_that_has_gone_leads_nowhere_and_can_be_made_anew(fate, reviewer):
    gone = authority(HOA, status="d" if fate == "marked" else "n")
    used = book(f"{HOA}‡0(VN-NLV)a1")
    if fate == "binned":
        store.set_deleted(gone, True, None)
    elif fate == "rejected":
        store.decide(Record.objects.filter(pk=gone), Record.State.REJECTED, reviewer)
    assert list(sections()) == ["unlinked", "broken"]
    authority(HOA, number="a2")
    link_all()
    assert (state(fields(used, "100")[0]), sections()) == ("linked", {})


@pytest.mark.parametrize("number", ["", "same"])
def test_an_authority_without_a_number_of_its_own_is_cited_by_its_id(number):
    own = authority(HOA, number=number)
    authority("100 1#‡aTrần, An", number=number)
    used = book(HOA)
    link_all()
    [linked] = fields(used, "100")
    assert linked == f"{HOA}‡0(local){own}"
    assert standing(linked).form.record_id == own


def test_a_renumbered_unimarc_authority_answers_to_its_old_number_and_a_strangers_stays():
    unimarc_authority("200 #1‡aФранко‡bІ.", number="RU\\77", renumber=True)
    assert state("700 #1‡3RU\\77‡aФранко‡bІ.", UNIMARC) == "linked"
    book("700 #1‡3BY-5‡aФранко‡bІ.", format=UNIMARC)
    assert (list(sections()), link_all().updated) == (["broken"], 0)


def test_rebuilding_the_rows_keeps_the_former_heading():
    own = authority(HOA)
    edit(own, "100", f"{HOA},‡d1950-")
    row, content = store.load(own)
    headings.clear([own])
    headings.insert([Version(own, row.version, row.format, content)])
    assert list(row.forms.order_by("position").values_list("role", "text")) == [
        ("established", "Lê, Hòa, 1950-"),
        ("former", "Lê, Hòa"),
    ]


def test_browsing_gives_counts_and_references_in_the_vietnamese_alphabet():
    authority("100 0#‡aDu, Nguyễn", "400 0#‡aĐào Như", "500 0#‡aEm")
    book("100 0#‡aDu, Nguyễn.", "700 0#‡aDu, Nguyễn,‡eeditor.", "700 0#‡aDương", "650 #4‡aDưa")
    book("600 04‡aDu, Nguyễn")
    store.set_deleted(book("100 0#‡aDu, Nguyễn", "700 0#‡aBinned"), True, None)
    shown = [
        (e.text, e.records, [f.text for f in e.see], [f.text for f in e.see_also])
        for e in browsing.page("names", "", Place()).entries
    ]
    assert shown == [
        ("Du, Nguyễn", 2, [], ["Em"]),
        ("Dương", 1, [], []),
        ("Đào Như", 0, ["Du, Nguyễn"], []),
    ]
    for typed, first in [("dao", "Đào Như"), ("dư", "Dương"), ("c", "Du, Nguyễn")]:
        assert browsing.page("names", typed, Place()).entries[0].text == first


def test_pages_follow_each_other_both_ways(monkeypatch):
    monkeypatch.setattr(pages, "PAGE_SIZE", 2)
    book(*(f"700 0#‡a{name}" for name in ["Ґава", "Гава", "Іван", "Йосип", "Євген"]))

    def turn(**place):
        page = browsing.page("names", "", Place(**place))
        return page, [entry.text for entry in page.entries]

    first, texts = turn()
    assert (texts, first.before) == (["Гава", "Ґава"], "")
    second, texts = turn(start=first.start)
    last, rest = turn(start=second.start)
    assert (texts, rest, last.start) == (["Євген", "Іван"], ["Йосип"], "")
    assert (turn(before=last.before)[0], turn(before=second.before)[0]) == (second, first)


def test_a_very_long_heading_is_stored_and_linked():
    name = " ".join(f"화{chr(0xAC00 + at * 7 % 11000)}ế" for at in range(900))
    authority(f"150 ##‡a{name}")
    book(f"650 #4‡a{name}‡0{'9' * 300}")
    assert (link_all().updated, Heading.objects.count()) == (1, 1)


def test_the_counts_are_of_headings_and_of_the_records_to_link():
    authority(HOA)
    for _ in range(3):
        book(HOA, "700 1#‡aLê, Hoà")
    found = report.sizes(Selection())
    assert (found["matches"], found["linkable"], found["variant"]) == (1, 3, 0)
