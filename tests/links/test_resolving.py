import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog import store
from catalog.models import Record
from tests.links.linked import added, article, holdings, journal, korean, links, ukrainian
from tests.making import load, stored

pytestmark = pytest.mark.usefixtures("library")

OURS = ("001 j-1", "003 VN-HaTVQ")
WORD = "Слово і час"
PAIRS = {
    "001 and 003": (journal(*OURS), article("773 0#‡w(vn-hatvq) J-1")),
    "035": (journal("001 9", "035 ##‡a(VN-HaTVQ)j-1"), article("773 0#‡w(VN-HaTVQ)j-1")),
    "040": (journal("001 j-1", "040 ##‡aVN-HaTVQ"), article("773 0#‡w(VN-HaTVQ)j-1")),
    "LCCN": (journal("010 ##‡asn 85001234 //r86"), article("773 0#‡w(DLC)sn 85-1234")),
    "OCLC in 001": (journal("001 ocm01234567"), article("773 0#‡w(OCoLC)1234567")),
    "OCLC in 035": (journal("035 ##‡a(OCoLC)123456789"), article("773 0#‡wocn123456789")),
    "016": (journal("016 7#‡a2903423-1‡2DE-600"), article("773 0#‡w(DE-600)2903423-1")),
    "bare, one agency": (journal(*OURS), article("001 a-1", "003 VN-HaTVQ", "773 0#‡wj-1")),
    "bare, one title": (journal("001 j-1"), article("773 0#‡tTap chi van hoc‡wj-1")),
    "key title": (journal("001 j-1"), article("773 0#‡tVăn học (Hà Nội, Việt Nam : 1960)‡wj-1")),
    "ISSN": (journal("022 ##‡a0866-7349"), article("773 0#‡xISSN 08667349‡w(X)gone")),
    "ISBN": (korean("토지", "m", "020 ##‡a9780306406157"), article("773 0#‡z0-306-40615-2")),
    "KORMARC 012": (
        korean("창작과 비평", "s", "001 7", "012 ##‡aKSE199500001"),
        korean("토지론", "a", "773 0#‡t창작과비평‡w(011001)KSE199500001"),
    ),
    "embedded": (
        ukrainian(WORD, "s", "001 UA\\7"),
        ukrainian("Стаття", "a", f"461 #1‡1001UA\\7‡12001 ‡a{WORD}‡v№ 5"),
    ),
    "embedded ISSN": (
        ukrainian(WORD, "s", "011 ##‡a0236-1477"),
        ukrainian("Стаття", "a", "461 #1‡1011‡a0236-1477"),
    ),
    "plain": (ukrainian(WORD, "m", "001 7"), ukrainian("Стаття", "a", f"463 #1‡07‡t{WORD}")),
    **{
        f"ukrmarc {number}": (
            ukrainian(WORD, "s", f"001 {number}"),
            ukrainian("Стаття", "a", f"464 ##‡1{number}‡a{WORD}‡j2020‡sС. 3-9"),
        )
        for number in ("7", "12345", "001234", "2001")
    },
}


@pytest.mark.parametrize("host_first", [True, False])
@pytest.mark.parametrize("name", PAIRS)
def test_a_link_resolves_both_ways_whichever_came_first(name, host_first):
    step = 1 if host_first else -1
    host, part = [stored(content) for content in PAIRS[name][::step]][::step]
    assert (links(host), links(part)) == ({"part": [part]}, {"host": [host]})


def test_unimarcs_own_464_leads_down_to_a_part():
    part = stored(ukrainian("Стаття", "a", "001 7"))
    host = stored(ukrainian(WORD, "m", "464 #1‡10017‡12001 ‡aСтаття"))
    assert (links(host), links(part)) == ({"part": [part]}, {"host": [host]})


def test_two_records_that_name_each_other_are_listed_once():
    old = stored(journal(*OURS, "785 00‡w(X)2"))
    new = stored(journal("001 2", "003 X", "780 00‡w(VN-HaTVQ)j-1", title="Nghiên cứu Văn học"))
    assert (links(old), links(new)) == ({"later": [new]}, {"earlier": [old]})


@pytest.mark.parametrize(
    "link",
    ["‡w(Other)j-1", "‡tBáo Nhân dân‡wj-1", "‡w(VN-HaTVQ)", "‡x0866-7340", "‡w(ISSN)08667349"],
)
def test_a_number_that_is_not_the_records_leads_nowhere(link):
    host = stored(journal(*OURS, "022 ##‡a0866-7349"))
    part = stored(article("773 0#" + link))
    assert links(host) == {}
    assert [type(found) for found in links(part)["host"]] == [str]


def test_a_bare_number_goes_to_the_record_of_its_own_import_or_agency():
    first = added(load(journal("001 1"), holdings("001 h1", "004 1")))
    second = added(load(holdings("001 h2", "004 1"), journal("001 1", title="Sông Hương")))
    third = stored(journal("001 1", "003 B", title="Xưa và Nay"))
    copy = stored(holdings("001 h3", "003 B", "004 1"))
    assert [links(first[0]), links(second[1]), links(third)] == [
        {"holdings": [first[1]]},
        {"holdings": [second[0]]},
        {"holdings": [copy]},
    ]


