"""Meshes a pit: a graded plan, carried down through the strata and split into tetrahedra."""

from dataclasses import replace

import numpy as np
import shapely

from geomodel.core.arrays import Floats, Ints
from geomodel.core.errors import InvalidOption, LimitExceeded
from geomodel.core.progress import Progress, silent
from geomodel.core.report import Report
from geomodel.core.volume_mesh import (
    Cells,
    with_middle_nodes,
)
from geomodel.excavation.mesh.checks import measure, report_supports
from geomodel.excavation.mesh.columns import Columns, sweep
from geomodel.excavation.mesh.contacts import onto_planes
from geomodel.excavation.mesh.fitting import fitted_plan
from geomodel.excavation.mesh.grading import Grading, Paving
from geomodel.excavation.mesh.model import PitMesh
from geomodel.excavation.mesh.strata import Strata, bed_at, unit_in
from geomodel.excavation.mesh.supports import Supports, heads_of, levels_of
from geomodel.excavation.pit import Pit
from geomodel.excavation.sides import Sides
from geomodel.excavation.siting import on_map
from geomodel.ground.plan import Plan, edges_of, rim_of

MOST_ELEMENTS = 4_000_000

# A contact this share of an element from a floor is moved onto it.
_NEAR = 0.04
# Far from the pit, a thin stratum asks for more nodes, to keep its elements from being flat.
_FAR_NODES, _FAR_SIZES, _FLATTEST = (12_000, 1500), np.array([2.5, 4]), 25


def mesh_pit(
    pit: Pit,
    *,
    size: float | None = None,
    order: int = 1,
    margin: float | None = None,
    progress: Progress = silent,
) -> PitMesh:
    """Mesh a pit that has ground. `size` is that of the elements in it, in metres.

    `order` 2 gives ten-node tetrahedra. The mesh fills the whole model, or only `margin` metres
    around the pit.
    """
    if pit.ground is None:
        raise InvalidOption("A mesh needs a ground model. Name one with --ground.")
    if order not in (1, 2) or not all(n is None or 0.1 <= n <= 1e4 for n in (size, margin)):
        raise InvalidOption(
            "Give 1 or 2 as the order, and 0.1 m or more as the size and the margin."
        )
    own, strata, report = pit.excavation, Strata(pit.ground, pit.placement), Report([*pit.problems])
    sides, outline = Sides(own.outline), shapely.Polygon(own.outline)
    extent, size = _extent(pit, strata, margin), size or max(2.0, round(outline.area**0.5 / 25, 1))
    thinnest = min(stratum.mean_thickness_m for stratum in pit.ground.strata)
    finest, coarsest = np.maximum(np.sqrt(extent.area / np.array(_FAR_NODES)), size * _FAR_SIZES)
    largest = float(np.clip(_FLATTEST * thinnest, finest, coarsest))
    grading = Grading(outline, -own.wall.toe_depth, size, largest)
    _refuse_too_many(6 * outline.area * own.wall.toe_depth / size**3)

    progress(0, "Triangulating the plan")
    volumes = pit.ground.volumes(on_map(pit.placement, extent))
    paving = Paving(extent, sides, heads_of(pit.members, sides), grading)
    plan, contacts = fitted_plan(paving, strata, np.array([*volumes.values()]), size / 2)
    is_dug = shapely.contains_xy(outline, *plan.points[plan.triangles].mean(axis=1).T)
    rim = rim_of(plan.triangles[is_dug])

    progress(0.4, "Filling the strata")
    contacts, nodes = _columns(
        pit, strata, (plan, contacts), (plan.triangles[is_dug], rim), grading
    )
    beds = bed_at(contacts, nodes.columns, nodes.middles)
    ranks = np.lexsort((-nodes.middles, beds)).argsort()
    corners, triangles, stepped = sweep(nodes, ranks, plan.triangles)
    steps, middles = corners[:, 3] - 1, nodes.levels[corners].mean(axis=1)
    if strata.is_layered:
        inner = unit_in(strata.bodies(plan.points), nodes.columns, nodes.middles)
        units = np.where(inner < 0, strata.beds[beds], inner)[steps]
    else:
        around = plan.points[plan.triangles]
        centres = ((around + around.sum(axis=1, keepdims=True)) / 4).reshape(-1, 2)
        units = unit_in(strata.bodies(centres), 3 * triangles + stepped, middles, size)
    stages = 1 + np.searchsorted(own.floors, -middles)
    stages *= is_dug[triangles] & (stages <= len(own.floors))
    is_soil = (beds[steps] >= 0) & (units >= 0)
    # The plan's triangles run anticlockwise, and each step goes down from one.
    solid = Cells("solid", corners[is_soil][:, [0, 2, 1, 3]], units[is_soil], stages[is_soil])

    progress(0.7, "Adding the supports")
    faces = sweep(nodes, ranks, rim)[0]
    depths = -nodes.levels[faces].mean(axis=1)
    supports = Supports(pit, plan, nodes, rim, size, len(volumes))
    cells = {"solid": solid} | supports.add(faces[(depths > 0) & (depths < own.wall.toe_depth)])
    points, cells = _compacted(np.vstack(supports.points), cells)
    report_supports(pit, extent, report)
    quality, measured = measure(points, cells["solid"], volumes, report)
    if order == 2:
        points, cells = with_middle_nodes(points, cells)
    return PitMesh(
        own.name,
        pit.placement.to_map(points),
        cells,
        (*strata.parts(), *supports.parts),
        tuple(volumes),
        _boundaries(points, cells["solid"], extent),
        quality,
        measured,
        pit.placement.origin,
        tuple(report.problems),
    )


