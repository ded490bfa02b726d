"""The stored form of a run of readings. See docs/formats.md."""

import struct
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from geomodel.core.errors import UnreadableFile, UnsupportedVersion
from monitoring.series import Series

VERSION = 1
_MAGIC = b"LSC"
_HEADER = struct.Struct("<3sBBI")


def encode_chunk(series: Series) -> bytes:
    """Return the readings losslessly compressed, as float32 if that holds every value exactly."""
    with np.errstate(over="ignore"):
        narrow = series.values.astype("<f4")
    values = narrow if np.array_equal(narrow, series.values) else series.values.astype("<f8")
    steps = np.diff(series.times_us, prepend=0).astype("<i8")
    body = zlib.compress(_shuffled(steps) + _shuffled(values), level=3)
    return _HEADER.pack(_MAGIC, VERSION, values.itemsize, len(series)) + body


def decode_chunk(chunk: bytes) -> Series:
    try:
        magic, version, width, count = _HEADER.unpack_from(chunk)
        if magic == _MAGIC and version > VERSION:
            raise UnsupportedVersion(
                f"A newer Lithospan stored these readings (format {version}). Upgrade to read them."
            )
        body = zlib.decompress(chunk[_HEADER.size :])
        if magic != _MAGIC or width not in (4, 8) or len(body) != count * (8 + width):
            raise ValueError("its header does not fit its content")
    except (struct.error, zlib.error, ValueError) as error:
        raise UnreadableFile(
            f"A chunk of stored readings is damaged ({error}). Restore it from a backup."
        ) from None
    steps = _unshuffled(body[: count * 8], 8).view("<i8")
    values = _unshuffled(body[count * 8 :], width).view(f"<f{width}")
    return Series(np.cumsum(steps, dtype=np.int64), values.astype(np.float64))


def roll_up(series: Series) -> dict[str, Any]:
    """Return what is kept beside a chunk, so that a long span can be drawn without reading it."""
    times, values = series.times_us, series.values
    return {
        "start_us": int(times[0]),
        "end_us": int(times[-1]),
        "count": len(series),
        "mean": float((values / len(series)).sum()),
        "least": float(values.min()),
        "least_us": int(times[values.argmin()]),
        "most": float(values.max()),
        "most_us": int(times[values.argmax()]),
    }


def peaks_of(roll_ups: Sequence[Any]) -> Series:
    """Return the lowest and the highest reading of each."""
    times = np.array([(each.least_us, each.most_us) for each in roll_ups], dtype=np.int64)
    values = np.array([(each.least, each.most) for each in roll_ups], dtype=np.float64)
    distinct, first = np.unique(times, return_index=True)
    return Series(distinct, values.ravel()[first])


def _shuffled(array: NDArray[np.generic]) -> bytes:
    """Group first bytes, then second bytes, and so on: neighbours then look alike to deflate."""
    return array.view(np.uint8).reshape(-1, array.itemsize).T.tobytes()


def _unshuffled(data: bytes, width: int) -> NDArray[np.uint8]:
    return np.frombuffer(data, dtype=np.uint8).reshape(width, -1).T.flatten()