def test_a_bare_number_from_elsewhere_is_never_certain():
    one, copy = stored(journal("001 1", "003 A")), stored(holdings("004 1"))
    assert links(copy) == {"described": [(one, "number")]}
    two = stored(journal("001 1", "003 B", title="Sông Hương"))
    assert links(copy) == {"described": [(one, "several"), (two, "several")]}
    assert links(two) == {"holdings": [(copy, "several")]}
    named = stored(holdings("004 1", "014 1#‡a1‡b(B)"))
    assert links(named) == {"described": [two]}


def test_a_plainly_different_title_is_doubted_and_an_abbreviated_one_is_not():
    host = stored(journal(*OURS, title="Journal of Vietnamese studies"))
    other = stored(article("773 0#‡tSông Hương‡w(VN-HaTVQ)j-1"))
    short = stored(article("773 0#‡pJ. Vietnam. stud.‡w(VN-HaTVQ)j-1", title="Kiều"))
    assert links(host) == {"part": [(other, "title"), short]}


def test_renumbered_records_are_found_by_their_old_numbers_and_not_by_ours():
    next_id = stored(journal(title="Sông Hương")) + 1
    decoy, host, copy, orphan = added(
        load(
            journal("001 x", "003 A", title="Xưa và Nay"),
            journal(f"001 {next_id}", "003 A"),
            holdings("001 h1", "003 A", f"004 {next_id}"),
            holdings("001 h2", "003 A", f"004 {next_id + 1}"),
            renumber=True,
        )
    )
    assert (decoy, links(decoy), links(host)) == (next_id, {}, {"holdings": [copy]})
    assert links(orphan) == {"described": [str(host)]}


def test_a_record_does_not_link_to_itself():
    own = stored(korean("토지", "m", "020 ##‡a9780306406157", "776 08‡t토지‡z9780306406157"))
    assert links(own) == {"edition": ["토지"]}


def test_the_bin_hides_parts_and_is_said_of_a_host(desk):
    host, part = stored(journal(*OURS)), stored(article("773 0#‡w(VN-HaTVQ)j-1"))
    store.set_deleted(host, True, None)
    assert "in the bin</span>" in desk.get(f"/records/{part}/").text
    again = stored(journal(*OURS, "500 ##‡aMới"))
    assert (links(part), links(host)) == ({"host": [again]}, {})
    store.set_deleted(part, True, None)
    assert links(again) == {}


def test_a_rejected_record_is_said_to_be_and_is_no_part(desk):
    host, part = stored(journal(*OURS)), stored(article("773 0#‡w(VN-HaTVQ)j-1"))
    Record.objects.update(state=Record.State.REJECTED)
    assert links(host) == {}
    assert 'class="badge rejected">Rejected' in desk.get(f"/records/{part}/").text


def test_an_edit_moves_the_link():
    one, two = stored(journal(*OURS)), stored(journal("001 2", "003 X", title="Sông Hương"))
    part = stored(article("773 0#‡w(VN-HaTVQ)j-1"))
    store.save(part, 1, article("773 0#‡w(X)2"), None)
    assert (links(one), links(two)) == ({}, {"part": [part]})


def test_a_page_shows_holdings_and_keeps_markup_as_text(desk):
    host = stored(journal(*OURS, '780 00‡t<b>Văn Sử Địa</b>‡w"><i>', "785 00‡tSau"))
    stored(holdings("003 VN-HaTVQ", "001 h", "004 j-1", "866 #0‡a<u>1960-1975"))
    page = desk.get(f"/records/{host}/").text
    assert "TVQG Kho báo V12" in page and "&lt;u&gt;1960-1975" in page
    assert "not in the catalogue" in page and "not linked" in page
    for text in (page, desk.get(f"/links/{host}/earlier/").text):
        assert "&lt;b&gt;Văn" in text and "<b>Văn" not in text and '"><i>' not in text


def test_many_parts_are_paged_in_the_order_of_their_issues_with_no_more_queries(desk):
    def parts(numbers):
        link = "773 0#‡gSố {} (2020)‡w(VN-HaTVQ)j-1"
        load(*(article(link.format(number), title=f"Bài {number}") for number in numbers))
        with CaptureQueriesContext(connection) as queries:
            page = desk.get(f"/records/{host}/").text
        return page, len(queries)

    host = stored(journal(*OURS))
    (_, few), (page, many) = parts([1]), parts(range(60, 1, -1))
    assert few == many and "Show all 60" in page and "Bài 5<" in page and "Bài 6<" not in page
    last = desk.get(f"/links/{host}/part/?page=2").context["page"]
    assert [entry.record.title for entry in last] == [f"Bài {n}" for n in range(51, 61)]


@pytest.mark.parametrize(
    ("address", "status"),
    [("{}/part/?page=%00", 200), ("{}/nothing/", 404), (f"{'9' * 30}/part/", 404)],
)
def test_odd_addresses(desk, address, status):
    assert desk.get("/links/" + address.format(stored(journal()))).status_code == status


def test_a_number_of_any_length_is_stored():
    part = stored(article(f"001 {'7' * 5000}", f"773 0#‡tKiều‡w{'8' * 4000}‡wid{'9' * 18}-000000"))
    assert links(part) == {"host": ["Kiều"]}
