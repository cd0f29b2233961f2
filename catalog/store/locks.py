"""PostgreSQL's advisory locks, which hold across processes and machines."""

import contextlib
import enum
from collections.abc import Iterator

from django.db import connection

_MARCDESK = 0x4D415243


class Lock(enum.IntEnum):
    MIGRATING = 1
    MATCHING = 2
    PROFILES = 3
    REGISTER = 4
    NEW_AGENCIES = 5
    HEADINGS = 6


def hold_until_commit(lock: Lock) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", [_MARCDESK, int(lock)])


def share_until_commit(lock: Lock) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock_shared(%s, %s)", [_MARCDESK, int(lock)])


@contextlib.contextmanager
def held(lock: Lock) -> Iterator[None]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s, %s)", [_MARCDESK, int(lock)])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s, %s)", [_MARCDESK, int(lock)])
