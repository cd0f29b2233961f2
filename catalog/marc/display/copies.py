"""Call numbers, line by line as a spine label has them, and the copies that bear them."""

import dataclasses
import re
import unicodedata
from collections.abc import Iterable, Iterator

from catalog.marc import filing, paths
from catalog.marc.definitions import Definition
from catalog.marc.display import table
from catalog.marc.display.table import CopyField
from catalog.marc.isbd import marks, wording
from catalog.marc.isbd import table as isbd_table
from catalog.marc.record import Field, Record

Lines = tuple[str, ...]
_PRIMES = str.maketrans("", "", "/'′")
_PART = re.compile(r"[0-9]+|[^\W\d_]+")
_WIDEST_NUMBER = 12


@dataclasses.dataclass(frozen=True, slots=True)
class Copy:
    """`number` is its accession number or barcode. Without a `mark` it has its record's."""

    mark: Lines = ()
    prefix: Lines = ()
    suffix: Lines = ()
    copy: Lines = ()
    number: str = ""

    def lines(self, otherwise: Lines) -> Lines:
        """Empty where neither the copy nor its record has a call number."""
        mark = self.mark or otherwise
        if not mark:
            return ()
        # The call number may end in the volume that the copy names as well.
        suffix = (line for line in self.suffix if mark[-1] not in (line, line.partition(".")[2]))
        return (*self.prefix, *mark, *suffix, *self.copy)


def call_number(record: Record, definition: Definition) -> Lines:
    """The record's own: from the first of the fields that head its card."""
    rules = isbd_table.get(definition.format)
    shelf = rules.card.get("shelf")
    for path in paths.parse(shelf.fields if shelf else ""):
        if path.tag in definition.fields or not paths.covers(rules.local, path.tag):
            rule = rules.rule(path.tag)
            for field in path.fields(record):
                pairs = [pair for pair in field.subfields if rules.is_text(rule, pair[0])]
                if lines := _class_lines(field.tag, pairs, definition.format):
                    return lines
    return ()


def call_number_at(record: Record, format: str, path: paths.Path) -> Lines:
    """From the field that the library names, leaving out control subfields unless it names them."""
    for field in path.fields(record):
        pairs = [pair for pair in path.subfields(field) if path.codes or not pair[0].isdigit()]
        if lines := _class_lines(field.tag, pairs, format):
            return lines
    return ()


def _class_lines(tag: str, pairs: list[tuple[str, str]], format: str) -> Lines:
    rules = table.get(format)
    if paths.covers(rules.alternatives, tag):
        firsts = [at for at, (code, _) in enumerate(pairs) if code == "a"]
        pairs = [pair for at, pair in enumerate(pairs) if at not in firsts[1:]]
    if paths.covers(rules.segmented, tag):
        pairs = [(code, text.translate(_PRIMES) if code == "a" else text) for code, text in pairs]
    return _lines(text for _, text in pairs)


def shelf_key(lines: Lines) -> list[tuple[str, ...]]:
    """Digits file as decimal fractions, as in DDC, UDC and author marks, so 813.54 before 813.6.

    Only the number after a class's letters (QA76) and a volume's or copy's (v.10) go by value.
    """
    text = unicodedata.normalize("NFC", "\n".join(lines))
    keys: list[list[str]] = [[] for _ in lines]
    for at, part in enumerate(_PART.finditer(text)):
        before = text[: part.start()]
        is_whole = (at == 1 and before.strip().isalpha()) or _is_signed(before)
        digits = part[0].zfill(_WIDEST_NUMBER if is_whole else 0)
        keys[before.count("\n")].append(digits if part[0].isdigit() else filing.key(part[0]))
    return [tuple(key) for key in keys]


def _is_signed(before: str) -> bool:
    before = before.rstrip(" ")
    return before.endswith(".") and before[-2:-1].isalpha()


def listed(record: Record, format: str) -> list[Copy]:
    """The copies that the record's own fields list."""
    rules = table.get(format).copies
    found: dict[str, list[Copy]] = {}
    for field in record.fields:
        if rule := rules.get(field.tag):
            stated = (_copy(pairs, rule) for pairs in _each(field, rule))
            found.setdefault(field.tag, []).extend(copy for copy in stated if copy != Copy())
    places = {rules[tag].within for tag, pieces in found.items() if pieces}
    return [
        _placed(copy, found.get(rules[tag].within, []))
        for tag, copies in found.items()
        for copy in copies
        if tag not in places
    ]


def _placed(piece: Copy, places: list[Copy]) -> Copy:
    if not places:
        return piece
    place = next((place for place in places if place.number == piece.number), places[0])
    suffix = (*place.suffix, *piece.suffix)
    return Copy(place.mark, place.prefix, suffix, piece.copy or place.copy, piece.number)


def _each(field: Field, rule: CopyField) -> Iterator[list[tuple[str, str]]]:
    """The subfields of each copy, in a field that may list several."""
    starts = [
        at for at, (code, _) in enumerate(field.subfields) if code and code == rule.number[:1]
    ]
    if len(starts) < 2:
        yield field.subfields
        return
    own = {*rule.number, *rule.own}
    shared = [pair for pair in field.subfields if pair[0] not in own]
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        yield [*shared, *(pair for pair in field.subfields[start:end] if pair[0] in own)]


def _copy(pairs: list[tuple[str, str]], rule: CopyField) -> Copy:
    def lines(codes: str) -> Lines:
        return _lines(
            rule.signs.get(code, "") + text.strip() if text.strip().isdigit() else text
            for code in codes
            for found, text in pairs
            # A first copy is not marked as one.
            if found == code and not (code == rule.copy and text.strip() == "1")
        )

    number = next(iter(lines(rule.number)), "")
    return Copy(lines(rule.mark), lines(rule.prefix), lines(rule.suffix), lines(rule.copy), number)


def _lines(texts: Iterable[str]) -> Lines:
    return tuple(line for line in map(wording.clean, texts) if not marks.is_blank(line))
