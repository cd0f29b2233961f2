import random
import unicodedata

import pytest

from catalog.marc import filing, hanja
from tests.making import field


@pytest.mark.parametrize(
    "order",
    [
        "An|Az|Ăn|Ân|Dy|Đà|Em|Êm|Oz|Ô|Ơn|Uy|Ưu",
        "ba|bà|bả|bã|bá|bạ|ba ba|bác",
        "Гяур|Ґанок|Дім|Ера|Єва|Жук|Ия|Іван|Їжак|Йод|Київ|Юнак|Яр",
        "Пюре|П’ята|Пятак",
        "가을|經歷|나무|歷史|한국 문학|한국사|한국 어",
        "2 мови|10 мов|Tom 9|Tom 10|Zoo|Абетка|가",
        "Ecole|École|Ecoles",
    ],
)
@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_the_alphabets(order, form):
    wanted = unicodedata.normalize(form, order).split("|")
    assert sorted(random.Random(1).sample(wanted, len(wanted)), key=filing.key) == wanted


def test_punctuation_and_marked_words_do_not_file():
    assert filing.key("«Кобзар»…") == filing.key("кобзар")
    assert filing.key("\x88Les \x89misérables") == filing.key("<<Les >>Misérables")
    assert filing.key("\x88Les\x89") == filing.key("les")


@pytest.mark.parametrize(
    ("format", "line", "filed"),
    [
        ("marc21-bibliographic", "245 14‡aThe cat", "cat"),
        ("marc21-bibliographic", "245 14‡aHē polis", "polis"),
        ("marc21-bibliographic", "245 19‡aThe cat", "The cat"),
        ("marc21-bibliographic", "245 1#‡aThe cat", "The cat"),
        ("marc21-bibliographic", "730 2#‡aA cat", "cat"),
        ("kormarc-bibliographic", "245 11‡a(新)가을", "가을"),
        ("kormarc-bibliographic", "245 10‡a(新)가을", "(新)가을"),
    ],
)
def test_nonfiling_indicators(format, line, filed):
    assert filing.filed(field(line), format).first("a") == filed


def test_hanja_are_read_in_every_way_but_file_in_one():
    assert set(hanja.in_hangul("歷史")) == {"력사", "역사"}
    assert hanja.in_hangul("역사") == []
    assert filing.key("男女") == "남녀"
    assert filing.key("金素月", of_person=True) == "김소월"
    assert filing.key("金剛山") == "금강산"
