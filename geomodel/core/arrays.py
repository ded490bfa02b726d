"""Names for the array types in signatures, and a few operations on rows."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def cross(a: Floats, b: Floats) -> Floats:
    """The cross product along the last axis. On small arrays, numpy's own is five times slower."""
    return a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1)


def lengths(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt((vectors * vectors).sum(axis=-1)))


def following(rows: Floats) -> Floats:
    """Return each row's successor around a ring."""
    return np.concatenate([rows[1:], rows[:1]])


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Return the numbers in many ranges, after the range that each is from."""
    counts = (stops - starts).clip(0)
    which = np.repeat(np.arange(len(counts)), counts)
    return which, np.arange(len(which)) + (starts - counts.cumsum() + counts)[which]


def distinct_rows(rows: Ints) -> tuple[Ints, Ints]:
    """Return where each distinct row is first seen, in order, and which of those each row is."""
    order = np.lexsort(rows.T)
    is_new = np.ones(len(rows), dtype=bool)
    is_new[1:] = (rows[order[1:]] != rows[order[:-1]]).any(axis=1)
    first_of = np.empty(len(rows), dtype=np.int64)
    first_of[order] = order[is_new][np.cumsum(is_new) - 1]
    is_first = first_of == np.arange(len(rows))
    return np.flatnonzero(is_first), (np.cumsum(is_first) - 1)[first_of]


def components(count: int, one: Ints, other: Ints) -> Ints:
    """Return the lowest node that each of `count` nodes is joined to by links `one` to `other`.

    scipy has this too, but takes longer to import than a house takes to convert.
    """
    roots = np.arange(count)
    while len(one):
        np.minimum.at(roots, np.maximum(one, other), np.minimum(one, other))
        while not np.array_equal(higher := roots[roots], roots):
            roots = higher
        one, other = roots[one], roots[other]
        apart = one != other
        one, other = one[apart], other[apart]
    return roots
