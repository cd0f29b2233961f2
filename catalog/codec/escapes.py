"""The names in braces that stand for characters in MarcEdit's text and in the editor's."""

import re
import unicodedata

_LETTERS = {
    **{"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "esc": "\x1b"},
    **{"AElig": "Æ", "aelig": "æ", "OElig": "Œ", "oelig": "œ", "Ostrok": "Ø", "ostrok": "ø"},
    **{"Dstrok": "Đ", "dstrok": "đ", "Lstrok": "Ł", "lstrok": "ł", "THORN": "Þ", "thorn": "þ"},
    **{"Ohorn": "Ơ", "ohorn": "ơ", "Uhorn": "Ư", "uhorn": "ư", "eth": "ð", "inodot": "ı"},
    **{"softsign": "ʹ", "hardsign": "ʺ", "mlrhring": "ʼ", "mllhring": "ʻ", "middot": "·"},
    **{"copy": "©", "phono": "℗", "reg": "®", "pound": "£", "euro": "€", "deg": "°"},
    **{"flat": "♭", "sharp": "♯", "plusmn": "±", "scriptl": "ℓ", "iquest": "¿", "iexcl": "¡"},
}
# As in MARC-8, these stand before their letter.
_MARKS = {
    **{"grave": 0x300, "acute": 0x301, "circ": 0x302, "tilde": 0x303, "macr": 0x304},
    **{"breve": 0x306, "dot": 0x307, "uml": 0x308, "hooka": 0x309, "ring": 0x30A},
    **{"dblac": 0x30B, "caron": 0x30C, "candra": 0x310, "commaa": 0x313, "rcommaa": 0x315},
    **{"rcedil": 0x31C, "dotb": 0x323, "dbldotb": 0x324, "ringb": 0x325, "commab": 0x326},
    **{"cedil": 0x327, "ogon": 0x328, "breveb": 0x32E, "under": 0x332, "dblunder": 0x333},
    **{"llig": 0xFE20, "rlig": 0xFE21, "ldbltil": 0xFE22, "rdbltil": 0xFE23},
}
# Such as {eacute}.
_LETTERS |= {
    letter + name: composed
    for name in ("grave", "acute", "circ", "tilde", "uml", "ring", "caron", "cedil", "ogon")
    for letter in "ACEINOSUYZaceinosuyz"
    if len(composed := unicodedata.normalize("NFC", letter + chr(_MARKS[name]))) == 1
}
_NAMES = {"$": "dollar", "{": "lcub", "\x1b": "esc"}

# Any character's number, but not a surrogate's.
_NUMBER = r"U\+(?i:(?!0*D[89A-F]..\})(?:10|0?[0-9A-F])?[0-9A-F]{4})"

ESCAPE = rf"\{{(?:{'|'.join(_LETTERS)}|{_NUMBER})\}}"
MARK = rf"\{{(?:{'|'.join(_MARKS)})\}}"
_ANY = re.compile(rf"((?:{MARK})+)({ESCAPE}|.)|({ESCAPE})", re.DOTALL)


def escaped(character: str) -> str:
    return f"{{{_NAMES.get(character) or f'U+{ord(character):04X}'}}}"


def unescaped(text: str) -> str:
    """Braces around anything else are text."""
    return _ANY.sub(_replacement, text) if "{" in text else text


def _replacement(match: re.Match[str]) -> str:
    if match[3]:
        return _character(match[3])
    marks = "".join(chr(_MARKS[name]) for name in re.findall(r"\w+", match[1]))
    return unicodedata.normalize("NFC", unescaped(match[2]) + marks)


def _character(escape: str) -> str:
    name = escape[1:-1]
    return _LETTERS.get(name) or chr(int(name.removeprefix("U+"), 16))
