import re

import pytest
from babel.messages.pofile import read_po

from catalog.resources import LOCALE, ROOT
from catalog.ui.sentences import SENTENCES
from tools import messages


def placeholders(text):
    return sorted(re.findall(r"%\(\w+\)[sr]|%[sd]|\{\}", text))


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.mark.parametrize("language", ["vi", "uk", "ko"])
def test_every_string_is_translated_with_its_placeholders(language):
    with (LOCALE / language / "LC_MESSAGES/django.po").open("rb") as file:
        translated = {message.id: message for message in read_po(file) if message.id}
    assert set(translated) == {message.id for message in messages.in_use() if message.id}
    for english, message in translated.items():
        assert not message.fuzzy, english
        for text in forms(message.string):
            assert text, english
            assert placeholders(text) == placeholders(forms(english)[0]), english


def test_every_problem_has_a_sentence():
    source = "".join(file.read_text() for file in (ROOT / "catalog").rglob("*.py"))
    used = set(re.findall(r'(?:Problem|Marc|Read|Write)(?:Error)?\(\s*"(\w+)"', source))
    assert len(used) > 25
    assert used <= set(SENTENCES)
