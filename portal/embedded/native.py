"""The C functions of SQLite and SpatiaLite that the adapter calls."""

import ctypes
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_int64, c_uint64, c_void_p
from typing import Any

from portal.embedded.library import library_path, unusable

OK, ROW, DONE = 0, 100, 101
INTEGER, FLOAT, TEXT, BLOB, NULL = 1, 2, 3, 4, 5
UTF8, DETERMINISTIC = 1, 0x800
READ_WRITE_CREATE_URI = 0x2 | 0x4 | 0x40
TRANSIENT = c_void_p(-1)

Call = CFUNCTYPE(None, c_void_p, c_int, POINTER(c_void_p))
Final = CFUNCTYPE(None, c_void_p)

_P = c_void_p
# Releasing the GIL costs more than most of these calls take, so only those that can wait do.
_WAITING, _QUICK = ctypes.CDLL(library_path()), ctypes.PyDLL(library_path())


def _declare(library: ctypes.CDLL, name: str, result: Any, *arguments: Any) -> Any:
    try:
        function = library[name if name.startswith("spatialite") else f"sqlite3_{name}"]
    except AttributeError:
        raise unusable(f"its library lacks {name}") from None
    function.restype, function.argtypes = result, arguments
    return function


open_v2 = _declare(_WAITING, "open_v2", c_int, c_char_p, POINTER(_P), c_int, c_char_p)
close = _declare(_WAITING, "close", c_int, _P)
prepare = _declare(
    _WAITING, "prepare_v2", c_int, _P, c_char_p, c_int, POINTER(_P), POINTER(c_char_p)
)
step = _declare(_WAITING, "step", c_int, _P)
finalize = _declare(_WAITING, "finalize", c_int, _P)

reset = _declare(_QUICK, "reset", c_int, _P)
clear_bindings = _declare(_QUICK, "clear_bindings", c_int, _P)
libversion = _declare(_QUICK, "libversion", c_char_p)
busy_timeout = _declare(_QUICK, "busy_timeout", c_int, _P, c_int)
errmsg = _declare(_QUICK, "errmsg", c_char_p, _P)
extended_errcode = _declare(_QUICK, "extended_errcode", c_int, _P)
get_autocommit = _declare(_QUICK, "get_autocommit", c_int, _P)
changes = _declare(_QUICK, "changes", c_int, _P)
last_insert_rowid = _declare(_QUICK, "last_insert_rowid", c_int64, _P)

parameter_count = _declare(_QUICK, "bind_parameter_count", c_int, _P)
parameter_name = _declare(_QUICK, "bind_parameter_name", c_char_p, _P, c_int)
bind_int = _declare(_QUICK, "bind_int64", c_int, _P, c_int, c_int64)
bind_double = _declare(_QUICK, "bind_double", c_int, _P, c_int, c_double)
bind_text = _declare(
    _QUICK, "bind_text64", c_int, _P, c_int, c_char_p, c_uint64, _P, ctypes.c_ubyte
)
bind_blob = _declare(_QUICK, "bind_blob64", c_int, _P, c_int, c_char_p, c_uint64, _P)

column_count = _declare(_QUICK, "column_count", c_int, _P)
column_name = _declare(_QUICK, "column_name", c_char_p, _P, c_int)
column_decltype = _declare(_QUICK, "column_decltype", c_char_p, _P, c_int)
column_type = _declare(_QUICK, "column_type", c_int, _P, c_int)
column_int = _declare(_QUICK, "column_int64", c_int64, _P, c_int)
column_double = _declare(_QUICK, "column_double", c_double, _P, c_int)
column_blob = _declare(_QUICK, "column_blob", _P, _P, c_int)
column_bytes = _declare(_QUICK, "column_bytes", c_int, _P, c_int)

create_function = _declare(
    _QUICK, "create_function", c_int, _P, c_char_p, c_int, c_int, _P, Call, Call, Final
)
aggregate_context = _declare(_QUICK, "aggregate_context", _P, _P, c_int)
value_type = _declare(_QUICK, "value_type", c_int, _P)
value_int = _declare(_QUICK, "value_int64", c_int64, _P)
value_double = _declare(_QUICK, "value_double", c_double, _P)
value_blob = _declare(_QUICK, "value_blob", _P, _P)
value_bytes = _declare(_QUICK, "value_bytes", c_int, _P)
result_int = _declare(_QUICK, "result_int64", None, _P, c_int64)
result_double = _declare(_QUICK, "result_double", None, _P, c_double)
result_text = _declare(_QUICK, "result_text64", None, _P, c_char_p, c_uint64, _P, ctypes.c_ubyte)
result_blob = _declare(_QUICK, "result_blob64", None, _P, c_char_p, c_uint64, _P)
result_error = _declare(_QUICK, "result_error", None, _P, c_char_p, c_int)

spatialite_alloc = _declare(_QUICK, "spatialite_alloc_connection", _P)
spatialite_init = _declare(_WAITING, "spatialite_init_ex", None, _P, _P, c_int)
spatialite_cleanup = _declare(_QUICK, "spatialite_cleanup_ex", None, _P)
