import pytest

from catalog.codec import charsets
from catalog.marc import MarcError
from tests.making import codes, kieu, kobzar, pack, read, record, toji

UNDECLARED = "00000nam  2200000   4500"


def titled(title):
    return record(f"245 10‡a{title}", leader=UNDECLARED)


def test_the_encoding_may_change_between_records():
    sources = [(kieu(), "utf-8"), (kobzar(charset="0189"), "cp1251"), (toji(), "cp949")]
    readings = read(b"".join(pack(*source) for source in sources))
    assert [(r.record.fields, r.encoding, r.problems) for r in readings] == [
        (source.fields, encoding, []) for source, encoding in sources
    ]


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Кобзар", "cp1251"),
        ("Їжак і ґава", "cp1251"),
        ("ІСТОРІЯ УКРАЇНИ", "cp1251"),
        ("Лiсова пiсня", "cp1251"),
        ("토지", "cp949"),
        ("三國志", "cp949"),
        ("똠방각하 전집", "cp949"),
        ("Java로 배우는 자료구조", "cp949"),
        ("Việt", "utf-8"),
    ],
)
def test_a_title_alone_is_enough(title, encoding):
    [reading] = read(pack(titled(title), encoding))
    assert (reading.record.fields[0].first("a"), reading.encoding) == (title, encoding)


def test_a_guess_says_so():
    assert "encoding_guessed" in codes(read(pack(titled("토지"), "cp949"))[0])


@pytest.mark.parametrize(
    ("title", "witness", "encoding"),
    [("책", toji(), "cp949"), ("詩", toji(), "cp949"), ("Ми", kobzar(), "cp1251")],
)
def test_a_short_record_borrows_the_evidence_of_its_file(title, witness, encoding):
    short, _ = read(pack(titled(title), encoding) + pack(witness, encoding))
    assert short.record.fields[0].first("a") == title


def test_a_short_utf8_record_among_legacy_ones_is_still_utf8():
    short, _ = read(pack(titled("Kiều")) + pack(kobzar(), "cp1251"))
    assert short.record.fields[0].first("a") == "Kiều"


def test_the_bytes_decide_and_a_false_declaration_is_reported():
    [reading] = read(pack(titled("Truyện Kiều")))
    assert (reading.encoding, codes(reading)) == ("utf-8", ["false_declaration"])
    [reading] = read(pack(kobzar(charset="50  "), "cp1251"))
    assert (reading.encoding, codes(reading)) == ("cp1251", ["false_declaration"])
    assert not reading.exact


@pytest.mark.parametrize(
    ("raw", "code"),
    [
        (pack(kobzar(), "koi8-u"), "undetected_encoding"),
        (pack(kobzar(), "cp1125"), "undetected_encoding"),
        (pack(titled("红楼梦 中国古典文学"), "gbk"), "undetected_encoding"),
        (pack(titled("吾輩は猫である"), "euc-jp"), "undetected_encoding"),
        (pack(titled("Les misérables à Paris"), "latin-1"), "undetected_encoding"),
        (pack(titled("Vi\udcf2\udce3et Nam")), "undetected_encoding"),
        (pack(titled("\x1b(NkOBZAR\x1b(B")), "marc8"),
    ],
)
def test_another_encoding_is_refused_rather_than_garbled(raw, code):
    [reading] = read(raw)
    assert (reading.record, codes(reading)) == (None, [code])


def test_a_chance_likeness_does_not_count_in_a_file_of_another_encoding():
    unknown = pack(kobzar(), "koi8-u")
    looks_korean = pack(titled("тополя"), "koi8-u")
    assert read(looks_korean)[0].encoding == "cp949"
    readings = read(unknown * 3 + looks_korean + pack(kobzar(), "cp1251") + pack(titled("Kiều")))
    assert [r.record and r.encoding for r in readings] == [None] * 4 + ["cp1251", "utf-8"]


def test_plain_utf8_is_not_garbled_by_a_named_encoding():
    sources = [(kobzar(), "utf-8"), (titled("Kiều"), "utf-8"), (toji(), "utf-8")]
    sources.append((kobzar(), "koi8-u"))
    readings = read(b"".join(pack(*source) for source in sources), "koi8-u")
    assert [(r.record.fields, r.encoding) for r in readings] == [(s.fields, e) for s, e in sources]
    assert codes(readings[0]) == ["really_utf8"]


def test_an_encoding_can_be_named():
    assert read(pack(kobzar(), "koi8-u"), "KOI8-U")[0].record.fields == kobzar().fields


def test_a_wrongly_named_encoding_is_refused_with_the_field():
    [problem] = read(pack(kobzar(), "cp1251"), "utf-8")[0].problems
    assert (problem.code, problem.tag) == ("wrong_encoding", "200")


def test_one_bad_byte_in_utf8_is_marked():
    [reading] = read(pack(kieu("Truyện\udcff Kiều")))
    assert reading.record.first("245").first("a") == "Truyện� Kiều"
    assert codes(reading) == ["invalid_bytes"]


@pytest.mark.parametrize("name", ["klingon", "utf-16", "base64", "rot13", "cp037", "a\0", "idna"])
def test_unusable_encodings_are_named(name):
    with pytest.raises(MarcError, match="unknown_encoding"):
        charsets.canonical(name)
