"""Write records as one file, in any serialization, each stating the encoding it is written in."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator

from catalog.codec import charsets, iso2709, marcjson, marcxml, mnemonic
from catalog.codec.charsets import UTF8
from catalog.codec.iso2709 import WriteError
from catalog.marc import Problem, Record, declaration, summary

ISO2709 = "iso2709"


@dataclasses.dataclass(frozen=True, slots=True)
class Serialization:
    title: str
    extension: str
    media_type: str
    write: Callable[[Record, list[Problem]], str] | None = None
    head: str = ""
    after_each: str = ""
    between: str = ""
    tail: str = ""
    utf8_only: bool = True


def _xml(title: str, media_type: str, namespace: str) -> Serialization:
    head = marcxml.head(namespace)
    return Serialization(title, "xml", media_type, marcxml.write, head=head, tail=marcxml.TAIL)


SERIALIZATIONS = {
    ISO2709: Serialization("ISO 2709", "mrc", "application/marc", utf8_only=False),
    "marcxml": _xml("MARCXML", "application/marcxml+xml", marcxml.MARCXML),
    "marcxchange": _xml("MarcXchange", "application/xml", marcxml.MARCXCHANGE),
    "json": Serialization(
        "MARC-in-JSON", "json", "application/json", marcjson.write, "[\n", "", ",\n", "\n]\n"
    ),
    "jsonl": Serialization(
        "JSON Lines", "jsonl", "application/x-ndjson", marcjson.write, after_each="\n"
    ),
    "mrk": Serialization("MarcEdit", "mrk", "text/plain", mnemonic.write, utf8_only=False),
}


@dataclasses.dataclass(frozen=True, slots=True)
class Item:
    """A record to write, with the number by which a problem names it.

    `record` may be absent where `exact` has the very bytes to write.
    """

    number: int
    format: str
    record: Record | None
    exact: bytes | None = None


@dataclasses.dataclass(frozen=True, slots=True)
class Notice:
    """A record that was left out (the problem is an error) or written with a change."""

    number: int
    title: str
    problem: Problem


class Target:
    def __init__(self, serialization: str = ISO2709, encoding: str = UTF8) -> None:
        self.name = serialization
        self.serialization = SERIALIZATIONS[serialization]
        self.encoding = charsets.canonical(encoding)
        if self.serialization.utf8_only and self.encoding != UTF8:
            raise WriteError("utf8_only", serialization=self.serialization.title)

    @property
    def passes_on(self) -> str | None:
        """The encoding in which a record's exact source bytes can be written as they are."""
        return self.encoding if self.name == ISO2709 else None

    def chunks(self, items: Iterable[Item], notify: Callable[[Notice], None]) -> Iterator[bytes]:
        form = self.serialization
        yield form.head.encode()
        separator = b""
        for item in items:
            if written := item.exact or self._write(item, notify):
                yield separator + written
                separator = form.between.encode()
        yield form.tail.encode()

    def _write(self, item: Item, notify: Callable[[Notice], None]) -> bytes | None:
        assert item.record is not None
        record = declaration.declare(item.record, item.format, self.encoding)
        problems: list[Problem] = []
        written = None
        try:
            written = self._encode(record, problems)
        except WriteError as error:
            problems = [error.problem]
        for problem in problems:
            notify(Notice(item.number, summary.summarise(record, item.format).title, problem))
        return written

    def _encode(self, record: Record, problems: list[Problem]) -> bytes:
        form = self.serialization
        if form.write is None:
            return iso2709.encode(record, self.encoding)
        text = form.write(record, problems) + form.after_each
        try:
            return text.encode(self.encoding)
        except UnicodeEncodeError as error:
            character = text[error.start]
            holders = (f.tag for f in record.fields if character in form.write(Record("", [f]), []))
            raise iso2709.unencodable(next(holders, ""), character, self.encoding) from None
