import pytest

from catalog import store
from catalog.links import addresses
from catalog.models import Profile, Record
from tests.editor.browserless import Form, editor, saved
from tests.links.linked import article, holdings, journal, korean, links, ukrainian
from tests.making import kieu, load, stored

OURS = ("001 j-1", "003 VN-HaTVQ", "022 ##‡a0866-7349")
WORD = ("Слово і час", "s", "001 77", "011 ##‡a0236-1477", "210 ##‡aКиїв‡cНАНУ‡d1957-")


def offered(form, key, **more):
    found = form.ask("suggest/", {"key": key, **more}).context["suggestions"].found
    return [each.label for each in found]


def key_of(form, tag):
    return next(name[:-4] for name, value in form.pairs if name.endswith("-tag") and value == tag)


def chosen(desk, content, tag, host):
    record_id = stored(content)
    form = editor(desk, record_id)
    form.change("link", key=key_of(form, tag), value=host).add(confirmed="1").send()
    return record_id


def begun(desk, host, query):
    form = Form(desk, f"/records/new/?{query}&host={host}")
    for name, _ in form.pairs:
        if name.endswith("-tag") and form.get(name) in ("245", "200", "852"):
            form.set(f"{name[:-4]}-value", "Mới")
    return int(form.add(confirmed="1").send().url.split("/")[2])


@pytest.fixture
def ukrmarc(desk):
    Profile.objects.create(name="ukrmarc", format="unimarc-bibliographic", in_use=True)


@pytest.mark.parametrize(
    "typed", ["‡ttap chi van h", "‡tTạp chí : Văn - học", "‡x0866-7349", "‡wJ-1"]
)
def test_the_host_is_offered_rather_than_articles_by_title_or_number(desk, typed):
    load(article(title="Tạp chí Văn học"), journal(*OURS, title="Tạp chí Văn học Việt Nam"))
    stored(holdings("004 j-1", "866 #0‡aTạp chí Văn học"))
    form = editor(desk, stored(article("773 0#" + typed + "‡gSố 1", title="Tạp chí Văn học cũ")))
    found = offered(form, "1", row=0)
    assert found == ["Tạp chí Văn học Việt Nam"]
    assert offered(form, "1", row=1) == []
    assert offered(form, "1", row=1, asked=1) == found


def test_a_title_that_begins_so_comes_first_and_a_serial_before_a_book(desk):
    books = [ukrainian(title, "m") for title in ("Останнє слово", "Слово о полку")]
    load(*books, ukrainian(*WORD))
    form = editor(desk, stored(article("773 0#‡tслово")))
    assert offered(form, "1", row=0) == ["Слово і час", "Слово о полку", "Останнє слово"]


def test_an_empty_field_offers_the_hosts_that_were_linked_to_last(desk):
    load(journal(*OURS), journal("001 2", "003 X", title="Sông Hương"), journal(title="Khác"))
    load(article("773 0#‡w(VN-HaTVQ)j-1"), article("773 0#‡w(X)2"))
    form = Form(desk, "/records/new/?format=marc21-bibliographic&kind=article")
    assert offered(form, key_of(form, "773"), row=0) == ["Sông Hương", "Tạp chí Văn học"]


def test_choosing_fills_the_field_and_keeps_what_describes_the_part(desk):
    host = stored(journal(*OURS))
    part = chosen(desk, article("773 08‡iTrong:‡tcũ‡gSố 5‡hcũ‡z123‡w(X)9"), "773", host)
    assert saved(part, "773") == [
        "773 08‡iTrong:‡tTạp chí Văn học‡dHà Nội : Viện Văn học, 1960-‡gSố 5"
        "‡x0866-7349‡w(VN-HaTVQ)j-1"
    ]
    assert links(host) == {"part": [part]}


@pytest.mark.parametrize(
    ("typed", "filled"),
    [
        ("461 #1‡tслово‡d2020‡v№ 5", "461 #1‡077‡tСлово і час‡cКиїв‡nНАНУ‡d2020‡v№ 5‡x0236-1477"),
        (
            "461 #1‡12001 ‡aслово‡v№ 5‡1215  ‡aС. 3",
            "461 #1‡100177‡1011  ‡a0236-1477‡12001 ‡aСлово і час‡v№ 5"
            "‡1210  ‡aКиїв‡cНАНУ‡1215  ‡aС. 3",
        ),
        ("464 ##‡aслово‡j2020‡sС. 3", "464 ##‡aСлово і час‡kКиїв‡cНАНУ‡j2020‡sС. 3‡177"),
    ],
)
def test_a_unimarc_link_is_filled_in_the_way_it_was_begun(desk, typed, filled):
    host = stored(ukrainian(*WORD))
    part = chosen(desk, ukrainian("Стаття", "a", typed), typed[:3], host)
    assert (saved(part, typed[:3]), links(host)) == ([filled], {"part": [part]})


