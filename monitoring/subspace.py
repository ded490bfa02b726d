"""Covariance-driven stochastic subspace identification.

The response to white noise has covariances R(k) = C A^(k-1) G. The SVD of their Hankel matrix gives
the observability matrix, its shift gives A, and the eigenvalues of A are the poles.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from monitoring.sampling import Values

Shapes = NDArray[np.complex128]

_MOST_REFERENCES = 8


@dataclass(frozen=True, slots=True, eq=False)
class Poles:
    """An entry, or a row of `shapes`, for each pole of each order of model."""

    orders: NDArray[np.int64]
    frequencies: Values
    dampings: Values
    shapes: Shapes


def poles_of(samples: Values, rate_hz: float, lags: int, orders: range) -> Poles:
    """`samples` has a column for each channel, with a mean of zero."""
    count, width = samples.shape
    # Many channels say the same, so their strongest mixtures serve as references.
    references = samples @ np.linalg.eigh(samples.T @ samples)[1][:, -_MOST_REFERENCES:]
    covariances = [
        samples[k:].T @ references[: count - k] / (count - k) for k in range(1, 2 * lags)
    ]
    hankel = np.block([covariances[row : row + lags] for row in range(lags)])
    vectors, sizes, _ = np.linalg.svd(hankel, full_matrices=False)
    found = []
    for order in orders:
        seen = vectors[:, :order] * np.sqrt(sizes[:order])
        roots, modes = np.linalg.eig(np.linalg.lstsq(seen[:-width], seen[width:])[0])
        is_upper = roots.imag > 0
        poles = np.log(roots[is_upper].astype(np.complex128)) * rate_hz
        shapes = (seen[:width] @ modes[:, is_upper]).T
        speeds = np.abs(poles)
        found.append(
            (np.full(len(poles), order), speeds / (2 * np.pi), -poles.real / speeds, shapes)
        )
    return Poles(*map(np.concatenate, zip(*found, strict=True)))


def likeness(one: Shapes, other: Shapes) -> Values:
    """Return the modal assurance criterion of each row of one with each row of the other."""
    a, b = (each / np.linalg.norm(each, axis=1, keepdims=True) for each in (one, other))
    return np.asarray(np.abs(a @ b.conj().T) ** 2)
