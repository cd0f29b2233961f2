import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.codec import lines
from catalog.marc import Field, MarcError, Record, definitions
from tests.making import MARC21, field

FORMAT = "marc21-bibliographic"
TRICKY = st.text(st.sampled_from("a1 #\\$‡ǂ▼▲␣{}_^\n\t\x1b\xa0ế토") | st.characters(codec="utf-8"))
TEXT = st.lists(TRICKY | st.sampled_from(["{dollar}", "{acute}", "{U+0041}", "{}"])).map("".join)
MARK = st.sampled_from("a1 #$\\ǂ{") | st.characters(codec="utf-8")


def read(line, format=FORMAT):
    return lines.read(line, definitions.load(format, "en"), Record(MARC21))


@given(
    st.builds(Field, st.sampled_from(["001", "008", "000"]), data=TEXT)
    | st.builds(
        Field,
        st.sampled_from(["245", "100", "CAT", "LDR", "2 5"]),
        st.text(MARK, min_size=2, max_size=2),
        st.lists(st.tuples(MARK | st.just(""), TEXT), max_size=3),
        st.just("") | TEXT,
    ),
    st.sampled_from([FORMAT, "unimarc-bibliographic"]),
)
def test_any_field_comes_back_from_its_line(written, format):
    line = lines.write(written, format)
    assert len(line.splitlines()) == 1
    assert read(line, format) == written


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("=020  \\\\$a0306406152$cUS{dollar}25", "020 ##‡a0306406152‡cUS$25"),
        ("020 ## $a 0306406152 $c US$25", "020 ##‡a0306406152‡cUS$25"),
        ("020 ## $a 0306406152 $c $25.00 or $30", "020 ##‡a0306406152‡c$25.00 or $30"),
        ("650 #7 $a Thơ\tNôm $2fast", "650 #7‡aThơ Nôm‡2fast"),
        ("500 ## $a {U+D800} {U+110000}", "500 ##‡a{U+D800} {U+110000}"),
        ("880 1# $6 100-01/$1 $a 阮攸", "880 1#‡6100-01/$1‡a阮攸"),
        ("=066  \\\\$c$1", "066 ##‡c$1"),
        ("650 _0 |a Caf{eacute}s |x History", "650 #0‡aCafés‡xHistory"),
        ("020    ‡a 0306406152 ‡c $25.00", "020 ##‡a0306406152‡c$25.00"),
        ("020 ▼a8981330018▼c\\3000▲", "020 ##‡a8981330018‡c\\3000"),
        ("=245  10$aVi{dotb}{circ}et {Dstrok}", "245 10‡aViệt Đ"),
        ("245 10 Кобзар / ǂc Шевченко", "245 10‡aКобзар /‡cШевченко"),
        ("100 1  $a 박경리", "100 1#‡a박경리"),
        ("650  4 $a Văn học", "650 #4‡aVăn học"),
        ("=008  650101s1965\\\\\\\\vm\\", "008 650101s1965    vm "),
        ("008 650101s1965####vm#  ", "008 650101s1965    vm "),
        ("008 650101s1965    vm ", "008 650101s1965    vm "),
        ("=001  vn-1 ", "001 vn-1"),
    ],
)
def test_lines_of_other_programs_are_read(line, expected):
    assert read(line) == field(expected)


@pytest.mark.parametrize(
    "line",
    ["The end.", "1965 edition", "Кобзар", "245 Truyện Kiều", "1965", "500 ab", "000 copies"],
)
def test_a_line_that_may_be_a_sentence_is_not_guessed_at(line):
    with pytest.raises(MarcError, match="line_without"):
        read(line)


@pytest.mark.parametrize(
    "line", ["700 1# $a Франко $4070", "020 ## $c $9", "=500  \\\\$aFor $5", "500 ## $a For $50."]
)
def test_a_code_that_may_be_a_price_is_not_guessed_at(line):
    with pytest.raises(MarcError, match="line_with_price"):
        read(line)