def _refuse_too_many(count: float) -> None:
    if count > MOST_ELEMENTS:
        raise LimitExceeded(
            f"The mesh would have over {MOST_ELEMENTS:,} elements. Give a larger size, or a margin."
        )


def _extent(pit: Pit, strata: Strata, margin: float | None) -> shapely.Geometry:
    extent = shapely.transform(
        strata.ground.outline(),
        lambda xy: pit.placement.from_map(np.column_stack([xy, np.zeros(len(xy))]))[:, :2],
    )
    if margin is not None:
        box = shapely.Polygon(pit.excavation.outline).envelope
        extent &= box.buffer(margin, join_style="mitre")
    return shapely.union_all([part for part in shapely.get_parts(extent) if part.area]).simplify(
        0.01
    )


def _columns(
    pit: Pit, strata: Strata, ground: tuple[Plan, Floats], dug: tuple[Ints, Ints], grading: Grading
) -> tuple[Floats, Columns]:
    """Return the contacts as they have been moved, and the nodes under each of the plan's."""
    (plan, contacts), (triangles, rim), near = ground, dug, _NEAR * grading.size
    floors, planes = -np.array(pit.excavation.floors), [-d for d in pit.excavation.floors]
    for level in (grading.toe, 0.0, *levels_of(pit.members)):
        if level > contacts[-1, 0] + near and np.abs(np.subtract(planes, level)).min() > near:
            planes.append(level)
    edges = np.vstack([edges_of(triangles), rim])
    applies = np.repeat([len(floors), len(planes)], [3 * len(triangles), len(rim)])
    contacts = onto_planes(contacts, np.array(planes), edges, applies, near)

    nodes = Columns.of(np.tile(np.arange(len(plan.points)), len(contacts)), contacts.ravel())
    inside = np.unique(triangles)
    floor, column = np.nonzero(floors[:, None] < contacts[0, inside])
    nodes = nodes.joined(inside[column], floors[floor])
    nodes = nodes.joined(np.tile(rim[:, 0], len(planes)), np.repeat(planes, len(rim)))
    spans, widths = strata.bodies(plan.points), np.sqrt(plan.node_areas)
    for ends in (spans.tops, spans.bases) if strata.is_layered else ():
        is_apart = np.abs(nodes.levels[nodes.nearest(spans.points, ends)] - ends) > near / 4
        nodes = nodes.joined(spans.points[is_apart], ends[is_apart])

    steps, columns = nodes.steps, nodes.columns[nodes.steps]
    sizes = grading.at(grading.distances(plan.points)[columns], nodes.middles[steps])
    # Where the plan was refined, or only the centres tell the units, steps are shorter.
    sizes = np.minimum(sizes, 3 * widths[columns]) / (1 if strata.is_layered else 2)
    counts = np.ceil((nodes.levels[steps] - nodes.levels[steps + 1]) / sizes - 0.2).clip(1)
    _refuse_too_many(6 * counts.sum())
    return contacts, nodes.divided(counts.astype(np.int64))


def _compacted(points: Floats, cells: dict[str, Cells]) -> tuple[Floats, dict[str, Cells]]:
    is_used = np.zeros(len(points), dtype=bool)
    for each in cells.values():
        is_used[each.nodes] = True
    numbers = is_used.cumsum() - 1
    return points[is_used], {n: replace(c, nodes=numbers[c.nodes]) for n, c in cells.items()}


def _boundaries(points: Floats, solid: Cells, extent: shapely.Geometry) -> dict[str, Ints]:
    nodes, edge = np.unique(solid.nodes), extent.boundary.buffer(1e-5, 1)
    levels = points[nodes, 2]
    return {
        "base": nodes[levels < levels.min() + 1e-6],
        "sides": nodes[shapely.contains_xy(edge, *points[nodes, :2].T)],
    }
