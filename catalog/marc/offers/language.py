"""The language of the item, and the script of its title."""

import re

from catalog.marc import codelists, languages
from catalog.marc.avram import Json
from catalog.marc.offers.offer import Offer, slot_at, typed
from catalog.marc.record import Record

_UNDETERMINED = "und"
# These speak of the whole item, whichever language is listed first.
_OF_THE_WHOLE = ("mul", "zxx", "sgn")
_SUPPLIED = re.compile(r"\[[^]]*]?")


def offer(record: Record, rule: Json) -> Offer | None:
    slot = slot_at(record, rule["target"])
    if not slot or slot.code in _OF_THE_WHOLE:
        return None
    listed = [value for value in typed(record, rule["listed"]) if value != _UNDETERMINED]
    if listed:
        code = listed[0][:3].lower()
        if len(listed[0]) % 3 or code not in codelists.load(languages.CODE_LIST, "en"):
            return None
        return slot.offer("language", code, listed[0], languages.CODE_LIST)
    if slot.code not in ("", _UNDETERMINED):
        return None
    text = _telling_text(record, rule)
    code = languages.marc_code(languages.by_letters(text))
    if not code or code in typed(record, rule["target"]):
        return None
    return slot.offer("language", code, text, languages.CODE_LIST)


def _telling_text(record: Record, rule: Json) -> str:
    # What follows an equals sign is a parallel title, in another language.
    title = " ".join(typed(record, rule["title"])).partition("=")[0]
    script = languages.script_of(title)
    if script != languages.CYRILLIC or languages.by_letters(title):
        return title
    # `Кобзар` could be either language, but `Київ` is copied from the same title page.
    text = " ".join([title, *(_SUPPLIED.sub("", part) for part in typed(record, rule["also"]))])
    return text if languages.is_written_in(languages.by_letters(text), script) else title


def script_offer(record: Record, rule: Json) -> Offer | None:
    slot = slot_at(record, rule["target"])
    titles = typed(record, rule["title"])
    if not slot or slot.code or not titles:
        return None
    script = languages.script_of(titles[0])
    language = next(iter(languages.stated(record, rule["language"])), "")
    if script == languages.LATIN and language and not languages.is_written_in(language, script):
        # The title may be romanized, and the code is for the script on the item.
        return None
    code = rule["codes"].get(f"{language}-{script}") or rule["codes"].get(script)
    return slot.offer("script", code, titles[0]) if code else None
