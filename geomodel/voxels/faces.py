"""The outside of a choice of voxels, which is all that has to be drawn of them."""

from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats, Ints, Mask
from geomodel.core.errors import LimitExceeded
from geomodel.core.rays import Rays
from geomodel.corridors.shapes import Corridor
from geomodel.voxels.lattice import painted
from geomodel.voxels.model import Grid, VoxelModel

MOST_FACES = 1_000_000


@dataclass(frozen=True, slots=True, eq=False)
class Faces:
    """A row for each: the number of its voxel, and then that one's grid, its cell, and its side.

    The sides 0 to 5 face west, east, south, north, down and up.
    """

    numbers: Ints
    places: Ints


def faces_of(voxels: VoxelModel, is_shown: Mask | None, box: Floats) -> Faces:
    """Take the voxels whose middles are in a box, so that its sides are solid slices."""
    numbers, places, count = [np.empty(0, np.int64)], [np.empty((0, 5), np.int64)], 0
    for index, grid in enumerate(voxels.grids):
        ends = np.array([grid.middles(a).searchsorted(box[:, a]) for a in range(3)])
        cells = grid.is_filled if is_shown is None else grid.marked(is_shown)
        cells = np.pad(cells[tuple(slice(*each) for each in ends)], 1)
        flat = cells.ravel()
        for axis, step in enumerate(cells.strides):
            before = np.flatnonzero(flat[step:] != flat[:-step])
            if (count := count + len(before)) > MOST_FACES:
                raise LimitExceeded("These voxels are too ragged to draw. Slice off some of them.")
            is_leaving = flat[before]
            padded = np.unravel_index(np.where(is_leaving, before, before + step), cells.shape)
            own = np.column_stack(padded) + ends[:, 0] - 1
            numbers.append(grid.numbers[tuple(own.T)].astype(np.int64))
            places.append(np.column_stack([np.full(len(own), index), own, 2 * axis + is_leaving]))
    return Faces(np.concatenate(numbers), np.concatenate(places))


def voxels_within(voxels: VoxelModel, corridor: Corridor) -> Mask:
    """Return those whose middles are inside a corridor."""
    coarse = voxels.grids[0]
    rays = Rays([corridor.mesh(coarse.middles(2)[-1] + coarse.cell[2])])
    return np.concatenate([_within(grid, rays) for grid in voxels.grids])


def _within(grid: Grid, rays: Rays) -> Mask:
    columns = grid.columns()
    cells = painted(rays.spans(columns), np.zeros(1, np.int64), grid.middles(2), len(columns))
    return np.asarray(cells.reshape(grid.is_filled.shape)[grid.is_filled] >= 0)
