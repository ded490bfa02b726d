"""Natural frequencies, damping and mode shapes from ambient vibration, with nothing to tune.

Each band of frequencies is resampled to suit it. By subspace identification, a mode is a pole that
models of many orders agree on, and that shows as a peak in the spectrum of its shape.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from geomodel.core.errors import UnusableData
from monitoring.decomposition import peaks_of, transforms_of
from monitoring.sampling import Values, longest_even_run
from monitoring.series import Channel
from monitoring.subspace import Poles, Shapes, likeness, poles_of

Method = Literal["ssi", "fdd"]

_LAGS, _ORDERS = 30, range(2, 30, 2)
_LEAST_SAMPLES = 600
# Of the sampling rate. The bands overlap a little, so that a mode on an edge is not lost.
_BAND = 0.17, 0.38
_SAME_FREQUENCY, _SAME_SHAPE = 0.01, 0.9
_ONE_SHAPE = 0.8
_LEAST_AGREEMENT = 0.35
_MOST_DAMPING = 0.1
_LEAST_PEAK = 4.0


@dataclass(frozen=True, slots=True)
class Mode:
    """`shape` has a value for each channel, of which the largest is 1."""

    frequency_hz: float
    damping_ratio: float
    shape: tuple[float, ...]


@dataclass(frozen=True, slots=True, eq=False)
class _Candidate:
    frequency: float
    damping: float
    shape: Shapes
    agreement: float


def identify_modes(channels: Sequence[Channel], method: Method = "ssi") -> list[Mode]:
    """Return the modes, lowest first, in the longest stretch that the channels have together.

    "ssi" is covariance-driven subspace identification, and "fdd" frequency-domain decomposition.
    """
    from scipy.signal import detrend, resample_poly

    samples, rate = longest_even_run(channels)
    if len(samples) < _LEAST_SAMPLES:
        raise UnusableData(
            f"The channels have {len(samples):,} readings together without a gap, and it takes "
            f"{_LEAST_SAMPLES}. Record for some hundred cycles of the lowest mode."
        )
    samples = detrend(samples, axis=0)
    # Shapes are compared with all channels at one size, whatever their units.
    units = _sizes(samples)
    samples, scales = samples / units, np.ones(len(channels))
    found: list[_Candidate] = []
    highest = 0.47
    while len(samples) >= _LEAST_SAMPLES and samples.any():
        sizes = _sizes(samples)
        samples, scales = samples / sizes, scales * sizes
        for each in {"ssi": _by_subspace, "fdd": _by_decomposition}[method](samples, rate, highest):
            found.append(replace(each, shape=each.shape * scales))
        samples, rate, highest = resample_poly(samples, 1, 2, axis=0), rate / 2, _BAND[1]
    ordered = sorted(_distinct(found), key=lambda each: each.frequency)
    return [_as_mode(replace(each, shape=each.shape * units)) for each in ordered]


def _sizes(samples: Values) -> Values:
    return np.where(samples.std(axis=0) > 0, samples.std(axis=0), 1.0)


def _by_decomposition(samples: Values, rate: float, highest: float) -> Iterator[_Candidate]:
    for share, damping, shape, prominence in peaks_of(transforms_of(samples)):
        if _BAND[0] <= share <= highest and damping < _MOST_DAMPING:
            yield _Candidate(share * rate, damping, shape, prominence)


def _by_subspace(samples: Values, rate: float, highest: float) -> Iterator[_Candidate]:
    poles = poles_of(samples, rate, _LAGS, _ORDERS)
    spectra = transforms_of(samples)
    for each in _agreed(poles):
        share = each.frequency / rate
        if _BAND[0] <= share <= highest and _peak(spectra, share, each) >= _LEAST_PEAK:
            yield each


def _agreed(poles: Poles) -> Iterator[_Candidate]:
    frequencies, dampings = poles.frequencies, poles.dampings
    is_near = np.abs(frequencies[:, None] / frequencies - 1) < _SAME_FREQUENCY
    is_alike = is_near & (likeness(poles.shapes, poles.shapes) > _SAME_SHAPE)
    is_free = (dampings > 0) & (dampings < _MOST_DAMPING)
    while is_free.any():
        middle = ((is_alike & is_free).sum(axis=1) * is_free).argmax()
        members = is_alike[middle] & is_free
        is_free = is_free & ~members
        agreement = len(set(poles.orders[members])) / len(_ORDERS)
        if agreement >= _LEAST_AGREEMENT:
            frequency, damping = (
                float(np.median(each[members])) for each in (frequencies, dampings)
            )
            yield _Candidate(frequency, damping, poles.shapes[middle], agreement)


def _peak(spectra: Shapes, share: float, mode: _Candidate) -> float:
    """Return how far a mode stands over the dips on both its sides, in the spectrum of its shape.

    A false pole beside a true one lies on its flank, and has no dip on that side.
    """
    power = (np.abs(np.einsum("c,pcf->pf", mode.shape.conj(), spectra)) ** 2).mean(axis=0)
    middle = share * 2 * (len(power) - 1)
    half = round(mode.damping * middle / 2)
    power = np.convolve(power, np.ones(2 * half + 1) / (2 * half + 1), "same")
    first = max(round(middle) - half - 1, 0)
    top = first + int(power[first : first + 2 * half + 3].argmax())
    reach = round(max(8 * mode.damping, 0.08) * middle) + 2
    sides = power[top::-1][:reach], power[top:][:reach]
    return float(power[top] / max(s[np.maximum.accumulate(s) <= s[0]].min() for s in sides))


def _distinct(found: list[_Candidate]) -> list[_Candidate]:
    """Models of high order split a broad peak into poles that only mix the true ones' shapes."""
    kept: list[_Candidate] = []
    for each in sorted(found, key=lambda each: -each.agreement):
        near = [other.shape for other in kept if _overlap(each, other)]
        basis = np.linalg.qr(np.transpose(near))[0].T if near else None
        if basis is None or likeness(each.shape[None], basis).sum() < _ONE_SHAPE:
            kept.append(each)
    return kept


def _overlap(one: _Candidate, other: _Candidate) -> bool:
    width = 2 * _SAME_FREQUENCY + 2 * max(one.damping, other.damping)
    return abs(one.frequency / other.frequency - 1) < width


def _as_mode(found: _Candidate) -> Mode:
    real = (found.shape * np.exp(-0.5j * np.angle((found.shape**2).sum()))).real
    return Mode(
        found.frequency, found.damping, tuple((real / real[np.abs(real).argmax()]).tolist())
    )
