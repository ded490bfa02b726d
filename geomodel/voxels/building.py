"""From closed solids to voxels: section 5 of Khan et al. (2023)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from geomodel.boreholes.quantities import QUANTITIES, label_of
from geomodel.boreholes.records import Unit
from geomodel.core.arrays import Floats, Ints
from geomodel.core.errors import InvalidOption, LimitExceeded, UnusableData
from geomodel.core.mesh import Mesh
from geomodel.core.progress import Progress, silent
from geomodel.core.rays import Rays
from geomodel.core.report import Report, some_of
from geomodel.corridors.shapes import Corridor
from geomodel.ground.base import Ground
from geomodel.tables.headers import Heading
from geomodel.voxels.lattice import Wish, check_size, grids_over, painted, usual_cell
from geomodel.voxels.model import Field, Grid, VoxelModel
from geomodel.voxels.properties import Known, interpolated, known_properties
from geomodel.voxels.regions import Cell, Inclusion, Refinement, sides_of

MOST_VALUES = 100_000_000
"""Voxels times properties."""

_CELLS_AT_ONCE = 1_000_000
_CELLS_ACROSS_INCLUSION, _CELLS_ACROSS_CORRIDOR = 8, 5
_FINEST_SHARE = 1 / 16
_COLOURS = {"boulder": "#5d6470", "void": "#1b2127", "contamination": "#d1307a"}


def voxelise(
    ground: Ground,
    *,
    cell: Cell | None = None,
    only: str | None = None,
    cells: Mapping[str, Cell] | None = None,
    refinements: Sequence[Refinement] = (),
    inclusions: Sequence[Inclusion] = (),
    corridors: Sequence[Corridor] = (),
    properties: Sequence[str] | None = None,
    anisotropy: float | None = None,
    reach: float | None = None,
    progress: Progress = silent,
) -> VoxelModel:
    """Give each cell the unit at its middle, that unit's probability, and its properties there.

    `only` names a unit or a mass to take alone, and `cells` those that get cells of another size.
    Cells are also divided in refinements, inclusions and corridors. `properties` are by default all
    that were tested. `anisotropy` is how many times further they carry sideways than down, and is
    fitted if left out. They are missing further than `reach` from any test.
    """
    if not (
        1 <= (1 if anisotropy is None else anisotropy) <= 1000 and (reach is None or reach > 0)
    ):
        raise InvalidOption("Give an anisotropy of 1 to 1,000, and a reach above 0.")
    report, taken = Report(), _solids_named(ground, only)
    bounds, coarse, wishes = layout_of(ground, cell, only, cells or {})
    wishes += [
        Wish(f"Refinement {number}", [each.shape.mesh], _sides(each.cell))
        for number, each in enumerate(refinements, start=1)
    ]
    marked = [each.shape.mesh for each in inclusions]
    for each, mesh in zip(inclusions, marked, strict=True):
        wishes.append(
            _modest(
                each.name, mesh, np.ptp(mesh.vertices, axis=0) / _CELLS_ACROSS_INCLUSION, coarse
            )
        )
    for way in corridors:
        sides = np.full(3, way.profile.width / _CELLS_ACROSS_CORRIDOR)
        wishes.append(_modest(way.alignment.name, way.mesh(bounds[1, 2]), sides, coarse))

    progress(0.05, "Classifying voxels")
    voxels = _classified(ground, grids_over(bounds, coarse, wishes), taken, marked)
    if not len(voxels):
        raise UnusableData("No cell has its middle in the ground. Give smaller cells.")
    known = _chosen(known_properties(ground), properties, len(voxels), report)
    arrays = dict(voxels.arrays)
    for number, tested in enumerate(known):
        progress(0.3 + 0.7 * number / len(known), f"Interpolating {tested.field.label}")
        found = interpolated(voxels, tested, anisotropy, reach)
        arrays[f"value-{number}"], arrays[f"deviation-{number}"] = found
    voxels = replace(voxels, fields=tuple(each.field for each in known), arrays=arrays)
    for number, each in enumerate(inclusions):
        voxels = _marked(voxels, number, each, report)
    _report_lost(voxels, {ground.solids[number][0].unit for number in taken}, report)
    return replace(voxels, problems=tuple(report.problems))


def layout_of(
    ground: Ground, cell: Cell | None, only: str | None, cells: Mapping[str, Cell]
) -> tuple[Floats, Floats, list[Wish]]:
    """Return the box to fill, the largest cell, and who wants smaller. Too many are refused."""
    taken = _solids_named(ground, only)
    corners = np.vstack([ground.solids[number][1].bounds for number in taken])
    bounds = np.array([corners.min(axis=0), corners.max(axis=0)])
    coarse, wishes = _wishes(
        ground, usual_cell(bounds) if cell is None else _sides(cell), taken, cells
    )
    check_size(bounds, coarse, wishes)
    return bounds, coarse, wishes


def _sides(cell: Cell) -> Floats:
    return np.array(sides_of(cell))[[0, 0, 1]]


def _solids_named(ground: Ground, name: str | None) -> list[int]:
    """A unit's name stands for all its masses."""
    masses = [mass for mass, _ in ground.solids]
    found = [n for n, mass in enumerate(masses) if name in (None, mass.unit, mass.name, mass.id)]
    if not found:
        units = some_of([each.name for each in ground.strata], 20)
        raise InvalidOption(f"The model has no unit or mass '{name}'. Its units are {units}.")
    return found


