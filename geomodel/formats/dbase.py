"""dBASE tables, written a column at a time. pyshp formats each cell in Python."""

import struct
from pathlib import Path

import numpy as np

from geomodel.core.report import Report
from geomodel.core.scene import Value
from geomodel.formats.records import Field, Table, shortened

MOST_NAME_LETTERS, MOST_TEXT_BYTES = 10, 254
_REAL_BYTES, _REAL_DECIMALS = 24, 15


def write_dbf(path: Path, table: Table, report: Report) -> None:
    """Write a table in UTF-8, with the .cpg that says so. Its first field names the rows."""
    count = len(table[0].values)
    descriptors, blocks = [], [np.full((count, 1), ord(" "), dtype=np.uint8)]
    for field in table:
        cells = _cells(field, table[0], report)
        width = _REAL_BYTES if field.kind == "real" else max(1, *map(len, cells))
        padded = (c.ljust(width) if field.kind == "text" else c.rjust(width) for c in cells)
        blocks.append(np.frombuffer(b"".join(padded), dtype=np.uint8).reshape(count, width))
        kind, decimals = (
            b"C" if field.kind == "text" else b"N",
            _REAL_DECIMALS * (field.kind == "real"),
        )
        descriptors.append(struct.pack("<11sc4xBB14x", field.name.encode(), kind, width, decimals))
    records = np.hstack(blocks)
    # The date is fixed, so that the same scene gives the same bytes.
    header = struct.pack("<4BIHH20x", 3, 100, 1, 1, count, 33 + 32 * len(table), records.shape[1])
    path.write_bytes(b"".join([header, *descriptors, b"\r", records.tobytes(), b"\x1a"]))
    path.with_suffix(".cpg").write_text("UTF-8", encoding="ascii")


def _cells(field: Field, names: Field, report: Report) -> list[bytes]:
    if field.kind != "text":
        return [b"" if value is None else _number(value) for value in field.values]
    cells = [
        b"" if value is None else str(value).encode(errors="replace") for value in field.values
    ]
    for row in (row for row, cell in enumerate(cells) if len(cell) > MOST_TEXT_BYTES):
        cells[row] = shortened(cells[row].decode(), MOST_TEXT_BYTES).encode()
        report.warn(
            str(names.values[row]),
            f"{field.name} was cut to the 254 bytes that a shapefile allows.",
        )
    return cells


def _number(value: Value) -> bytes:
    return format(value, ".15g").encode()
