"""A voxel model: regular grids that share out the ground, and arrays with a value per voxel."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from geomodel.boreholes.records import Unit
from geomodel.core.arrays import Floats, Ints, Mask
from geomodel.core.errors import InvalidOption, UnusableData
from geomodel.core.report import Problem, some_of

Values = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells from the lowest corner `origin`. Those that `is_filled` marks are voxels.

    They are numbered from `start`: upward, then northward, then eastward.
    """

    origin: Floats
    cell: Floats
    is_filled: Mask
    start: int

    @cached_property
    def own(self) -> slice:
        return slice(self.start, self.start + int(np.count_nonzero(self.is_filled)))

    @cached_property
    def numbers(self) -> NDArray[np.int32]:
        """That of each filled cell."""
        counts = self.is_filled.cumsum(dtype=np.int32).reshape(self.is_filled.shape)
        return np.asarray(counts + np.int32(self.start - 1))

    def marked(self, of_voxels: Mask) -> Mask:
        """Return its cells that are among some of a whole model's voxels."""
        cells = np.zeros_like(self.is_filled)
        cells[self.is_filled] = of_voxels[self.own]
        return cells

    def middles(self, axis: int) -> Floats:
        steps = np.arange(self.is_filled.shape[axis]) + 0.5
        return np.asarray(self.origin[axis] + self.cell[axis] * steps)

    def columns(self) -> Floats:
        return np.stack(np.meshgrid(*map(self.middles, (0, 1)), indexing="ij"), 2).reshape(-1, 2)


@dataclass(frozen=True, slots=True)
class Field:
    """A property that voxels have. `tests` is how many results it is interpolated from."""

    name: str
    label: str
    unit: str
    tests: int
    is_logarithmic: bool = False


@dataclass(frozen=True, eq=False)
class VoxelModel:
    """Make one with `voxelise`. Each array has a value for each voxel, and NaN where none is known.

    `inclusions` has the name and the colour of each that was marked. `grids`, `ground` and
    `arrays` are internal: the first grid is the coarsest, and `ground` has its columns' levels.
    """

    crs: str
    legend: tuple[Unit, ...]
    inclusions: tuple[Unit, ...]
    fields: tuple[Field, ...]
    grids: tuple[Grid, ...]
    ground: Floats
    arrays: Mapping[str, NDArray[Any]]
    problems: tuple[Problem, ...] = ()

    def __len__(self) -> int:
        return len(self.units)

    @property
    def units(self) -> NDArray[np.int16]:
        """Each voxel's place in `legend`."""
        return self.arrays["unit"]

    @property
    def marks(self) -> NDArray[np.int16]:
        """Each voxel's place in `inclusions`, or -1."""
        return self.arrays["inclusion"]

    @property
    def probabilities(self) -> Values:
        return self.arrays["probability"]

    @property
    def depths(self) -> Values:
        return self.arrays["depth"]

    def values(self, name: str) -> Values:
        return self.arrays[f"value-{self.fields.index(self.field(name))}"]

    def deviations(self, name: str) -> Values:
        """The standard deviation of what a test there would give."""
        return self.arrays[f"deviation-{self.fields.index(self.field(name))}"]

    def field(self, name: str) -> Field:
        for each in self.fields:
            if name in (each.name, each.label):
                return each
        names = some_of([each.name for each in self.fields], 30) or "none"
        raise InvalidOption(f"The voxels have no property '{name}'. They have {names}.")

    def volumes(self) -> dict[str, float]:
        """Return each unit's volume in m³."""
        totals = self.volumes_by(self.units, len(self.legend))
        return {unit.code: volume for unit, volume in zip(self.legend, totals, strict=True)}

    def volumes_by(self, classes: NDArray[Any], count: int) -> list[float]:
        each = (np.bincount(classes[g.own], minlength=count) * g.cell.prod() for g in self.grids)
        return [*sum(each, np.zeros(count)).tolist()]

    def only(self, is_kept: Mask) -> "VoxelModel":
        """Return the voxels that are marked, numbered anew."""
        if not is_kept.any():
            raise UnusableData("No voxel lies there. Check the place, or give smaller cells.")
        grids: list[Grid] = []
        for grid in self.grids:
            start = grids[-1].own.stop if grids else 0
            grids.append(replace(grid, is_filled=grid.marked(is_kept), start=start))
        arrays = {name: values[is_kept] for name, values in self.arrays.items()}
        return replace(self, grids=tuple(grids), arrays=arrays)

    def boxes(self) -> Iterator[tuple[slice, Floats, Floats]]:
        """Yield runs of voxels, with their middles and the size that they have."""
        for grid in self.grids:
            start, shape = grid.start, grid.is_filled.shape
            for west in range(0, shape[0], step := 1_000_000 // (shape[1] * shape[2]) + 1):
                cells = np.argwhere(grid.is_filled[west : west + step])
                rows = slice(start, start := start + len(cells))
                yield (
                    rows,
                    grid.origin + grid.cell * np.add(cells, [west + 0.5, 0.5, 0.5]),
                    grid.cell,
                )

    def box_of(self, number: int) -> tuple[Floats, Floats]:
        """Return a voxel's middle and its size."""
        for grid in (grid for grid in self.grids if grid.start <= number < grid.own.stop):
            place = grid.numbers.ravel().searchsorted(np.int32(number))
            cell = np.array(np.unravel_index(place, grid.is_filled.shape))
            return grid.origin + grid.cell * (cell + 0.5), grid.cell
        raise InvalidOption(f"There is no voxel {number}. They are numbered 0 to {len(self) - 1}.")

    def locate(self, points: ArrayLike) -> Ints:
        """Return the number of the voxel at rows of x, y and level, or -1."""
        places = np.asarray(points, dtype=np.float64).reshape(-1, 3)
        order = np.argsort(places[:, 0], kind="stable")
        eastings, found = places[order, 0], np.full(len(places), -1)
        for grid in self.grids:
            ends = grid.origin[0] + grid.cell[0] * np.array([0, len(grid.is_filled)])
            rows = order[slice(*eastings.searchsorted(ends))]
            steps = np.floor((places[rows] - grid.origin) / grid.cell)
            is_within = ((steps >= 0) & (steps < grid.is_filled.shape)).all(axis=1)
            rows, cells = rows[is_within], tuple(steps[is_within].astype(np.int64).T)
            found[rows] = np.where(grid.is_filled[cells], grid.numbers[cells], found[rows])
        return found