def _wishes(
    ground: Ground, usual: Floats, taken: list[int], cells: Mapping[str, Cell]
) -> tuple[Floats, list[Wish]]:
    """Return the largest cell that any solid is to have, and what the others want."""
    names: dict[int, str | None] = dict.fromkeys(taken)
    for name in sorted(cells, key=lambda name: name not in ground.units):
        names |= {number: name for number in _solids_named(ground, name) if number in names}
    wishes = [
        Wish(
            name or "The other units",
            [ground.solids[number][1] for number in taken if names[number] == name],
            usual if name is None else _sides(cells[name]),
        )
        for name in dict.fromkeys(names.values())
    ]
    coarse = np.max([wish.cell for wish in wishes], axis=0)
    return coarse, [wish for wish in wishes if (wish.cell < coarse).any()]


def _modest(name: str, mesh: Mesh, sides: Floats, coarse: Floats) -> Wish:
    sides = np.array([sides[:2].min(), sides[:2].min(), sides[2]])
    return Wish(name, [mesh], np.maximum(sides, coarse * _FINEST_SHARE), is_firm=False)


def _classified(
    ground: Ground, grids: list[Grid], taken: list[int], marked: Sequence[Mesh]
) -> VoxelModel:
    labels = np.where(np.isin(np.arange(len(ground.solids)), taken), ground.solid_units, -1)
    marks = Rays(marked) if marked else None
    kept, parts, surface = list[Grid](), list[dict[str, NDArray[Any]]](), list[Floats]()
    for grid in grids:
        columns, levels = grid.columns(), grid.middles(2)
        is_filled = grid.is_filled.reshape(len(columns), -1).copy()
        wanted = np.flatnonzero(is_filled.any(axis=1) | (not kept))
        for rows in np.array_split(wanted, len(wanted) * len(levels) // _CELLS_AT_ONCE + 1):
            is_filled[rows], top, arrays = _columns(
                ground, (labels, marks), columns[rows], levels, is_filled[rows]
            )
            parts.append(arrays)
            surface += [] if kept else [top]
        start = kept[-1].own.stop if kept else 0
        if is_filled.any() or not kept:
            kept.append(
                replace(grid, is_filled=is_filled.reshape(grid.is_filled.shape), start=start)
            )
    arrays = {name: np.concatenate([part.pop(name) for part in parts]) for name in [*parts[0]]}
    tops = np.concatenate(surface).reshape(grids[0].is_filled.shape[:2])
    return VoxelModel(ground.crs, ground.legend, (), (), tuple(kept), tops, arrays)


def _columns(
    ground: Ground,
    painters: tuple[Ints, Rays | None],
    spots: Floats,
    levels: Floats,
    is_wanted: NDArray[np.bool_],
) -> tuple[NDArray[np.bool_], Floats, dict[str, NDArray[Any]]]:
    (labels, marks), spans = painters, ground.rays.spans(spots)
    units, top = painted(spans, labels, levels, len(spots)), spans.highest(len(spots))
    is_filled = is_wanted & (units >= 0)
    inclusions = np.full_like(units, -1)
    if marks:
        within = marks.spans(spots)
        inclusions = painted(
            within, np.arange(within.solids.max(initial=0) + 1), levels, len(spots)
        )
    used = is_filled.any(axis=1)
    chances = ground.chances(spots[used], levels, units[used].clip(0).astype(np.int64))
    arrays: dict[str, NDArray[Any]] = {
        "unit": units[is_filled],
        "inclusion": inclusions[is_filled],
        "probability": chances[is_filled[used]].astype(np.float32),
        "depth": (top[:, None] - levels)[is_filled].astype(np.float32),
    }
    return is_filled, top, arrays


def _chosen(
    known: list[Known], names: Sequence[str] | None, count: int, report: Report
) -> list[Known]:
    most = MOST_VALUES // count
    if names is None:
        if left := [each.field.label for each in known[most:]]:
            report.warn(
                "voxels", f"So many voxels take {most} properties, and not {some_of(left)}."
            )
        return known[:most]
    by_name = {name: each for each in known for name in (each.field.label, each.field.name)}
    if unknown := [name for name in names if name not in by_name]:
        tested = some_of([each.field.name for each in known], 30) or "none"
        raise InvalidOption(f"No hole has a test of '{unknown[0]}'. They have {tested}.")
    if len(names) > most:
        raise LimitExceeded(
            f"So many voxels take {most} properties. Name fewer, or enlarge the cells."
        )
    return [*dict.fromkeys(by_name[name] for name in names)]


def _marked(voxels: VoxelModel, number: int, inclusion: Inclusion, report: Report) -> VoxelModel:
    rows, arrays = np.flatnonzero(voxels.marks == number), dict(voxels.arrays)
    own, legend, fields = (
        Unit(inclusion.name, colour=_COLOURS[inclusion.kind]),
        voxels.legend,
        voxels.fields,
    )
    if not len(rows):
        report.warn(inclusion.name, "It holds no voxel. Check its place, or give smaller cells.")
    if inclusion.kind != "contamination":
        legend += () if any(unit.code == own.code for unit in legend) else (own,)
        arrays["unit"][rows] = [unit.code for unit in legend].index(own.code)
        arrays["probability"][rows] = 1
        for name in (name for name in arrays if name.startswith(("value", "deviation"))):
            arrays[name][rows] = np.nan
    for name, value in inclusion.properties.items():
        field = _field_named(name, fields)
        if field not in fields:
            fields += (field,)
        for kind, stated in (("value", value), ("deviation", 0)):
            missing = np.full(len(voxels), np.nan, dtype=np.float32)
            arrays.setdefault(f"{kind}-{fields.index(field)}", missing)[rows] = stated
    return replace(
        voxels, legend=legend, inclusions=(*voxels.inclusions, own), fields=fields, arrays=arrays
    )


def check_inclusion(inclusion: Inclusion) -> None:
    for name in inclusion.properties:
        _field_named(name, ())


def _field_named(name: str, fields: Sequence[Field]) -> Field:
    """A new one may state its unit, as in "Lead (mg/kg)"."""
    heading = Heading.parse(name)
    usual = (Field(key, each.label, each.unit, 0) for key, each in QUANTITIES.items())
    for each in (*fields, *usual):
        is_named = heading.name.casefold() in (each.name.casefold(), each.label.casefold())
        if name == each.name or (is_named and heading.unit in ("", each.unit)):
            return each
        if is_named:
            raise InvalidOption(
                f"{each.label} is in '{each.unit}'. Give it in that, and not in '{heading.unit}'."
            )
    return Field(heading.name, label_of(heading.name), heading.unit, 0)


def _report_lost(voxels: VoxelModel, units: set[str], report: Report) -> None:
    if lost := [unit for unit, volume in voxels.volumes().items() if unit in units and not volume]:
        report.warn("voxels", f"No cell's middle is in {some_of(lost)}. Give it smaller cells.")
