"""Locks between processes that end with their holder, however that ends."""

import fcntl
import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.conf import settings
from django.db import Error, connection


@contextmanager
def folder_lock(name: str, *, is_shared: bool = False, waits: bool = False) -> Iterator[bool]:
    """Yield whether the lock was had. It holds among all who use the data folder."""
    (folder := settings.HOME / "locks").mkdir(exist_ok=True)
    with (folder / name).open("a+") as file:
        try:
            kind = fcntl.LOCK_SH if is_shared else fcntl.LOCK_EX
            fcntl.flock(file, kind | (0 if waits else fcntl.LOCK_NB))
        except BlockingIOError:
            is_held = False
        else:
            is_held = True
        yield is_held


@contextmanager
def site_lock(name: str, *, waits: bool = False) -> Iterator[bool]:
    """Yield whether the lock was had. On PostGIS it ends with this thread's connection."""
    if connection.vendor != "postgresql":
        with folder_lock(name, waits=waits) as is_held:
            yield is_held
        return
    key = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], signed=True)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT pg_{'' if waits else 'try_'}advisory_lock(%s)", [key])
        is_held = cursor.fetchone()[0] is not False
    session = connection.connection
    try:
        yield is_held
    finally:
        if is_held and connection.connection is session:
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [key])


def drop_broken_connection() -> None:
    """Let the next query connect anew. A sound connection is kept, with its locks."""
    if connection.connection and not connection.in_atomic_block and not connection.is_usable():
        connection.close()
