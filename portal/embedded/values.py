"""Values and errors between Python and SQLite, by the rules of the standard sqlite3 module."""

import sqlite3
from collections.abc import Callable
from ctypes import string_at

from portal.embedded import native

Value = int | float | str | bytes | None

_ERRORS: dict[type[Exception], tuple[int, ...]] = {
    sqlite3.IntegrityError: (sqlite3.SQLITE_CONSTRAINT, sqlite3.SQLITE_MISMATCH),
    sqlite3.InternalError: (sqlite3.SQLITE_INTERNAL, sqlite3.SQLITE_NOTFOUND),
    sqlite3.InterfaceError: (sqlite3.SQLITE_MISUSE, sqlite3.SQLITE_RANGE),
    sqlite3.DataError: (sqlite3.SQLITE_TOOBIG,),
    sqlite3.DatabaseError: (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_AUTH),
    MemoryError: (sqlite3.SQLITE_NOMEM,),
}


def last_error(database: int) -> Exception:
    code = native.extended_errcode(database)
    kinds = (kind for kind, codes in _ERRORS.items() if code & 0xFF in codes)
    error = next(kinds, sqlite3.OperationalError)(native.errmsg(database).decode(errors="replace"))
    error.sqlite_errorcode = code  # type: ignore[attr-defined]
    return error


def storable(value: object) -> Value:
    """Return a value as one of SQLite's five types."""
    # ctypes would wrap a larger number around without a word.
    if isinstance(value, int) and not -(1 << 63) <= value < 1 << 63:
        raise OverflowError("Python int too large to convert to SQLite INTEGER")
    if value is None or isinstance(value, int | float | str | bytes):
        return value
    try:
        return bytes(memoryview(value))  # type: ignore[arg-type]
    except TypeError:
        raise sqlite3.ProgrammingError(f"type '{type(value).__name__}' is not supported") from None


def bind(statement: int, index: int, parameter: object) -> int:
    """Bind a parameter, through any adapter registered with sqlite3, and return the status."""
    if type(parameter) not in (int, float, str, bytes):
        parameter = sqlite3.adapt(parameter, sqlite3.PrepareProtocol, parameter)
    value, status = storable(parameter), native.OK
    if isinstance(value, str):
        text = value.encode()
        status = native.bind_text(statement, index, text, len(text), native.TRANSIENT, native.UTF8)
    elif isinstance(value, int):
        status = native.bind_int(statement, index, value)
    elif isinstance(value, float):
        status = native.bind_double(statement, index, value)
    elif value is not None:
        status = native.bind_blob(statement, index, value, len(value), native.TRANSIENT)
    return status


def column_bytes(statement: int, index: int) -> bytes:
    return string_at(native.column_blob(statement, index), native.column_bytes(statement, index))


def _column_text(statement: int, index: int) -> str:
    try:
        return column_bytes(statement, index).decode()
    except UnicodeDecodeError as error:
        raise sqlite3.OperationalError(f"Could not decode to UTF-8: {error}") from None


COLUMN_READERS: dict[int, Callable[[int, int], Value]] = {
    native.INTEGER: native.column_int,
    native.FLOAT: native.column_double,
    native.TEXT: _column_text,
    native.BLOB: column_bytes,
    native.NULL: lambda statement, index: None,
}
"""By the type of the cell."""


def argument(value: int) -> Value:
    """Return an argument that SQL passes to a function."""
    match kind := native.value_type(value):
        case native.INTEGER:
            return int(native.value_int(value))
        case native.FLOAT:
            return float(native.value_double(value))
        case native.TEXT | native.BLOB:
            content = string_at(native.value_blob(value), native.value_bytes(value))
            return content.decode() if kind == native.TEXT else content
    return None


def set_result(context: int, result: object) -> None:
    """Return a function's result to SQL, which takes NULL if none is set."""
    value = storable(result)
    if isinstance(value, str):
        text = value.encode()
        native.result_text(context, text, len(text), native.TRANSIENT, native.UTF8)
    elif isinstance(value, int):
        native.result_int(context, value)
    elif isinstance(value, float):
        native.result_double(context, value)
    elif value is not None:
        native.result_blob(context, value, len(value), native.TRANSIENT)
