"""A number by which a link can name a record that has no 001, or shares it with another.

It is the record's id with a check made from the time of its arrival, so that in another catalogue
it leads nowhere rather than to whatever has that id there.
"""

import re
import zlib

from catalog.models import Record

_ADDRESS = re.compile("id([0-9]{1,18})-[0-9a-f]{6}")


def of(record: Record) -> str:
    check = zlib.crc32(str(int(record.created_at.timestamp())).encode())
    return f"id{record.pk}-{check & 0xFFFFFF:06x}"


def record_id(number: str) -> int | None:
    match = _ADDRESS.fullmatch(number)
    return int(match[1]) if match else None
