"""Round numbers for scales, grids and contours."""

import math
from collections.abc import Sequence

import numpy as np

from geomodel.core.arrays import Floats


def round_step(least: float, digits: Sequence[float] = (1, 2, 5)) -> float:
    """Return the smallest of the digits times a power of ten that is at least so large."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(float(f"{d * power:.6g}") for d in (*digits, 10) if d * power >= least * (1 - 1e-9))


def multiples(step: float, low: float, high: float) -> Floats:
    counts = np.arange(math.ceil(low / step), math.floor(high / step) + 1, dtype=np.float64)
    return np.round(counts * step, 9)
