"""The record as it stands in the editor, with its empty rows and the lines that cannot be read."""

import dataclasses
import secrets
from collections.abc import Mapping
from typing import Any, Self

from catalog.marc import Field, Record, paths

# The tag of a row whose `data` is a line that cannot be read.
UNREAD = ""


def new_key() -> str:
    return f"new{secrets.token_hex(6)}"


def by_key(opened: Record) -> dict[str, Field]:
    return {str(at): field for at, field in enumerate(opened.fields)}


@dataclasses.dataclass
class Sheet:
    """A key for each field. A numeric one is the field's position in the version that was opened.

    `lines` gives, in the text view, the number of the line of each key and of the leader.
    """

    record: Record
    keys: list[str]
    as_text: bool = False
    lines: dict[str, int] = dataclasses.field(default_factory=dict)

    @classmethod
    def of(cls, opened: Record) -> Self:
        return cls(opened.copy(), list(by_key(opened)))

    @classmethod
    def new(cls, content: Record, opened: Record) -> Self:
        """A field that is taken from `opened` keeps its key, and so whatever is odd about it."""
        keys, free = [], dict(enumerate(opened.fields))
        for at, field in enumerate(content.fields):
            source = next((index for index, found in free.items() if found == field), None)
            free.pop(-1 if source is None else source, None)
            keys.append(f"new{at}" if source is None else str(source))
        return cls(content, keys)

    def rows(self) -> list[tuple[str, Field]]:
        return list(zip(self.keys, self.record.fields, strict=True))

    def insert(self, field: Field) -> int:
        """It goes where a cataloguer expects it, and its index is given. No other field moves."""
        self.record.insert(field)
        at = next(index for index, found in enumerate(self.record.fields) if found is field)
        self.keys.insert(at, new_key())
        return at

    def remove(self, at: int) -> None:
        del self.record.fields[at], self.keys[at]

    def number_lines(self) -> None:
        """As the text view first shows it, with no empty lines."""
        self.lines = {key: line for line, key in enumerate([paths.LEADER, *self.keys], 1)}

    def to_dict(self) -> dict[str, Any]:
        return {**self.record.to_dict(), "keys": self.keys, "as_text": self.as_text}

    @classmethod
    def from_dict(cls, source: Mapping[str, Any]) -> Self:
        return cls(Record.from_dict(source), list(source["keys"]), source["as_text"])
