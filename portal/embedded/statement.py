"""One run of one SQL statement. The caller holds the connection's lock throughout."""

import re
import sqlite3
from collections.abc import Callable, Mapping, Sequence
from ctypes import byref, c_char_p, c_void_p
from typing import Any

from portal.embedded import native, values

Parameters = Sequence[Any] | Mapping[str, Any]
Row = tuple[Any, ...]

# No possessive quantifiers: early releases of Python 3.11, such as Debian 12's, get them wrong.
_BLANK = r"(?:\s|--[^\n]*(?:\n|\Z)|/\*(?:(?!\*/).)*(?:\*/|\Z))*"
_CHANGES_ROWS = re.compile(rf"{_BLANK}(?:insert|update|delete|replace)", re.I | re.S)
_NOTHING = re.compile(_BLANK, re.S)


def changes_rows(sql: str) -> bool:
    return _CHANGES_ROWS.match(sql) is not None


class Statement:
    """Frees itself at its last row or first error, which releases SQLite's read lock."""

    def __init__(self, database: int, sql: str) -> None:
        if "\0" in sql:
            raise sqlite3.ProgrammingError("the query contains a null character")
        text, handle, rest = sql.encode(), c_void_p(), c_char_p()
        if native.prepare(database, text, len(text) + 1, byref(handle), byref(rest)):
            raise values.last_error(database)
        self._database = database
        # Null for SQL that is only a comment.
        self._handle: int = handle.value or 0
        self._converters: list[Callable[[bytes], Any] | None] = []
        self.names: list[str] = []
        if not _NOTHING.fullmatch((rest.value or b"").decode()):
            self.close()
            raise sqlite3.ProgrammingError("You can only execute one statement at a time.")

    def start(self, parameters: Parameters) -> None:
        """Bind the parameters and run up to the first row."""
        try:
            self._bind(parameters)
        except BaseException:
            self.close()
            raise
        if self._handle:
            status = native.step(self._handle)
            # Only now, as a step prepares the statement anew if the schema has changed.
            self._describe()
            self._settle(status)

    def repeat(self, parameters: Parameters) -> None:
        """Run to the end, and be ready for other parameters."""
        self._bind(parameters)
        while (status := native.step(self._handle)) == native.ROW:
            pass
        if status != native.DONE:
            raise values.last_error(self._database)
        native.reset(self._handle)
        native.clear_bindings(self._handle)

    @property
    def is_finished(self) -> bool:
        return not self._handle

    def take_row(self) -> Row:
        """Return the current row, and run up to the next."""
        handle, readers, type_of = self._handle, values.COLUMN_READERS, native.column_type
        row = [
            self._converted(index, convert)
            if convert
            else readers[type_of(handle, index)](handle, index)
            for index, convert in enumerate(self._converters)
        ]
        self._settle(native.step(handle))
        return tuple(row)

    def close(self) -> None:
        handle, self._handle = self._handle, 0
        native.finalize(handle)

    def _bind(self, parameters: Parameters) -> None:
        for index, parameter in enumerate(self._in_order(parameters), start=1):
            if values.bind(self._handle, index, parameter):
                raise values.last_error(self._database)

    def _in_order(self, parameters: Parameters) -> Sequence[Any]:
        count = native.parameter_count(self._handle)
        if not isinstance(parameters, Mapping):
            if len(parameters) != count:
                raise sqlite3.ProgrammingError(
                    f"The statement takes {count} parameters, and {len(parameters)} were given."
                )
            return parameters
        names = [native.parameter_name(self._handle, i + 1) or b"?" for i in range(count)]
        try:
            return [parameters[name[1:].decode()] for name in names]
        except KeyError as error:
            raise sqlite3.ProgrammingError(f"No value was given for parameter {error}.") from None

    def _describe(self) -> None:
        for index in range(native.column_count(self._handle)):
            self.names.append(native.column_name(self._handle, index).decode())
            declared = (native.column_decltype(self._handle, index) or b"").decode()
            self._converters.append(sqlite3.converters.get(re.split(r"[ (]", declared)[0].upper()))

    def _converted(self, index: int, converter: Callable[[bytes], Any]) -> Any:
        content = values.column_bytes(self._handle, index)
        return converter(content) if content else None

    def _settle(self, status: int) -> None:
        if status != native.ROW:
            error = None if status == native.DONE else values.last_error(self._database)
            self.close()
            if error:
                raise error
