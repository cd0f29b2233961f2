import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.marc import blanks, codelists, definitions, folding, formats, templating, validation
from catalog.marc.offers import Offer, offered, rules
from catalog.marc.problem import Place
from tests.making import kieu, kobzar, record, toji

MARC21, KORMARC, UNIMARC = (f"{name}-bibliographic" for name in ("marc21", "kormarc", "unimarc"))


def marc(*lines, dates="nuuuuuuuu", place="xx ", language="und", level="m"):
    fixed = f"008 240101{dates}{place}{'|' * 17}{language} d"
    return record(fixed, *lines, leader=f"00000na{level} a2200000 i 4500")


def unimarc(*lines, level="m"):
    coded = ["100 ##‡a20240101u        u  y0ukry50      ||", "101 0#‡a", "102 ##‡a"]
    return record(*coded, *lines, leader=f"00000na{level}0 2200000   450 ")


def values(found, format=MARC21):
    return {offer.kind: offer.value for offer in offered(found, format)}


def take(found, offer):
    place, field = offer.place, found.fields[offer.place.field]
    text = field.data if place.subfield is None else field.subfields[place.subfield][1]
    if place.start is None:
        text = offer.value
    else:
        assert len(offer.value) == place.end - place.start + 1
        text = text[: place.start] + offer.value + text[place.end + 1 :]
    if place.subfield is None:
        field.data = text
    else:
        field.subfields[place.subfield] = (place.code, text)


def test_a_new_marc21_record():
    typed = marc("041 0#‡a", "245 10‡aTruyện Kiều /", "264 #1‡aHà Nội :‡b‡c1965.")
    assert offered(typed, MARC21) == [
        Offer("dates", "008", Place(0, start=6, end=14), "s1965    ", "1965."),
        Offer("place", "008", Place(0, start=15, end=17), "vm ", "Hà Nội", "marc-countries"),
        Offer(
            "language", "008", Place(0, start=35, end=37), "vie", "Truyện Kiều", "marc-languages"
        ),
    ]


def test_a_new_unimarc_record():
    typed = unimarc("200 1#‡aЕнеїда‡e", "210 ##‡aК.‡c‡d1989")
    assert [(offer.tag, offer.place, offer.value) for offer in offered(typed, UNIMARC)] == [
        ("100", Place(0, subfield=0, code="a", start=8, end=16), "d1989    "),
        ("100", Place(0, subfield=0, code="a", start=34, end=35), "ca"),
        ("101", Place(1, subfield=0, code="a"), "ukr"),
        ("102", Place(2, subfield=0, code="a"), "UA"),
    ]


@pytest.mark.parametrize(
    ("format", "title", "place", "year", "codes"),
    [
        (MARC21, "Truyện Kiều", "Hà Nội", "2015", {"s2015", "vm", "vie"}),
        (UNIMARC, "Кобзар", "Київ", "2019", {"d2019", "UA", "ukr", "ca"}),
        (KORMARC, "토지", "서울", "2012", {"s2012", "ulk", "kor"}),
        (KORMARC, "토지", "파주", "2012", {"s2012", "ggk", "kor"}),
    ],
)
def test_a_record_begun_from_a_template(format, title, place, year, codes):
    definition, agency = definitions.load(format, "en"), templating.Agency("X", "UA", "ukr")
    now = datetime.datetime(2024, 1, 1, tzinfo=datetime.UTC)
    for kind in formats.get(format).templates.keys() - {"article"}:
        new = blanks.blank_record(definition, agency, now, kind)
        assert offered(new, format) == []
        typed = {"245a": title, "260a": place, "260c": year, "264a": place, "264c": year}
        typed |= {"200a": title, "210a": place, "210d": year}
        for field in new.fields:
            field.subfields = [(c, typed.get(field.tag + c, held)) for c, held in field.subfields]
        offers = offered(new, format)
        undated = {code for code in codes if year not in code}
        assert {offer.value.strip() for offer in offers} == (undated if kind == "serial" else codes)
        for offer in offers:
            take(new, offer)
        for field in new.fields:
            field.subfields = [pair for pair in field.subfields if pair[1]]
        faulted = {problem.tag for problem in validation.validate(new, format)}
        assert not faulted & {offer.tag for offer in offers}


def test_finished_records_and_other_formats_get_nothing():
    assert values(kieu()) == values(toji(), KORMARC) == values(kobzar(), UNIMARC) == {}
    assert values(marc("260 ##‡c1990"), "marc21-authority") == values(kieu(), "unheard-of") == {}


