import struct
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from geomodel.core.errors import UnreadableFile, UnsupportedVersion
from monitoring import Series
from monitoring.chunks import decode_chunk, encode_chunk
from monitoring.merging import merge
from monitoring.thinning import keep_extremes


def series(readings):
    times = sorted(readings)
    return Series(np.array(times, np.int64), np.array([readings[time] for time in times], float))


def as_dict(found):
    return dict(zip(found.times_us.tolist(), found.values.tolist(), strict=True))


@given(
    st.dictionaries(st.integers(-(2**53), 2**53), st.floats(allow_nan=False, allow_infinity=False))
)
def test_a_chunk_gives_back_exactly_what_went_in(readings):
    assert as_dict(decode_chunk(encode_chunk(series(readings)))) == readings


def test_a_chunk_of_version_1_is_read_as_documented():
    steps = bytes([7, 3]) + bytes(14)
    one_and_two = bytes([0, 0, 0, 0, 0x80, 0, 0x3F, 0x40])
    chunk = b"LSC" + struct.pack("<BBI", 1, 4, 2) + zlib.compress(steps + one_and_two)

    assert as_dict(decode_chunk(chunk)) == {7: 1.0, 10: 2.0}


def test_a_damaged_or_newer_chunk_is_refused():
    chunk = encode_chunk(series({1: 1.0}))

    with pytest.raises(UnreadableFile, match="damaged"):
        decode_chunk(chunk[:-2])
    with pytest.raises(UnsupportedVersion):
        decode_chunk(chunk[:3] + b"\xff" + chunk[4:])


def test_merging_accounts_for_every_arrival():
    merged = merge(series({2: 20, 4: 40}), np.array([4, 1, 2, 3]), np.array([40, 10, 99, np.nan]))

    assert (as_dict(merged.whole), as_dict(merged.fresh)) == ({1: 10, 2: 20, 4: 40}, {1: 10})
    assert (merged.duplicates, merged.conflicts, merged.missing) == (1, 1, 1)


def test_thinning_keeps_the_lowest_and_highest_of_each_span():
    thinned = keep_extremes(series({0: 1, 3: 9, 5: 2, 8: -4, 12: 0}), bucket_us=10)

    assert as_dict(thinned) == {3: 9, 8: -4, 12: 0}
