"""A field as one line of text: `245 10 $a Truyện Kiều / $c Nguyễn Du.`

What `write` gives, `read` takes back exactly. `read` also takes lines as MarcEdit, OCLC and Korean
systems show them. A line's first delimiter is its only one, so that `‡c US$25` keeps its price.
A line that could be a sentence as well as a field is refused, never guessed at.
"""

import re

from catalog.codec import escapes
from catalog.marc import Field, MarcError, Record, formats, paths
from catalog.marc.definitions import Definition, FieldDefinition
from catalog.marc.record import LEADER_LENGTH, is_control_tag

_DELIMITERS = "$‡ǂ▼▾\x1f"
_FIELD_END = "▲"
_BLANKS = "#\\_^"
_SPACE = "␣"
# Stands for a missing code, and before text that is outside any subfield.
_NOTHING = "{}"
_LEADERS = (paths.LEADER, "LEADER", "000")

_UNIT = f"(?:{escapes.ESCAPE}|\\S)"
_TAG = re.compile(rf"\s*(=?)(LEADER|(?:{escapes.ESCAPE}|[0-9A-Za-z]){{3}})(.*)", re.DOTALL)
_DELIMITER = re.compile(f"[{_DELIMITERS}]")
_OPENING = f"(?:[{_DELIMITERS}]|{re.escape(_NOTHING)})"
_COLUMNS = re.compile(r"\t([0-9#\\_ ]?)\t([0-9#\\_ ]?)\t|\s?([0-9#\\_\s])([0-9#\\_\s])")
_UNSAFE = re.compile(
    f"[${_SPACE}\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff]|(?={escapes.ESCAPE}|{escapes.MARK})."
)
_PRICE = re.compile(r"([A-Z]?)\$([0-9](?=[0-9.,]|\Z)[0-9]*|(?<=[A-Z]\$)[0-9])([.,][0-9]{2,3}\b)?")
_LAST_PRICE = re.compile(r"([A-Z]?)\$([0-9])()\Z")
_TABS = re.compile(r"(?<! ) *\t[ \t]*")
_LENGTH = re.compile(r"\s*[0-9*#x\\-]{5}")
_EDGES = re.compile(rf"^\s+|(?<!\s)\s+\Z|{_FIELD_END}\Z")


def write(field: Field, format: str) -> str:
    tag = "".join(c if c.isascii() and c.isalnum() else escapes.escaped(c) for c in field.tag)
    if tag in _LEADERS:
        tag = escapes.escaped(tag[0]) + tag[1:]
    if field.is_control:
        return f"{tag} {_value(field.data, formats.is_coded(format, field.tag))}"
    parts = [tag, "".join("#" if c == " " else _mark(c) for c in field.indicators)]
    if field.data or not field.subfields:
        parts.append(_NOTHING + _value(field.data, False))
    for code, value in field.subfields:
        coded = formats.is_coded(format, field.tag, code)
        parts.append(f"${''.join(map(_mark, code)) or _NOTHING} {_value(value, coded)}")
    return " ".join(filter(None, parts))


def write_leader(leader: str) -> str:
    return f"{paths.LEADER} {_value(leader, True)}"


def _mark(character: str) -> str:
    return character if character.isalnum() and character != "ǂ" else escapes.escaped(character)


def _value(text: str, coded: bool) -> str:
    text = _UNSAFE.sub(lambda match: escapes.escaped(match[0]), text)
    if coded:
        text = re.sub(r"[#\\]", lambda match: escapes.escaped(match[0]), text).replace(" ", "#")
    return _EDGES.sub(
        lambda match: "".join(_SPACE if c == " " else escapes.escaped(c) for c in match[0]), text
    )


def read(line: str, definition: Definition, shape: Record) -> Field | str:
    """A field, or the text of a leader. `shape` gives the number of indicators and code length."""
    match = _TAG.fullmatch(line.lstrip("\ufeff"))
    if not match:
        raise MarcError("line_without_tag")
    # In MarcEdit's own form every space counts.
    written, rest = match[2], match[3]
    exact = bool(match[1]) and rest.startswith("  ")
    if exact:
        rest = re.sub(r"\{([01][0-9A-F])\}", r"{U+00\1}", rest[2:])
    else:
        rest = re.sub(rf"{_FIELD_END}\s*\Z", "", rest)
    if written in _LEADERS:
        if written.isdigit() and not _LENGTH.match(rest):
            raise MarcError("line_without_tag")
        leader = _read_value(rest.strip(), True, exact)
        # UNIMARC's ends in a blank, which editors trim.
        return leader.ljust(LEADER_LENGTH) if len(leader) == LEADER_LENGTH - 1 else leader
    tag = escapes.unescaped(written)
    if not (match[1] or written.isdigit() or written != tag or re.search(_OPENING, rest)):
        raise MarcError("line_without_tag")
    if is_control_tag(tag):
        coded = formats.is_coded(definition.format, tag)
        if not exact and rest[:1].strip() and rest[0].isascii() and not coded:
            raise MarcError("line_without_tag")
        text = rest if exact else rest.lstrip() if coded else rest.strip()
        # Where blanks are written as signs, spaces after the last one are no part of the value.
        text = text if " " in text.rstrip() else text.rstrip()
        text = text.replace("\\", " ") if exact else text
        return Field(tag, data=_read_value(text, coded, exact))
    if re.match(r"[0-9#\\_\s]{1,8}\|[a-z0-9] ", rest) and "‡" not in rest:
        # The Library of Congress's catalogue shows a bar, which elsewhere is the fill character.
        rest = re.sub(r"(?<=\s)\|(?=[a-z0-9] )", "‡", rest)
    return _data_field(tag, rest, exact, definition, shape)