def test_only_into_what_exists():
    assert values(record("008 240101nuuuu", "260 ##‡aHuế‡c1990")) == {}
    assert values(record("102 ##‡b", "210 ##‡aЛьвів‡d1990"), UNIMARC) == {}


@pytest.mark.parametrize(
    ("statements", "in_marc21", "in_unimarc"),
    [
        ("1990|[1990]|[1990?]|c1990|©1990|1990 р.|năm 1990|1990년", "s1990    ", "d1990    "),
        ("1989 [i.e. 1990]|1990-05-12|2533 [1990]|1990-1990", "s1990    ", "d1990    "),
        ("단기 4290 [1957]|檀紀4290|檀紀4290(1957)|昭和32年", "s1957    ", "d1957    "),
        ("[199-]|[199-?]|[199?]|[199.]|199X", "s199u    ", "f19901999"),
        ("[19--]|[19—]|[19..]|19xx", "s19uu    ", "f19001999"),
        ("1990-1995|1990–95|1990-1995 рр.|c1990-c1995", "m19901995", "g19901995"),
        ("1990-|[1990]-|c1990-", "m19909999", "g19909999"),
        ("[1990 or 1991]|[між 1990 і 1991]", "q19901991", "f19901991"),
        ("1990, c1988.|[1990], ©1988", "t19901988", "h19901988"),
        ("s.a.|[б. р.]|199|19901|1990-199|1995-1990|-1995|1990, 1995|[not after 1990]", None, None),
    ],
)
def test_dates(statements, in_marc21, in_unimarc):
    for statement in statements.split("|"):
        assert values(marc(f"260 ##‡c{statement}")).get("dates") == in_marc21, statement
        assert values(unimarc(f"210 ##‡d{statement}"), UNIMARC).get("dates") == in_unimarc


def test_a_copyright_date_in_its_own_field():
    assert values(marc("264 #1‡c[2015]", "264 #4‡c©2014")) == {"dates": "t20152014"}
    assert values(marc("264 #1‡c", "264 #4‡c©2014")) == {"dates": "s2014    "}


def test_serials():
    assert values(marc("260 ##‡c1990-", level="s")) == {"dates": "c19909999"}
    assert values(marc("260 ##‡c1990-", "260 3#‡c-1995.", level="s")) == {"dates": "d19901995"}
    assert values(unimarc("210 ##‡d1990-1995", level="s"), UNIMARC) == {"dates": "b19901995"}
    assert values(marc("260 ##‡c1990", level="s")) == {}
    assert values(marc("260 ##‡c1990-", level="s", dates="c19899999")) == {}


def test_an_article_has_its_hosts_date():
    host = "773 0#‡tTạp chí Văn học‡d1960-‡gSố 3 (2004), tr. 1990-1995"
    assert values(marc(host, level="a")) == {"dates": "s2004    "}
    assert values(marc(host)) == {}
    embedded = unimarc("463 #1‡12001 ‡aВсесвіт‡1210  ‡d2004", level="a")
    assert values(embedded, UNIMARC) == {"dates": "d2004    "}


@pytest.mark.parametrize(
    ("held", "offer"),
    [
        ("|||||||||", "t19901988"),
        ("|9999||||", "t19901988"),
        ("r9999    ", "t19901988"),
        ("s1909    ", "t19901988"),
        ("s1988    ", None),
        ("s199u    ", None),
        ("r19911920", None),
        ("e19910512", None),
    ],
)
def test_only_unknown_or_contradicted_dates_are_replaced(held, offer):
    assert values(marc("260 ##‡c1990, c1988", dates=held)).get("dates") == offer


def test_language():
    assert values(marc("041 1#‡aeng‡hkor", "245 10‡a토지", language="kor")) == {"language": "eng"}
    assert values(marc("245 10‡a토지", language="eng")) == {}
    assert values(marc("041 0#‡aengfre", language="mul")) == {}
    assert values(marc("041 0#‡aen")) == values(marc("041 07‡aeng‡2iso639-3")) == {}
    assert values(marc("245 10‡aLand =‡b토지")) == {}


