from catalog.marc import indexing
from tests.making import kieu


def test_a_records_plain_terms():
    content = kieu("三國志", "650 #7‡aThơ‡2tvqg", "856 40‡uhttps://example.org/")
    terms = indexing.record_terms(content, "marc21-bibliographic")
    assert {"nguyen", "tho", "三國", "삼국", "9786041000001", "vn"} <= terms
    assert terms.isdisjoint({"tvqg", "example", "t/삼국"})


def test_a_query_is_read_as_words_and_as_a_number():
    assert indexing.queries("Đất nư") == [indexing.Query(["dat", "nu"], frozenset({"nu"}))]
    assert indexing.queries("0868-3166")[1] == indexing.Query(["08683166"], frozenset())
