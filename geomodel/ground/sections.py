"""A vertical section along a line. Its shapes are in chainage and level."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike

from geomodel.boreholes.paths import offsets_along
from geomodel.boreholes.records import Borehole, plan_positions
from geomodel.core.arrays import Floats, Ints
from geomodel.core.errors import InvalidOption
from geomodel.core.scene import Scene
from geomodel.ground.base import Ground
from geomodel.ground.cuts import cut_scene, cut_triangles
from geomodel.ground.model import GroundModel
from geomodel.ground.plan import Located, Plan
from geomodel.ground.surfaces import water_depth

_Shapes = tuple[dict[str, shapely.Geometry], dict[str, shapely.Geometry], shapely.Geometry]

_REACH_PER_LENGTH = 0.05
_LEAST_REACH = 5.0
_LONGEST = 500_000
_NOTHING = 1e-7


@dataclass(frozen=True, slots=True, eq=False)
class Projected:
    """A hole as the section shows it. Its `offset_m` is to the right of the line, if positive.

    `runs` has each interval's unit with its two ends.
    """

    id: str
    offset_m: float
    collar: Floats
    runs: tuple[tuple[str | None, Floats], ...]
    water: Floats | None


@dataclass(frozen=True, slots=True, eq=False)
class Section:
    """`faces` has each unit's polygons, and `bands` the 90% interval of its tops."""

    model: Ground
    line: shapely.LineString
    faces: Mapping[str, shapely.Geometry]
    bands: Mapping[str, shapely.Geometry]
    water: shapely.Geometry
    holes: tuple[Projected, ...]
    within_m: float
    structures: tuple[tuple[str, shapely.Geometry], ...]

    @property
    def start(self) -> float:
        """The chainage that is shown for the line's start."""
        return 0.0

    @property
    def bends(self) -> Floats:
        """The chainage of each point of the line."""
        return _chainages(shapely.get_coordinates(self.line))

    @property
    def levels(self) -> tuple[float, float]:
        """The lowest and the highest that a drawing needs. It stops well under the last contact."""
        drawn = [*self.faces.values(), self.water, *(cut for _, cut in self.structures)]
        levels = shapely.get_coordinates(drawn)[:, 1]
        ends = [ends[:, 1] for hole in self.holes for _, ends in hole.runs]
        known = np.concatenate([levels[levels > self.model.base_level + 1e-3], *ends])
        low, high = known.min(), known.max()
        return max(levels.min(), low - 0.1 * (high - low) - 1), high


def above(shape: shapely.Geometry, level: float) -> shapely.MultiPolygon:
    """Return the areas of a section's shape that are over the foot of its drawing."""
    parts = shapely.get_parts(shapely.make_valid(shape) & shapely.box(-1, level, _LONGEST, 1e5))
    return shapely.MultiPolygon([*parts[shapely.area(parts) > 0]])


def cut_section(
    model: Ground,
    line: ArrayLike,
    *,
    within: float | None = None,
    structures: Sequence[Scene] = (),
) -> Section:
    """Cut a model along rows of x and y, with the holes `within` so many metres of that line."""
    path = _checked(line)
    faces, bands, water = (
        _of_block(model, path) if isinstance(model, GroundModel) else _of_solids(model, path)
    )
    if not (faces := {unit: face for unit, face in faces.items() if not face.is_empty}):
        raise InvalidOption("The line does not cross the ground model. Draw it over the model.")
    reach = max(_LEAST_REACH, _REACH_PER_LENGTH * path.length) if within is None else within
    cuts = ((scene.name, cut_scene(scene, path, model.crs)) for scene in structures)
    holes = _holes_near(model.evidence.holes, path, reach)
    built = tuple((name, cut) for name, cut in cuts if not cut.is_empty)
    return Section(model, path, faces, bands, water, holes, reach, built)


def _of_solids(model: Ground, path: shapely.LineString) -> _Shapes:
    pieces: dict[str, list[shapely.Geometry]] = {unit: [] for unit in model.units}
    for mass, mesh in model.solids:
        cuts = cut_triangles(mesh.vertices[mesh.faces], path)
        pieces[mass.unit] += (shapely.make_valid(cut).buffer(0) for cut in cuts if cut.area)
    faces = {unit: shapely.union_all(each) for unit, each in pieces.items()}
    return faces, {}, shapely.MultiLineString()


def _of_block(model: GroundModel, path: shapely.LineString) -> _Shapes:
    chainages, at, joins = _spans(model.block.plan, path)
    if not len(chainages):
        return {}, {}, shapely.MultiLineString()
    block, margins, water = model.block, model.evidence.margins, model.evidence.water
    pieces: dict[int, shapely.Geometry] = {}
    bands: dict[str, list[shapely.Geometry]] = {}
    ground = at.values(block.levels[0])
    for each in block.crossed(at):
        body, spans = block.bodies[each.body], (chainages[each.points], joins[each.points])
        pieces[each.body] = _between(*spans, each.tops, each.bases)
        if body.host is not None:
            pieces[body.host] -= pieces[each.body]
        elif each.body and margins is not None:
            is_buried = (each.tops > each.bases + _NOTHING) & (each.tops < ground - _NOTHING)
            half = at.values(margins[each.body - 1]) * is_buried.reshape(-1, 2).any(1).repeat(2)
            limits = ((each.tops + way * half).clip(model.base_level, ground) for way in (1, -1))
            bands.setdefault(body.unit, []).append(_between(*spans, *limits))
    faces = {
        unit: shapely.union_all([p for n, p in pieces.items() if block.bodies[n].unit == unit])
        for unit in model.units
    }
    wet = [] if water is None else [np.column_stack([chainages, at.values(water)])]
    return (
        faces,
        {unit: shapely.union_all(each) for unit, each in bands.items()},
        shapely.MultiLineString([table[run] for table in wet for run in _runs(joins)]),
    )


