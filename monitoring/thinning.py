"""Fewer points for a chart, with no peak lost."""

import numpy as np

from monitoring.series import Series


def bucket_for(length_us: int, most: int) -> int:
    """Return the bucket with which `keep_extremes` leaves at most `most` points of a span."""
    # A bucket gives two points, and the span may reach into one more than it fills.
    return length_us // (most // 2 - 1) + 1


def keep_extremes(series: Series, bucket_us: int) -> Series:
    """Return the lowest and the highest reading of each span of `bucket_us` since 1970.

    As the spans are fixed, pieces can be thinned one by one and their join thinned again.
    """
    if not len(series):
        return series
    buckets = series.times_us // bucket_us
    order = np.lexsort((series.values, buckets))
    starts = np.flatnonzero(np.diff(buckets, prepend=buckets[0] - 1))
    ends = np.append(starts[1:], len(series)) - 1
    return series[np.unique(np.concatenate([order[starts], order[ends]]))]
