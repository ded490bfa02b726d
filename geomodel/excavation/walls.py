"""The kinds of wall. Each stands outside the outline, with its face on it."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, Self

import numpy as np
import shapely
from pydantic import model_validator

from geomodel.core.arrays import Floats
from geomodel.core.profiles import moments_of
from geomodel.excavation.materials import MATERIALS, SOIL_CEMENT, Concrete, Material, Steel
from geomodel.excavation.members import Body, Frame, Kind, Spot, slab, swept
from geomodel.excavation.parameters import number, refusal
from geomodel.excavation.sections import OfHSection
from geomodel.excavation.sides import bays

_FLANK_SHARE = 0.2


class Wall(Kind):
    family = "wall"

    toe_depth: float = number(..., 1, 150)

    @property
    @abstractmethod
    def breadth(self) -> float:
        """From its face to its back."""

    @property
    @abstractmethod
    def stiffness(self) -> tuple[float, Material]:
        """The second moment of a metre of it, and the material that has that."""

    @property
    def system_type(self) -> str:
        return self.object_type

    def axis(self, spot: Spot, frame: Frame) -> Floats:
        """From the head to the toe. One that is thicker than the rest keeps to the face."""
        outward = frame.sides.outward[[*spot.sides]]
        mitre = outward.sum(axis=0) / (outward @ outward[0]).sum()
        x, y = spot.points.mean(axis=0) + mitre * (self.breadth - frame.wall_thickness) / 2
        return np.array([[x, y, -frame.depth], [x, y, -self.toe_depth]])

    def _points(self, frame: Frame, label: str, spacing: float) -> Iterator[Spot]:
        """Yield one on each corner, and others evenly between."""

        def evenly(length: float) -> Floats:
            return np.linspace(0, length, bays(length, spacing), endpoint=False)

        for point, side, distance in frame.sides.spaced(self.breadth / 2, evenly):
            yield Spot(
                label, point[None], (side,) if distance else (side, (side - 1) % len(frame.sides))
            )

    def _bays(self, frame: Frame, label: str, longest: float) -> Iterator[Spot]:
        for side in range(len(frame.sides)):
            for ends in pairwise(frame.sides.divided(side, self.breadth / 2, longest)):
                yield Spot(label, np.array(ends), (side,))


class BoredPiles(Wall):
    title, ifc_class, object_type = "Bored piles", "IfcPile", "ROW_PILE"

    kind: str = "bored_piles"
    diameter: float = number(1.0, 0.3, 3.5)
    spacing: float = number(1.2, 0.25, 6, is_layout=True)
    method: Literal["cast_in_place", "impact_cone", "digging"] = "cast_in_place"
    material: Concrete = "C30/37"

    @property
    def ifc_type(self) -> str:
        return self.method.upper().replace("_", "-")

    @property
    def breadth(self) -> float:
        return self.diameter

    @property
    def stiffness(self) -> tuple[float, Material]:
        return math.pi * self.diameter**4 / 64 / self.spacing, MATERIALS[self.material]

    def spots(self, frame: Frame) -> Iterator[Spot]:
        return self._points(frame, "pile", self.spacing)

    def body(self, spot: Spot, frame: Frame) -> Body:
        head, toe = axis = self.axis(spot, frame)
        return Body(((swept(self.diameter / 2, toe, head), MATERIALS[self.material]),), axis)


class DiaphragmWall(Wall):
    title, ifc_class, object_type = "Diaphragm wall", "IfcWall", "DIAPHRAGM_WALL"

    kind: str = "diaphragm_wall"
    thickness: float = number(0.8, 0.4, 2.5)
    panel_length: float = number(6.0, 2, 12, is_layout=True)
    material: Concrete = "C35/45"

    @property
    def breadth(self) -> float:
        return self.thickness

    @property
    def stiffness(self) -> tuple[float, Material]:
        return self.thickness**3 / 12, MATERIALS[self.material]

    def spots(self, frame: Frame) -> Iterator[Spot]:
        return self._bays(frame, "panel", self.panel_length)

    def body(self, spot: Spot, frame: Frame) -> Body:
        (side,), sides = spot.sides, frame.sides
        # At a corner it runs on into the mitre.
        is_corner = np.isclose(spot.points, sides.ends(side, frame.wall_thickness / 2), 0, 1e-6)
        more = 100 * np.outer(np.where(is_corner.all(axis=1), [-1, 1], 0), sides.along[side])
        bay = shapely.LineString(spot.points + more).buffer(10, cap_style="flat")
        panel = slab(sides.strip(side, 0, self.thickness) & bay, -self.toe_depth, -frame.depth)
        return Body(((panel, MATERIALS[self.material]),), self.axis(spot, frame))


class SheetPiles(Wall):
    """Troughs that face in and out by turns. `height` is that of the wall that they make."""

    title, ifc_class, object_type = "Sheet piles", "IfcPile", "SHEET_PILE"

    kind: str = "sheet_piles"
    width: float = number(0.6, 0.3, 1, is_layout=True)
    height: float = number(0.42, 0.15, 0.7)
    thickness: float = number(0.012, 0.005, 0.03)
    material: Steel = "S355"

    @property
    def breadth(self) -> float:
        return self.height

    @property
    def stiffness(self) -> tuple[float, Material]:
        arm, flank = (self.height - self.thickness) / 2, _FLANK_SHARE * self.width
        plates = self.width - 2 * flank + 2 * math.hypot(flank, arm) / 3
        return self.thickness * arm**2 * plates / self.width, MATERIALS[self.material]

    def spots(self, frame: Frame) -> Iterator[Spot]:
        for n, spot in enumerate(self._bays(frame, "sheet", self.width)):
            yield Spot(spot.label, spot.points[:: -1 if n % 2 else 1], spot.sides)

    def body(self, spot: Spot, frame: Frame) -> Body:
        start, end = spot.points
        left = (end - start)[::-1] * [-1, 1] / math.dist(start, end)
        flank, arm = _FLANK_SHARE * (end - start), left * (self.height - self.thickness) / 2
        line = shapely.LineString([start, start + flank + arm, end - flank + arm, end])
        plan = line.buffer(self.thickness / 2, cap_style="flat", join_style="mitre")
        sheet = slab(plan, -self.toe_depth, -frame.depth)
        return Body(((sheet, MATERIALS[self.material]),), self.axis(spot, frame))


class SoilMix(OfHSection, Wall):
    """Columns of soil and cement, with a steel section in one of every `steel_every`."""

    title, ifc_class, object_type = "Soil-mix wall", "IfcPile", "SMW"

    kind: str = "soil_mix"
    diameter: float = number(0.85, 0.4, 2)
    spacing: float = number(0.6, 0.25, 2, is_layout=True)
    steel_every: int = number(2, 1, 4, "", is_layout=True)

    @model_validator(mode="after")
    def _holds_its_steel(self) -> Self:
        if math.hypot(self.section_depth, self.flange_width) > self.diameter:
            raise refusal("section_depth", "The steel section does not fit inside the column.")
        return self

    @property
    def breadth(self) -> float:
        return self.diameter

    @property
    def stiffness(self) -> tuple[float, Material]:
        apart = self.spacing * self.steel_every
        return moments_of(self.section)[0] / apart, MATERIALS[self.material]

    def spots(self, frame: Frame) -> Iterator[Spot]:
        for n, spot in enumerate(self._points(frame, "column", self.spacing)):
            yield spot
            if n % self.steel_every == 0:
                yield Spot("section", spot.points, spot.sides)

    def body(self, spot: Spot, frame: Frame) -> Body:
        head, toe = axis = self.axis(spot, frame)
        if spot.label == "column":
            return Body(((swept(self.diameter / 2, toe, head), SOIL_CEMENT),), axis)
        steel = swept(self.section, toe, head, frame.sides.along[spot.sides[0]])
        return Body(((steel, MATERIALS[self.material]),), axis)