@pytest.mark.parametrize(
    ("title", "imprint", "language"),
    [
        ("Кобзар", "Київ", "ukr"),
        ("Кобзар", "Москва", None),
        ("Кобзар", "Москва [та ін.]", None),
        ("Кобзар", "서울", None),
        ("Мёртвые души", "Київ", "rus"),
        ("Kobzar", "Київ", None),
        ("Vietnam", "Hà Nội", None),
    ],
)
def test_the_imprint_settles_only_a_cyrillic_title(title, imprint, language):
    assert values(marc(f"245 10‡a{title}", f"260 ##‡a{imprint}")).get("language") == language


@pytest.mark.parametrize(
    ("statements", "codes"),
    [
        ("Hà Nội :|H.|Hanoi|Tp. Hồ Chí Minh|TP.HCM|Sài Gòn|[Huế?]|Vinh, Nghệ An", "vm vm VN"),
        ("Київ|К.|Киев|Kyiv|м. Львів|Київ ; Москва|Київ–Львів|Харків [та ін.]", "un un UA"),
        ("서울|서울특별시|京城|Seoul, Korea|서울 = Seoul|서울시 종로구", "ko ulk KR"),
        ("파주|경기도 파주시|경기도 광주|광주(경기도)", "ko ggk KR"),
        ("London|London, U.K.|Cambridge, England|Paris [i.e. London]", "enk enk GB"),
        ("London, Ont.|Toronto", "onc onc CA"),
        ("Cambridge, Mass.|Boston, MA", "mau mau US"),
        ("Washington, D.C.|Washington DC", "dcu dcu US"),
        ("香港", "cc hk HK"),
        ("Cambridge|[S.l.]|Л.|Paris, Kiribati|Toronto, CA|London, New York|Mass", ""),
    ],
)
def test_places(statements, codes):
    for statement in statements.split("|"):
        typed = marc(f"260 ##‡a{statement}")
        found = [
            values(typed),
            values(typed, KORMARC),
            values(unimarc(f"210 ##‡a{statement}"), UNIMARC),
        ]
        assert [each["place"].strip() for each in found if each] == codes.split(), statement


def test_only_another_country_is_replaced():
    assert values(marc("260 ##‡aHà Nội", place="fr ")) == {"place": "vm "}
    assert values(marc("044 ##‡aun‡apl", "260 ##‡aParis")) == {"place": "un "}
    for held, places in [
        ("xxu", "Boston"),
        ("nyu", "Boston"),
        ("nyu", "London ;‡aNew York"),
        ("vs ", "Sài Gòn"),
        ("vp ", "Київ"),
    ]:
        assert values(marc(f"260 ##‡a{places}", place=held)) == {}


def test_kormarc_replaces_another_korean_province():
    assert values(marc("260 ##‡a파주", place="ulk"), KORMARC) == {"place": "ggk"}
    for places in ["파주 ;‡a서울", "Korea"]:
        assert values(marc(f"260 ##‡a{places}", place="ulk"), KORMARC) == {}


def test_every_code_in_the_table_is_current():
    marc21, kormarc, iso = (
        codelists.load(name, "en").codes
        for name in ("marc-countries", "kormarc-places", "iso-countries")
    )
    for key in rules.read("places")["places"]:
        *codes, country = key.split()
        assert country in iso
        assert codes[-1] in marc21
        assert all(code in marc21 or code in kormarc for code in codes)


@pytest.mark.parametrize("kind", ["towns", "names"])
def test_no_spelling_stands_for_two_places(kind):
    seen = {}
    for key, entry in rules.read("places")["places"].items():
        for name in "|".join(entry.get(kind, [])).split("|"):
            spelling = "".join(filter(str.isalnum, folding.fold(name)))
            assert not name or seen.setdefault(spelling, key) == key, name


PIECES = [*"[]()-?,.;= cu©²٣|", "19", "1990", "1995", "단기", "Київ", "Hà Nội", "Mass", "vie", "un"]
TEXT = st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=6).map("".join)


@given(TEXT, TEXT, TEXT, st.sampled_from("macs"))
def test_whatever_is_typed_an_offer_is_made_once(title, place, date, level):
    described = [f"245 10‡a{title}", f"260 ##‡a{place}‡c{date}", f"773 0#‡g{date}"]
    for format, typed in [
        (KORMARC, marc(*described, f"041 0#‡a{title}", level=level)),
        (UNIMARC, unimarc(f"200 1#‡a{title}", f"210 ##‡a{place}‡d{date}", level=level)),
    ]:
        before = typed.copy()
        offers = offered(typed, format)
        assert typed == before
        for offer in offers:
            take(typed, offer)
        assert not {offer.kind for offer in offers} & set(values(typed, format))
