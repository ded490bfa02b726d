"""Lays out the cells: one coarse grid, whose cells are divided wherever finer ones are wanted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from geomodel.core.arrays import Floats, Ints, Mask, ranges
from geomodel.core.errors import InvalidOption, LimitExceeded
from geomodel.core.mesh import Mesh
from geomodel.core.rays import Rays, Spans
from geomodel.core.rounding import round_step
from geomodel.voxels.model import Grid

MOST_CELLS = 30_000_000
"""In all grids together, empty ones too."""

_MOST_ALONG = 60_000
_MOST_PARTS = 64
_USUAL_CELLS, _USUAL_LAYERS = 400_000, 70
_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
_TILE_COLUMNS = 192


@dataclass(frozen=True, slots=True, eq=False)
class Wish:
    """That cells in some solids be no larger than `cell`, which has three sides.

    One that is not `is_firm` gets what it can, and is never refused.
    """

    name: str
    meshes: Sequence[Mesh]
    cell: Floats
    is_firm: bool = True


def usual_cell(bounds: Floats) -> Floats:
    """Return flat cells of a round size, of which a few hundred thousand fill a box."""
    sides = bounds[1] - bounds[0]
    width = round_step(np.sqrt(sides[0] * sides[1] * _USUAL_LAYERS / _USUAL_CELLS), _STEPS)
    height = round_step(sides[2] / _USUAL_LAYERS, _STEPS)
    if height > width:
        width = height = round_step(np.cbrt(sides.prod() / _USUAL_CELLS), _STEPS)
    return np.array([width, width, height])


def check_size(bounds: Floats, cell: Floats, wishes: Sequence[Wish] = ()) -> None:
    """Refuse too many cells before any is made, and say which size would fit."""
    shape = _shape(bounds, cell)
    if (count := shape.prod()) > MOST_CELLS or shape.max() > _MOST_ALONG:
        fitting = cell * max(np.cbrt(count / MOST_CELLS), 1)
        while (s := _shape(bounds, _rounded(fitting))).prod() > MOST_CELLS or s.max() > _MOST_ALONG:
            fitting *= 1.05
        raise _too_many("", cell, count, _rounded(fitting))
    for wish in (wish for wish in wishes if wish.is_firm):
        if (cell / wish.cell).max() > _MOST_PARTS:
            raise InvalidOption(
                f"{wish.name}: its cells can be {_MOST_PARTS} times smaller than the largest, and "
                f"no more. Give it cells of {_words(cell / _MOST_PARTS)} or more."
            )
        box = np.clip(
            [f(np.vstack([m.bounds for m in wish.meshes]), 0) for f in (np.min, np.max)], *bounds
        )
        volume = min(sum(mesh.volume for mesh in wish.meshes), (box[1] - box[0]).prod())
        if count + (more := volume / wish.cell.prod()) > MOST_CELLS:
            fitting = wish.cell * np.cbrt(3 * more / max(MOST_CELLS - count, 1))
            raise _too_many(f"{wish.name}: ", wish.cell, more, _rounded(fitting))


def grids_over(bounds: Floats, cell: Floats, wishes: Sequence[Wish]) -> list[Grid]:
    """Return the coarse grid and then the fine ones. Each place is in a filled cell of only one."""
    check_size(bounds, cell, wishes)
    shape = _shape(bounds, cell).astype(np.int64)
    coarse = Grid(np.floor(bounds[0] / cell + 1e-6) * cell, cell, np.ones(shape, dtype=bool), 0)
    if not wishes:
        return [coarse]
    across, up = np.ones((2, *shape), dtype=np.uint8)
    for wish in wishes:
        parts = np.ceil(cell / wish.cell - 1e-6).clip(1, _MOST_PARTS).astype(np.int64)
        if parts.max() > 1:
            is_touched = _touched(coarse, Rays(wish.meshes), parts)
            for own, wanted in ((across, parts[0]), (up, parts[2])):
                own[is_touched] = np.maximum(own[is_touched], wanted)
    kinds = across * np.uint16(256) + up
    count = shape.prod() + (across * up.astype(np.uint16))[kinds > 257].sum(dtype=np.int64)
    grids = [replace(coarse, is_filled=kinds == 257)]
    for kind in np.unique(kinds[kinds > 257]).tolist() if count <= MOST_CELLS else ():
        grids += _divided(coarse, kinds == kind, np.array([kind // 256, kind // 256, kind % 256]))
    if (count := max(count, sum(grid.is_filled.size for grid in grids))) > MOST_CELLS:
        finest = min(wishes, key=lambda wish: wish.cell.prod())
        fitting = finest.cell * 1.5 * np.cbrt(count / MOST_CELLS)
        raise _too_many(f"{finest.name}: ", finest.cell, count, _rounded(fitting))
    return grids


def painted(spans: Spans, labels: Ints, levels: Floats, columns: int) -> NDArray[np.int16]:
    """Return, by column and rising level, the label of the last solid that holds it, or -1."""
    cells = np.full((columns, len(levels)), -1, dtype=np.int16)
    first, after = (levels.searchsorted(each, "right") for each in (spans.bases, spans.tops))
    which, places = ranges(*(spans.points * len(levels) + each for each in (first, after)))
    cells.ravel()[places] = labels.astype(np.int16)[spans.solids][which]
    return cells


def _shape(bounds: Floats, cell: Floats) -> Floats:
    return np.asarray(
        (np.ceil(bounds[1] / cell - 1e-6) - np.floor(bounds[0] / cell + 1e-6)).clip(1)
    )


def _tiles(coarse: Grid, parts: Ints) -> Iterator[tuple[tuple[slice, slice], Floats]]:
    size = max(_TILE_COLUMNS // int(parts[0]), 2)
    for i, j in product(*(range(0, count, size) for count in coarse.is_filled.shape[:2])):
        yield (slice(i, i + size), slice(j, j + size)), coarse.origin + coarse.cell * [i, j, 0]


def _touched(coarse: Grid, rays: Rays, parts: Ints) -> Mask:
    """Return the coarse cells in which a solid holds the middle of any of the parts."""
    is_touched, fine = np.zeros_like(coarse.is_filled), coarse.cell / parts
    for tile, origin in _tiles(coarse, parts):
        own = is_touched[tile]
        if len(rays.reach(origin, origin + coarse.cell * own.shape)):
            shape = own.shape * parts
            grid = Grid(origin, fine, np.broadcast_to(True, shape), 0)
            spans, levels = rays.spans(grid.columns()), grid.middles(2)
            first, after = (levels.searchsorted(a, "right") for a in (spans.bases, spans.tops))
            which, layers = ranges(first // parts[2], -(-after // parts[2]) * (after > first))
            i, j = np.divmod(spans.points[which], shape[1])
            own[i // parts[0], j // parts[1], layers] = True
    return is_touched


def _divided(coarse: Grid, is_chosen: Mask, parts: Ints) -> Iterator[Grid]:
    for tile, origin in _tiles(coarse, parts):
        if len(cells := np.argwhere(is_chosen[tile])):
            low, high = cells.min(axis=0), cells.max(axis=0) + 1
            is_filled = is_chosen[tile][tuple(map(slice, low, high))]
            for axis, count in enumerate(parts):
                is_filled = is_filled.repeat(count, axis)
            yield Grid(origin + coarse.cell * low, coarse.cell / parts, is_filled, 0)


def _rounded(cell: Floats) -> Floats:
    return np.array([round_step(side, _STEPS) for side in cell])


def _words(cell: Floats) -> str:
    return f"{cell[0]:.3g} m" + (f" by {cell[2]:.3g} m high" if cell[2] != cell[0] else "")


def _too_many(where: str, cell: Floats, count: float, fitting: Floats) -> LimitExceeded:
    return LimitExceeded(
        f"{where}Cells of {_words(cell)} would make {count / 1e6:,.0f} million, and a voxel model "
        f"takes {MOST_CELLS / 1e6:.0f} million. Cells of {_words(fitting)} would fit."
    )
