"""A DB-API connection to SpatiaLite that behaves as `sqlite3` does with `PARSE_DECLTYPES`.

It raises that module's errors and uses its registered adapters and converters.
"""

import os
import sqlite3
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from ctypes import byref, c_void_p
from itertools import islice
from typing import Any, Self

from portal.embedded import functions, native, values
from portal.embedded.statement import Parameters, Row, Statement, changes_rows

VERSION = tuple(int(part) for part in native.libversion().split(b"."))


class Connection:
    """Threads may share a connection; they then share its transaction too."""

    def __init__(self, database: str | os.PathLike[str], timeout: float = 5.0) -> None:
        handle = c_void_p()
        if native.open_v2(os.fsencode(database), byref(handle), native.READ_WRITE_CREATE_URI, None):
            error = values.last_error(handle.value or 0)
            native.close(handle)
            raise error
        self._handle: int = handle.value or 0
        self._lock = threading.RLock()
        self._isolation_level: str | None = ""
        self._statements: set[Statement] = set()
        self._callbacks: list[functions.Callbacks] = []
        cache = native.spatialite_alloc()
        native.spatialite_init(handle, cache, 0)
        # Only now, as SpatiaLite sets a timeout of its own.
        native.busy_timeout(handle, int(timeout * 1000))
        self._release = weakref.finalize(
            self, _release, self._handle, cache, self._lock, self._statements, self._callbacks
        )

    @property
    def in_transaction(self) -> bool:
        with self._open() as handle:
            return not native.get_autocommit(handle)

    @property
    def is_idle(self) -> bool:
        """Whether it holds no lock, and no old view of the database."""
        return not self.in_transaction and all(each.is_finished for each in self._statements)

    @property
    def isolation_level(self) -> str | None:
        """None commits each statement. Otherwise a change begins a transaction of that kind."""
        return self._isolation_level

    @isolation_level.setter
    def isolation_level(self, level: str | None) -> None:
        if level is None:
            self.commit()
        elif level.upper() not in ("", "DEFERRED", "IMMEDIATE", "EXCLUSIVE"):
            raise ValueError(f"'{level}' is not an isolation level")
        self._isolation_level = level

    def cursor(self) -> "Cursor":
        with self._open():
            return Cursor(self)

    def execute(self, sql: str, parameters: Parameters = ()) -> "Cursor":
        return self.cursor().execute(sql, parameters)

    def commit(self) -> None:
        self._end_transaction("COMMIT")

    def rollback(self) -> None:
        self._end_transaction("ROLLBACK")

    def close(self) -> None:
        """Close the file. An open transaction is rolled back."""
        with self._lock:
            self._release()

    def create_function(
        self, name: str, count: int, function: Callable[..., object], *, deterministic: bool = False
    ) -> None:
        flags = native.DETERMINISTIC if deterministic else 0
        self._register(name, count, flags, functions.scalar(function))

    def create_aggregate(self, name: str, count: int, factory: Callable[[], Any]) -> None:
        self._register(name, count, 0, functions.aggregate(factory))

    def _register(self, name: str, count: int, flags: int, callbacks: functions.Callbacks) -> None:
        with self._open() as handle:
            flags |= native.UTF8
            if native.create_function(handle, name.encode(), count, flags, None, *callbacks):
                raise sqlite3.OperationalError(f"The function {name} cannot be created.")
            self._callbacks.append(callbacks)

    def _end_transaction(self, sql: str) -> None:
        with self._lock:
            if self.in_transaction:
                self.execute(sql)

    @contextmanager
    def _open(self) -> Iterator[int]:
        with self._lock:
            if not self._release.alive:
                raise sqlite3.ProgrammingError("Cannot operate on a closed database.")
            yield self._handle


def _release(
    handle: int, cache: int, lock: threading.RLock, statements: set[Statement], callbacks: object
) -> None:
    """Free a connection. `callbacks` is passed so that they live as long as it does."""
    with lock:
        while statements:
            statements.pop().close()
        native.close(handle)
        native.spatialite_cleanup(cache)


class Cursor:
    arraysize = 1

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.description: tuple[tuple[Any, ...], ...] | None = None
        self.rowcount = -1
        self.lastrowid: int | None = None
        self._statement: Statement | None = None
        self._counts_rows = False
        self._is_closed = False

    def execute(self, sql: str, parameters: Parameters = ()) -> Self:
        with self._open() as handle:
            self._begin(sql)
            self._run(handle, sql, parameters)
            self.lastrowid = native.last_insert_rowid(handle)
        return self

    def executemany(self, sql: str, rows: Iterable[Parameters]) -> Self:
        if not changes_rows(sql):
            raise sqlite3.ProgrammingError("executemany() can only execute DML statements.")
        with self._open() as handle:
            self._begin(sql)
            statement = self._prepare(handle, sql)
            try:
                for parameters in rows:
                    self._begin_transaction(handle)
                    statement.repeat(parameters)
                    self.rowcount += native.changes(handle)
            except BaseException:
                self.rowcount = -1
                raise
            finally:
                self._drop_statement()
        return self

    def fetchone(self) -> Row | None:
        return next(iter(self.fetchmany(1)), None)

    def fetchmany(self, size: int | None = None) -> list[Row]:
        with self._open() as handle:
            return list(islice(self._rows(handle), self.arraysize if size is None else size))

    def fetchall(self) -> list[Row]:
        with self._open() as handle:
            return list(self._rows(handle))

    def __iter__(self) -> Iterator[Row]:
        return iter(self.fetchone, None)

    def close(self) -> None:
        self._is_closed = True
        self._drop_statement()

    def __del__(self) -> None:
        self._drop_statement()

    def _begin(self, sql: str) -> None:
        self._drop_statement()
        self._counts_rows = changes_rows(sql)
        self.rowcount, self.description = 0 if self._counts_rows else -1, None

    def _prepare(self, handle: int, sql: str) -> Statement:
        self._statement = statement = Statement(handle, sql)
        self.connection._statements.add(statement)
        return statement

    def _begin_transaction(self, handle: int) -> None:
        level = self.connection.isolation_level
        if self._counts_rows and level is not None and native.get_autocommit(handle):
            self.connection.execute(f"BEGIN {level}")

    def _run(self, handle: int, sql: str, parameters: Parameters) -> None:
        statement = self._prepare(handle, sql)
        try:
            self._begin_transaction(handle)
            statement.start(parameters)
        except BaseException:
            self.rowcount = -1
            self._drop_statement()
            raise
        self.description = tuple((name, *[None] * 6) for name in statement.names) or None
        self._count(handle, statement)

    def _rows(self, handle: int) -> Iterator[Row]:
        while (statement := self._statement) and not statement.is_finished:
            row = statement.take_row()
            self._count(handle, statement)
            yield row

    def _count(self, handle: int, statement: Statement) -> None:
        if self._counts_rows and statement.is_finished:
            self.rowcount += native.changes(handle)

    def _drop_statement(self) -> None:
        statement, self._statement = self._statement, None
        if statement:
            with self.connection._lock:
                statement.close()
                self.connection._statements.discard(statement)

    @contextmanager
    def _open(self) -> Iterator[int]:
        if self._is_closed:
            raise sqlite3.ProgrammingError("Cannot operate on a closed cursor.")
        with self.connection._open() as handle:
            yield handle
