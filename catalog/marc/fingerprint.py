"""Recognise a record that has been seen before."""

import hashlib

from catalog.marc.declaration import undeclared
from catalog.marc.record import Record


def fingerprint(record: Record, format: str) -> bytes:
    """Equal for records that differ at most in byte lengths, layout and declared encoding.

    Fingerprints are stored, so a change here needs a migration that renews them.
    """
    record = undeclared(record, format)
    parts = [record.leader[5:9], record.leader[17:20]]
    for field in record.fields:
        parts.append(f"\x1e{field.tag}{field.indicators}{field.data}")
        parts.extend(map("\x1f".join, field.subfields))
    return hashlib.blake2b("\x1f".join(parts).encode(), digest_size=16).digest()