def test_a_host_of_another_format_fills_the_field_too(desk):
    host = stored(ukrainian(*WORD, "801 #0‡aUA‡bНБУВ"))
    part = chosen(desk, korean("토지론", "a", "773 0#‡t말"), "773", host)
    assert saved(part, "773") == ["773 0#‡tСлово і час‡dКиїв : НАНУ, 1957-‡x0236-1477‡w(НБУВ)77"]


def test_a_host_with_no_number_or_a_shared_one_is_linked_by_its_address(desk):
    load(journal("001 1"))
    for content in (journal(title="Sông Hương"), journal("001 1", "500 ##‡aBản khác")):
        host = stored(content)
        address = addresses.of(store.load(host)[0])
        part = chosen(desk, article("773 0#‡tx", title=f"Bài {host}"), "773", host)
        copy = chosen(desk, holdings(f"004 x{host}"), "004", host)
        assert saved(part, "773")[0].endswith(f"‡w(UA-KyML){address}")
        assert links(host) == {"holdings": [copy], "part": [part]}
    elsewhere = stored(holdings(f"004 id{host}-000000"))
    assert links(elsewhere) == {"described": [f"id{host}-000000"]}


def test_holdings_say_whose_number_they_have_and_forget_the_former_one(desk):
    one, two = stored(journal(*OURS)), stored(journal("001 j-1", "003 B", title="Sông Hương"))
    copy = begun(desk, one, "format=marc21-holdings")
    assert (saved(copy, "014"), links(copy)) == (["014 1#‡aj-1‡bVN-HaTVQ"], {"described": [one]})
    form = editor(desk, copy)
    form.change("link", key=key_of(form, "004"), value=two).add(confirmed="1").send()
    assert (saved(copy, "014"), links(copy)) == (["014 1#‡aj-1‡bB"], {"described": [two]})


@pytest.mark.parametrize(
    ("host", "tag"),
    [
        (kieu(), "773"),
        (korean("창작과 비평", "s", "001 7"), "773"),
        (ukrainian(*WORD), "461"),
        (ukrainian("Збірник", "m", "001 8"), "463"),
    ],
)
def test_an_article_begins_with_its_host(desk, host, tag):
    host = store.load(stored(host))[0]
    assert f"kind=article&amp;host={host.pk}" in desk.get(host.get_absolute_url()).text
    part = begun(desk, host.pk, f"format={host.format}&kind=article")
    assert len(saved(part, tag)) == 1 and links(host.pk) == {"part": [part]}
    assert f"kind=article&amp;host={host.pk}" in desk.get(f"/records/{part}/").text


def test_an_article_is_begun_at_its_title(desk):
    address = f"/records/new/?format=marc21-bibliographic&kind=article&host={stored(journal())}"
    assert f'data-begin="{key_of(Form(desk, address), "245")}"' in desk.get(address).text


def test_with_ukrmarc_an_article_begins_with_464(desk, ukrmarc):
    host = stored(ukrainian("Збірник", "m", "001 12345", "210 ##‡aЛьвів‡cСвіт‡d2019"))
    part = begun(desk, host, "format=unimarc-bibliographic&kind=article")
    assert saved(part, "464") == ["464 ##‡aЗбірник‡kЛьвів‡cСвіт‡j2019‡112345"]
    assert links(part) == {"host": [host]}


def test_what_is_no_host_is_refused_and_titles_stay_text(desk):
    copy = stored(holdings("004 1"))
    stored(journal(title='<img src="x"> Văn'))
    form = editor(desk, stored(article("773 0#‡tVăn")))
    for host in (copy, 999_999, "9" * 30, "%00", ""):
        assert desk.get(f"/records/new/?kind=article&host={host}").status_code == 404
        assert form.ask("change/", {"do": "link", "key": "1", "value": host}).status_code == 404
    assert "&lt;img src=&quot;x" in form.ask("suggest/", {"key": "1", "row": 0}).text
    for typed in ("\0", "*", "-", '"', "(", "a" * 5000):
        assert offered(form.set("1-value", typed), "1", row=0, asked=1) == []
    assert offered(form, "nowhere", row=7) == [] and Record.objects.count() == 3
