"""Frequency-domain decomposition.

Near a natural frequency, the first singular value of the channels' spectral matrix is the spectrum
of that mode alone, and its vector is the shape. Each peak is fitted by an oscillator's spectrum.
"""

from collections.abc import Iterator

import numpy as np

from monitoring.sampling import Values
from monitoring.subspace import Shapes, likeness

_LEAST_PEAK = 4.0
_SAME_SHAPE = 0.8


def transforms_of(samples: Values) -> Shapes:
    """Return the Fourier transforms of overlapping pieces, by piece, channel and frequency."""
    length = min(1024, 2 ** int(np.log2(len(samples) / 12)))
    pieces = np.lib.stride_tricks.sliding_window_view(samples, length, axis=0)[:: length // 2]
    return np.fft.rfft(pieces * np.hanning(length))


def peaks_of(transforms: Shapes) -> Iterator[tuple[float, float, Shapes, float]]:
    """Yield the frequency as a share of the rate, damping, shape and prominence of each mode."""
    from scipy.signal import find_peaks

    _, sizes, vectors = np.linalg.svd(transforms.transpose(2, 0, 1), full_matrices=False)
    power, shapes = sizes[:, 0] ** 2 + 1e-300, vectors[:, 0]
    tops, found = find_peaks(np.log(power), prominence=np.log(_LEAST_PEAK))
    for top, prominence in zip(tops, found["prominences"], strict=True):
        is_own = likeness(shapes[top][None], shapes)[0] > _SAME_SHAPE
        is_own &= power > power[top] / min(np.exp(prominence), 10)
        others = np.flatnonzero(~is_own)
        first = min(others[others < top].max(initial=0) + 1, top - 1)
        stop = max(others[others > top].min(initial=len(power)), top + 2)
        line, damping = _oscillator(np.arange(first, stop), power[first:stop] / power[top], top)
        yield line / (2 * len(power) - 2), damping, shapes[top], float(prominence)


def _oscillator(lines: Values, power: Values, top: int) -> tuple[float, float]:
    """The window widens a peak, so a very light damping comes out too high."""
    from scipy.optimize import least_squares

    def misfit(guess: Values) -> Values:
        line, damping, height = guess
        ratio = lines / line
        return np.asarray(
            height - np.log((1 - ratio**2) ** 2 + (2 * damping * ratio) ** 2) - np.log(power)
        )

    damping = len(lines) / top / 6
    bounds = [lines[0], 1e-5, -np.inf], [lines[-1], 1, np.inf]
    fit = least_squares(misfit, [top, min(damping, 0.5), 2 * np.log(2 * damping)], bounds=bounds)
    return float(fit.x[0]), float(fit.x[1])
