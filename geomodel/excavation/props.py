"""What holds the wall: struts, corner braces and anchors. Props end on the waler's face."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.profiles import Tube
from geomodel.excavation.beams import along_sides
from geomodel.excavation.materials import GROUT, MATERIALS, Tendon
from geomodel.excavation.members import Body, Frame, Kind, Spot, slab, swept
from geomodel.excavation.parameters import InvalidParameter, number
from geomodel.excavation.sections import OfConcrete, OfHSection, OfTube
from geomodel.excavation.sides import bays, centred

_SHORTEST_M = 1.0
# A strut that meets a wall at less than 30° would slide along it.
_LEAST_SINE = 0.5
_WIDEST_BRACED_DEG = 135
_CURVE_STEPS = 16


class _Prop(Kind):
    ifc_class = "IfcMember"

    def body(self: Any, spot: Spot, frame: Frame) -> Body:
        axis = np.column_stack([spot.points, [-frame.depth] * 2])
        return Body(((swept(self.section, *axis), MATERIALS[self.material]),), axis, self.section)


class Strut(_Prop):
    """Struts run square to the longest side, unless `direction` gives their angle from x."""

    family = "strut"

    spacing: float = number(6.0, 1, 30, is_layout=True)
    direction: float | None = number(None, -180, 180, "°", is_layout=True)

    def spots(self, frame: Frame) -> Iterator[Spot]:
        reach = frame.sides.corners @ self._axes(frame)[0]
        length = float(np.ptp(reach))
        for distance in centred(length, self.spacing, bays(length, self.spacing) - 1):
            for spot in self._spans(frame, reach.min() + distance):
                if not shapely.LineString(spot.points).intersects(frame.taken):
                    yield spot

    def shifted(self, spot: Spot, frame: Frame, metres: float) -> Spot | None:
        middle = spot.points.mean(axis=0)
        spans = self._spans(frame, middle @ self._axes(frame)[0] + metres)
        return min(spans, key=lambda s: math.dist(s.points.mean(axis=0), middle), default=None)

    def _axes(self, frame: Frame) -> Floats:
        """The direction in which they follow each other, and that in which they run."""
        x, y = frame.sides.along[frame.sides.lengths.round(6).argmax()]
        if self.direction is not None:
            x, y = math.sin(math.radians(self.direction)), -math.cos(math.radians(self.direction))
        return np.array([[x, y], [-y, x]])

    def _spans(self, frame: Frame, distance: float) -> Iterator[Spot]:
        (apart, run), sides = self._axes(frame), frame.sides
        reach, inside = sides.corners @ run, sides.polygon(-frame.inset)
        ends = distance * apart + np.outer([reach.min() - 1, reach.max() + 1], run)
        for piece in shapely.get_parts(shapely.LineString(ends) & inside.buffer(0)):
            if piece.length < _SHORTEST_M:
                continue
            points = shapely.get_coordinates(piece)[[0, -1]]
            met = tuple(sides.nearest(point, -frame.inset) for point in points)
            is_clear = inside.boundary.distance(piece.centroid) > _SHORTEST_M / 4
            if is_clear and (np.abs(sides.outward[[*met]] @ run) >= _LEAST_SINE).all():
                yield Spot("strut", points, met)


class ConcreteStrut(OfConcrete, Strut):
    title, object_type = "Concrete strut", "STRAIGHT_LINE"

    kind: str = "concrete"


class CurvedStrut(OfConcrete, Strut):
    """An arc in plan, whose middle is `rise` off its chord."""

    title, object_type = "Curved concrete strut", "CURVE"

    kind: str = "curved_concrete"
    rise: float = number(1.5, -15, 15)

    def body(self, spot: Spot, frame: Frame) -> Body:
        start, end = spot.points
        chord = math.dist(start, end)
        along = (end - start) / chord
        half = 2 * math.atan(2 * (self.rise or 1e-6) / chord)
        angles, radius = np.linspace(-half, half, _CURVE_STEPS + 1), chord / 2 / math.sin(half)
        local = radius * np.column_stack([np.sin(angles), np.cos(angles) - math.cos(half)])
        path = (start + end) / 2 + local @ [along, along[::-1] * [1, -1]]
        if not shapely.contains_xy(frame.sides.polygon(), *path[1:-1].T).all():
            raise InvalidParameter("rise", "A strut so curved would pass through the wall.")
        plan = shapely.LineString(path).buffer(self.width / 2, cap_style="flat", join_style="mitre")
        top = self.height / 2 - frame.depth
        solid = slab(plan, top - self.height, top), MATERIALS[self.material]
        axis = np.column_stack([path, np.full(len(path), -frame.depth)])
        return Body((solid,), axis, self.section)


class TubeStrut(OfTube, Strut):
    title, object_type = "Steel tube strut", "STEEL_TUBE"

    kind: str = "steel_tube"


class HStrut(OfHSection, Strut):
    title, object_type = "H-section strut", "FASHIONED_IRON"

    kind: str = "h_section"


class CornerBrace(_Prop):
    """So many across each corner of up to 135°, as far as they stay on its half of each side."""

    family = "corner_brace"

    count: int = number(2, 1, 10, "", is_layout=True)
    spacing: float = number(3.0, 1, 15, is_layout=True)

    def spots(self, frame: Frame) -> Iterator[Spot]:
        sides, inside = frame.sides, frame.sides.polygon(1e-6 - frame.inset)
        for corner in np.flatnonzero(sides.angles_deg <= _WIDEST_BRACED_DEG + 1e-6).tolist():
            met = (corner - 1) % len(sides), corner
            before, after = (sides.ends(side, -frame.inset) for side in met)
            room = min(math.dist(*before), math.dist(*after)) / 2
            for distance in self.spacing * np.arange(1, self.count + 1):
                points = after[0] + distance * sides.along[[*met]] * [[-1], [1]]
                if distance <= room and inside.buffer(0).covers(shapely.LineString(points)):
                    yield Spot("brace", points, met)


class ConcreteBrace(OfConcrete, CornerBrace):
    title, object_type = "Concrete corner brace", "CONCRETE_DIAGONAL_BRACING"

    kind: str = "concrete"


class TubeBrace(OfTube, CornerBrace):
    title, object_type = "Steel tube corner brace", "STEEL_TUBE_DIAGONAL_BRACING"

    kind: str = "steel_tube"


class HBrace(OfHSection, CornerBrace):
    title, object_type = "H-section corner brace", "FASHIONED_IRON_DIAGONAL_BRACING"

    kind: str = "h_section"


class GroundAnchor(Kind):
    """Its lengths run from the wall's face. `inclination` is below the horizontal."""

    family, title, ifc_class, object_type = "anchor", "Ground anchor", "IfcTendon", "ANCHOR_CABLE"

    kind: str = "ground_anchor"
    spacing: float = number(2.4, 0.5, 12, is_layout=True)
    inclination: float = number(20.0, 0, 60, "°")
    free_length: float = number(8.0, 0, 80)
    bond_length: float = number(8.0, 0.5, 40)
    bond_diameter: float = number(0.15, 0.08, 0.8)
    tendon_diameter: float = number(0.03, 0.012, 0.075)
    material: Tendon = "Y1860"

    def spots(self, frame: Frame) -> Iterator[Spot]:
        return along_sides(frame, "anchor", self.spacing)

    def body(self, spot: Spot, frame: Frame) -> Body:
        angle, outward = math.radians(self.inclination), frame.sides.outward[spot.sides[0]]
        way = np.append(math.cos(angle) * outward, -math.sin(angle))
        stops = [0, self.free_length, self.free_length + self.bond_length]
        head, bond, tip = axis = np.append(spot.points[0], -frame.depth) + np.outer(stops, way)
        tendon = swept(self.tendon_diameter / 2, head, tip), MATERIALS[self.material]
        cover = Tube(self.bond_diameter, (self.bond_diameter - self.tendon_diameter) / 2)
        return Body((tendon, (swept(cover, bond, tip), GROUT)), axis)


class RockBolt(GroundAnchor):
    title, object_type = "Rock bolt", "ROCK_BOLT"

    kind: str = "rock_bolt"
    inclination: float = number(10.0, 0, 60, "°")
    free_length: float = number(1.0, 0, 20)
    bond_length: float = number(5.0, 0.5, 20)
    bond_diameter: float = number(0.09, 0.08, 0.3)
    material: Tendon = "B500"
