"""Puts a pit on the map, and checks that the ground model holds it."""

from dataclasses import replace

import numpy as np
import shapely
from shapely.ops import polylabel

from geomodel.core.crs import metres_per_unit
from geomodel.core.placement import Placement
from geomodel.core.report import Report
from geomodel.excavation.definition import Excavation, Position
from geomodel.excavation.parameters import InvalidParameter
from geomodel.ground.base import Ground

_LEVEL_ENOUGH_M = 1.0
_OWN_AXES_M = 10_000


def placement_of(position: Position | None) -> Placement:
    if position is None:
        return Placement()
    metres = metres_per_unit(position.crs) if position.crs else 1
    origin = (position.x or 0) * metres, (position.y or 0) * metres, position.level or 0.0
    return Placement(position.crs, origin, position.turn, source="map_coordinates")


def position_of(placement: Placement) -> Position:
    x, y, level = placement.origin
    metres = metres_per_unit(placement.crs) if placement.crs else 1
    numbers = {"x": x / metres, "y": y / metres, "level": level, "turn": placement.rotation_deg}
    return Position.of(
        {"crs": placement.crs} | {k: round(v, 6) for k, v in numbers.items()}, "position"
    )


def on_map(placement: Placement, shape: shapely.Geometry) -> shapely.Geometry:
    return shapely.transform(
        shape, lambda xy: placement.to_map(np.column_stack([xy, np.zeros(len(xy))]))[:, :2]
    )


def is_on_map(excavation: Excavation) -> bool:
    """Whether its outline is too far from 0, 0 to be in axes of its own."""
    return bool(np.abs(excavation.outline).max(axis=1).min() > _OWN_AXES_M)


def sited(excavation: Excavation, ground: Ground, report: Report) -> Position:
    """Return its whole position in the ground's system. One that has none goes to the centre."""
    given, shape = excavation.position or Position(), shapely.Polygon(excavation.outline)
    room, crs = ground.outline(), ground.crs or None
    is_placed = given.x is not None or (is_on_map(excavation) and room.intersects(shape))
    if is_placed:
        placement = placement_of(given.model_copy(update={"crs": given.crs or crs}))
        with np.errstate(invalid="ignore"):
            placement = placement.in_crs(crs) if crs else placement
        if not np.isfinite(placement.origin).all():
            raise InvalidParameter("position.crs", "In that system, the pit is nowhere near.")
    else:
        placement = _central(shape, room, Placement(crs, rotation_deg=given.turn))
        if is_on_map(excavation):
            report.warn("outline", "It lies outside the ground model, and was moved to its centre.")
    outline = on_map(placement_of(position := position_of(placement)), shape)
    if not room.contains(outline.buffer(excavation.wall.breadth, join_style="mitre")):
        west, south, east, north = room.bounds
        raise InvalidParameter(
            "outline" if given.x is None else "position",
            f"The pit reaches outside the ground model, which spans {west:.0f} to {east:.0f} east "
            f"and {south:.0f} to {north:.0f} north. Move it, or give the model a wider extent.",
        )
    rim = shapely.line_interpolate_point(outline.exterior, np.arange(200) / 200, normalized=True)
    levels = ground.ground_levels(shapely.get_coordinates(rim))
    top = round(float(levels.mean()), 2) if given.level is None else given.level
    if top - excavation.depth >= levels.max():
        raise InvalidParameter(
            "position.level",
            f"The pit's floor is above the ground, which is at {levels.max():.1f} m.",
        )
    for field, depth in (
        ("depth", excavation.depth),
        ("wall.toe_depth", excavation.wall.toe_depth),
    ):
        if top - depth <= ground.base_level:
            words = (
                f"It reaches level {top - depth:.1f} m, and the ground model ends at "
                f"{ground.base_level:.1f} m. Give the model a lower base."
            )
            if field == "depth":
                raise InvalidParameter(field, words)
            report.warn(field, words)
    if np.abs(levels - top).max() > _LEVEL_ENOUGH_M:
        report.warn(
            "position.level",
            f"The wall's top is at {top:.1f} m, and the ground along it lies between "
            f"{levels.min():.1f} and {levels.max():.1f} m.",
        )
    return position.model_copy(update={"level": top})


def _central(shape: shapely.Polygon, room: shapely.Geometry, turned: Placement) -> Placement:
    """The middle of the model's box, or if the pit does not fit there, of its widest part."""
    largest = max(shapely.get_parts(room), key=lambda part: part.area)
    middles = shapely.get_coordinates(
        [room.envelope.centroid, room.centroid, polylabel(largest, 1)]
    )
    offsets = middles - shapely.get_coordinates(on_map(turned, shape).envelope.centroid)
    tried = [replace(turned, origin=(x, y, 0.0)) for x, y in offsets.round(2).tolist()]
    return next((each for each in tried if room.contains(on_map(each, shape.buffer(3)))), tried[0])
