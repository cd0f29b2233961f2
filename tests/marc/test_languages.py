import unicodedata

import pytest

from catalog.marc.languages import by_letters, likely_in, of_text
from tests.making import field, kobzar, record


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("토지", "ko"),
        ("韓國의 歷史", "ko"),
        ("Microsoft Windows 활용", "ko"),
        ("ノルウェイの森", "ja"),
        ("三國史記", ""),
        ("Енеїда", "uk"),
        ("Лісова пісня", "uk"),
        ("Мёртвые души", "ru"),
        ("Кобзар", ""),
        ("Петр І и XIX век", ""),
        ("Исторія государства", ""),
        ("Людзі на балоце", ""),
        ("Каласы пад сярпом тваім", ""),
        ("Truyện Kiều", "vi"),
        ("SỐ ĐỎ", "vi"),
        ("Văn học", "vi"),
        ("Chí Phèo", ""),
        ("The tale of Kiều", ""),
        ("Među nama", ""),
    ],
)
def test_what_the_letters_show(text, language, form):
    assert by_letters(unicodedata.normalize(form, text)) == language


@pytest.mark.parametrize(
    ("text", "likely", "language"),
    [
        ("Kobzar", ["uk", "en"], "en"),
        ("Kobzar", ["uk"], ""),
        ("Кобзар", ["en", "uk"], "uk"),
        ("Кобзар", ["en"], ""),
        ("Мёртвые души", ["uk"], "ru"),
        ("Жаныбек ыры", ["ky"], "ky"),
        ("三國史記", ["en", "ko"], "ko"),
        ("紅樓夢", ["zh", "ko"], "zh"),
        ("토지", ["ja"], "ko"),
        ("Translation of the first part of 토지", ["ko", "en"], "en"),
        ("Truyện Kiều", ["en"], "vi"),
        ("Les misérables", ["fr", "en"], "fr"),
        ("Ὀδύσσεια", ["en", "el"], "el"),
        ("1965.", ["vi"], ""),
        ("© 1965 —", ["vi"], ""),
        ("", ["vi"], ""),
        ("Title", ["", "no such"], ""),
    ],
)
def test_the_language_of_a_text(text, likely, language):
    assert of_text(text, likely) == language


def test_transcribed_fields_are_in_the_items_language_and_notes_in_the_cataloguers():
    translation = record("040 ##‡bvie", "041 1#‡akorfre‡aund")
    likely = likely_in(translation, "marc21-bibliographic")
    assert likely(field("245 10‡aT'oji")) == ("ko", "fr", "vi")
    assert likely(field("880 10‡6245-01‡a土地")) == ("ko", "fr", "vi")
    assert likely(field("500 ##‡aSách dịch")) == ("vi", "ko", "fr")
    assert likely(field("880 ##‡a土地")) == ("vi", "ko", "fr")


def test_unimarc_states_its_languages_elsewhere():
    assert likely_in(kobzar(), "unimarc-bibliographic")(field("300 ##‡aВірші")) == ("uk",)


def test_a_record_may_state_none():
    assert likely_in(record(), "marc21-holdings")(field("852 ##‡aKho")) == ()