def _read_value(text: str, coded: bool, exact: bool) -> str:
    text = _TABS.sub(" ", text)
    if coded:
        text = re.sub("[#\\\\\xa0]", " ", text)
    return escapes.unescaped(text if exact else text.replace(_SPACE, " "))


def _data_field(tag: str, rest: str, exact: bool, definition: Definition, shape: Record) -> Field:
    count = shape.indicator_count
    in_place = exact and re.match(rf"(?:{escapes.ESCAPE}|[^$]){{{count}}}", rest)
    spread = rf"(?:\s*+(?!{_OPENING}){_UNIT}){{,{count}}}\s*+(?={_OPENING})"
    if head := in_place or re.match(spread, rest):
        indicators, rest = _indicators(head[0], count, definition, tag), rest[head.end() :]
        delimiter = rest[0] if _DELIMITER.match(rest) else "$"
    else:
        columns = _COLUMNS.match(rest) if count == 2 and tag.isdigit() else None
        has_text = columns and rest[columns.end() :].strip()
        if not (columns and has_text and (rest[:1].isspace() or _DELIMITER.search(rest))):
            raise MarcError("line_without_indicators" if tag.isdigit() else "line_without_tag", tag)
        indicators = "".join(_blank(mark) for mark in columns.groups() if mark is not None)
        rest = rest[columns.end() :].lstrip()
        # OCLC leaves out the first $a.
        delimiter = next((found for found in _DELIMITERS[1:] if found in rest), "$")
        rest = f"{delimiter}a {rest}"
    if delimiter == "$" and shape.code_length == 1:
        spaced = not exact and bool(re.match(r"\$\w\s", rest))
        rest = _dollars_escaped(rest, definition.field(tag), spaced)
    data, *pairs = _split(rest, delimiter, shape.code_length, exact)
    data = data if exact else data.removeprefix(_NOTHING).strip()
    field = Field(tag, indicators, data=_read_value(data, False, exact))
    spaced = bool(pairs) and pairs[1][:1].isspace()
    for written, text in zip(pairs[::2], pairs[1::2], strict=True):
        code = "" if written == _NOTHING else escapes.unescaped(written)
        coded = formats.is_coded(definition.format, tag, code)
        text = text if exact or (coded and not spaced) else text.strip()
        field.subfields.append((code, _read_value(text, coded, exact)))
    return field


def _split(text: str, delimiter: str, code_length: int, exact: bool) -> list[str]:
    """The text before the first subfield, and then codes and values in turn."""
    character = "[^$]" if exact else r"[^\W_ǂ]"
    code = rf"{re.escape(_NOTHING)}|(?:{escapes.ESCAPE}|{character}){{{code_length}}}"
    return re.split(f"{re.escape(delimiter)}({code})", text)


def _dollars_escaped(text: str, own: FieldDefinition, spaced: bool) -> str:
    """A $ and digits may be a price at the end of a line, or where a space follows codes."""

    def read_as(match: re.Match[str]) -> str:
        may_be_code = not own.label or match[2][0] in (*own.subfields, "9")
        if may_be_code and not (match[1] or match[3]):
            raise MarcError("line_with_price", own.tag, price=match[0])
        return match[0].replace("$", escapes.escaped("$"))

    # MARC-8's name for East Asian scripts, as in $6 245-01/$1.
    text = re.sub(r"(?<=-[0-9]{2}/)\$(?=1)", escapes.escaped("$"), text)
    return (_PRICE if spaced else _LAST_PRICE).sub(read_as, text)


def _blank(mark: str) -> str:
    return " " if mark in _BLANKS or mark.isspace() else escapes.unescaped(mark)


def _indicators(head: str, count: int, definition: Definition, tag: str) -> str:
    marks = [_blank(mark) for mark in re.findall(_UNIT, head)]
    if len(marks) != 1 or count != 2:
        return "".join(marks).ljust(count)
    # Spaces are all that tell which indicator this is, and a paste may have lost some.
    own, first, second = definition.field(tag), marks[0] + " ", " " + marks[0]
    fitting = [
        pair
        for pair in (first, second)
        if all(pair[at] in (own.indicator(at).codes or " ") for at in (0, 1))
    ]
    if len(fitting) == 1 and len(head) != 2:
        return fitting[0]
    return second if len(head) - len(head.lstrip()) >= min(len(head) - 1, 2) > 0 else first