def _checked(line: ArrayLike) -> shapely.LineString:
    points = np.asarray(line, dtype=np.float64).reshape(-1, 2)
    if (
        len(points) < 2
        or not np.isfinite(points).all()
        or not 0.1 < _chainages(points)[-1] < _LONGEST
    ):
        raise InvalidOption("A section needs a line of two points or more, 0.1 m to 500 km long.")
    return shapely.remove_repeated_points(shapely.LineString(points), 1e-3)


def _chainages(points: Floats) -> Floats:
    return np.cumsum([0, *np.linalg.norm(np.diff(points, axis=0), axis=1)])


def _spans(plan: Plan, path: shapely.LineString) -> tuple[Floats, Located, Ints]:
    """Return both ends of each stretch that lies in one triangle, and the numbers of those ends."""
    points = shapely.get_coordinates(path)
    bends, found = _chainages(points), []
    for start, leg in zip(bends, shapely.linestrings([*pairwise(points)]), strict=False):
        crossed = plan.polygons.geometries[plan.polygons.query(leg, predicate="intersects")]
        ends = shapely.points(shapely.get_coordinates(shapely.intersection(crossed, leg)))
        found.append(start + shapely.line_locate_point(leg, ends))
    stops = np.unique(np.concatenate(found).round(4))
    numbers = np.arange(len(stops)).repeat(2)[1:-1]
    places, halfway = (
        np.column_stack([np.interp(along, bends, axis) for axis in points.T])
        for along in (stops[numbers], (stops[1:] + stops[:-1]) / 2)
    )
    middles = plan.locate(halfway)
    kept = middles.is_inside.repeat(2)
    at = plan.within(middles.triangles.repeat(2)[kept], places[kept], kept[kept])
    return stops[numbers][kept], at, numbers[kept]


def _runs(joins: Ints, breaks: Ints | None = None) -> list[Ints]:
    """Return the rows of each unbroken line of spans, with each shared end only once."""
    gaps = np.flatnonzero(joins[2::2] != joins[1:-1:2]) + 1
    spans = np.split(
        np.arange(0, len(joins), 2), gaps if breaks is None else np.union1d(gaps, breaks)
    )
    return [np.append(run, run[-1] + 1) for run in spans if len(run)]


def _between(chainages: Floats, joins: Ints, tops: Floats, bases: Floats) -> shapely.Geometry:
    is_thin = tops - bases < 1e-4
    kept = ~is_thin.reshape(-1, 2).all(axis=1).repeat(2)
    upper, lower = (
        np.column_stack([chainages, z])[kept] for z in (tops, np.where(is_thin, tops, bases))
    )
    runs = _runs(joins[kept], np.flatnonzero(is_thin[kept][::2]))
    return shapely.MultiPolygon([shapely.Polygon([*upper[r], *lower[r[::-1]]]) for r in runs])


def _holes_near(
    holes: Sequence[Borehole], path: shapely.LineString, reach: float
) -> tuple[Projected, ...]:
    distances = shapely.distance(path, shapely.points(plan_positions(holes)))
    near = (holes[row] for row in np.flatnonzero(distances <= reach))
    return tuple(sorted(_projected(near, path), key=lambda each: each.collar[0]))


def _projected(holes: Iterator[Borehole], path: shapely.LineString) -> Iterator[Projected]:
    for hole in holes:
        collar = shapely.Point(hole.x, hole.y)
        chainage = path.project(collar)
        steps = np.clip([chainage - 0.01, chainage, chainage + 0.01], 0, path.length)
        before, foot, after = shapely.get_coordinates(shapely.line_interpolate_point(path, steps))
        along = (after - before) / np.linalg.norm(after - before)
        side = (shapely.get_coordinates(collar)[0] - foot) @ [along[1], -along[0]]
        wet = water_depth(hole)
        depths = [0, wet or 0, *(end for each in hole.intervals for end in (each.top, each.base))]
        offsets = offsets_along(hole, depths)
        ends = np.column_stack([offsets[:, :2] @ along, offsets[:, 2]])
        ends += [chainage, hole.ground_level]
        runs = zip((each.unit for each in hole.intervals), ends[2:].reshape(-1, 2, 2), strict=True)
        offset = float(np.copysign(path.distance(collar), side))
        yield Projected(hole.id, offset, ends[0], tuple(runs), None if wet is None else ends[1])
