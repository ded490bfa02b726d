"""Classes and colours for voxels, by unit or by the value of a property."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from geomodel.core.arrays import Floats, Ints
from geomodel.core.colour import ramp
from geomodel.core.rounding import multiples, round_step
from geomodel.voxels.model import Values, VoxelModel

_CLASSES = 9
_SAMPLES = 100_000
# From light to dark, so that it can be read without colour.
_RAMP = ((250, 238, 130), (140, 208, 104), (42, 160, 140), (52, 98, 150), (68, 30, 100))
_MISSING = "#b8bdc4"


@dataclass(frozen=True, slots=True, eq=False)
class Shades:
    """`classes` has a place in `labels` and `colours` for each voxel that was asked for."""

    labels: list[str]
    colours: list[str]
    classes: NDArray[Any]


def by_unit(voxels: VoxelModel, numbers: Ints) -> Shades:
    """An inclusion shows in its own colour, whatever unit it lies in."""
    legend = {unit.code: unit.colour for unit in (*voxels.inclusions, *voxels.legend)}
    labels = [*dict.fromkeys(unit.code for unit in (*voxels.legend, *voxels.inclusions))]
    of_marks = np.array([*(labels.index(each.code) for each in voxels.inclusions), -1])
    marks = of_marks[voxels.marks[numbers]]
    classes = np.where(marks < 0, voxels.units[numbers], marks)
    return Shades(labels, [legend[label] for label in labels], classes)


def by_value(values: Values, numbers: Ints, unit_size: float = 1, *, in_decades: bool) -> Shades:
    """The classes suit the whole model, so that they stay the same while it is sliced."""
    sample = values[:: len(values) // _SAMPLES + 1]
    sample = sample[~np.isnan(sample)] if (~np.isnan(sample)).any() else values[~np.isnan(values)]
    limits = _limits(sample.astype(np.float64) / unit_size, in_decades)
    inner = (f"{low:g} to {high:g}" for low, high in pairwise(limits))
    labels = [f"under {limits[0]:g}", *inner, f"{limits[-1]:g} or more", "No data"]
    own = values[numbers]
    classes = (limits * unit_size).astype(np.float32).searchsorted(own, "right") + np.isnan(own)
    return Shades(labels, [*ramp(_RAMP, len(limits) + 1), _MISSING], classes)


def _limits(sample: Floats, in_decades: bool) -> Floats:
    if not len(sample):
        return np.zeros(1)
    in_decades = in_decades and sample.min() > 0
    low, high = np.quantile(np.log10(sample) if in_decades else sample, [0.01, 0.99])
    if high - low < 1e-6 * (abs(low) + 1e-9) + 1e-30:
        return np.array([float(f"{sample[0]:.3g}")])
    step = round_step((high - low) / _CLASSES)
    limits = multiples(step, low + step / 100, high - step / 100)
    return np.array([float(f"{10**each:.2g}") for each in limits]) if in_decades else limits
