"""What runs along the wall: crown beams, walers, and the brackets that carry those."""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np
import shapely

from geomodel.core.arrays import Floats, lengths
from geomodel.core.profiles import Rectangle
from geomodel.excavation.materials import MATERIALS, Concrete, Steel
from geomodel.excavation.members import Body, Frame, Kind, Spot, slab, swept
from geomodel.excavation.parameters import number
from geomodel.excavation.sections import OfConcrete, OfHSection
from geomodel.excavation.sides import bays, centred


class _OnEachSide(Kind):
    def spots(self, frame: Frame) -> Iterator[Spot]:
        for side in range(len(frame.sides)):
            yield Spot(self.family.replace("_", " "), frame.sides.ends(side), (side,))


def _axis(spot: Spot, frame: Frame, offset: float, depth: float) -> Floats:
    return np.column_stack([frame.sides.ends(spot.sides[0], offset), [-depth, -depth]])


class CrownBeam(_OnEachSide):
    """It caps the wall, flush with its face."""

    family, title, ifc_class = "crown_beam", "Crown beam", "IfcBeam"
    object_type = "FIXED_SECTION"

    kind: str = "fixed_section"
    width: float = number(1.2, 0.3, 5)
    height: float = number(0.8, 0.2, 3)
    material: Concrete = "C30/37"

    def plan(self, side: int, frame: Frame) -> shapely.Polygon:
        return frame.sides.strip(side, 0, self.width)

    def body(self, spot: Spot, frame: Frame) -> Body:
        plan = self.plan(spot.sides[0], frame)
        axis = _axis(spot, frame, self.width / 2, self.height / 2)
        section = Rectangle(round(plan.area / float(lengths(axis[1] - axis[0])), 4), self.height)
        return Body(((slab(plan, -self.height, 0), MATERIALS[self.material]),), axis, section)


class HaunchedCrownBeam(CrownBeam):
    """Its width changes evenly, at the back, from each corner to the middle of the side."""

    title, object_type = "Crown beam of varying section", "VARIABLE_SECTION"

    kind: str = "variable_section"
    middle_width: float = number(1.8, 0.3, 6)

    def plan(self, side: int, frame: Frame) -> shapely.Polygon:
        face, (start, end) = frame.sides.ends(side), frame.sides.ends(side, self.width)
        middle = (start + end) / 2 + (self.middle_width - self.width) * frame.sides.outward[side]
        return shapely.Polygon([*face, end, middle, start])


class Waler(_OnEachSide):
    family, ifc_class, object_type = "waler", "IfcBeam", "PURLIN"

    @property
    @abstractmethod
    def extent(self) -> tuple[float, float]:
        """How far it stands out from the wall, and how high it is."""


class SteelWaler(OfHSection, Waler):
    """Its web lies flat, and each plate is mitred."""

    title = "Steel waler"

    kind: str = "steel"

    @property
    def extent(self) -> tuple[float, float]:
        return self.section_depth, self.flange_width

    def body(self, spot: Spot, frame: Frame) -> Body:
        deep, flange, level = self.section_depth, self.flange, -frame.depth
        plates = (
            (0, flange, self.flange_width),
            (flange, deep - flange, self.web),
            (deep - flange, deep, self.flange_width),
        )
        solids = (
            slab(frame.sides.strip(spot.sides[0], -near, -far), level - high / 2, level + high / 2)
            for near, far, high in plates
        )
        steel, axis = MATERIALS[self.material], _axis(spot, frame, -deep / 2, frame.depth)
        return Body(tuple((solid, steel) for solid in solids), axis, self.section)


class ConcreteWaler(OfConcrete, Waler):
    title = "Concrete waler"

    kind: str = "concrete"

    @property
    def extent(self) -> tuple[float, float]:
        return self.width, self.height

    def body(self, spot: Spot, frame: Frame) -> Body:
        plan, top = frame.sides.strip(spot.sides[0], 0, -self.width), self.height / 2 - frame.depth
        solid = slab(plan, top - self.height, top), MATERIALS[self.material]
        return Body((solid,), _axis(spot, frame, -self.width / 2, frame.depth), self.section)


def along_sides(frame: Frame, label: str, spacing: float) -> Iterator[Spot]:
    """Yield points on the wall's face at a spacing, centred on each side."""

    def distances(length: float) -> Floats:
        count = bays(length, spacing)
        count -= count > 1 and length - (count - 1) * spacing < spacing / 2
        return centred(length, spacing, count)

    return (
        Spot(label, point[None], (side,)) for point, side, _ in frame.sides.spaced(0, distances)
    )


class Bracket(Kind):
    """An arm under the waler and a knee down to the wall, both of angle steel."""

    family, title, ifc_class, object_type = "bracket", "Steel bracket", "IfcMember", "BRACKET"

    kind: str = "angle_steel"
    spacing: float = number(3.0, 0.5, 12, is_layout=True)
    drop: float = number(0.5, 0.2, 2)
    leg: float = number(0.075, 0.04, 0.2)
    thickness: float = number(0.008, 0.003, 0.025)
    material: Steel = "S235"

    def spots(self, frame: Frame) -> Iterator[Spot]:
        return along_sides(frame, "bracket", self.spacing)

    def body(self, spot: Spot, frame: Frame) -> Body:
        leg, thin, steel = self.leg, self.thickness, MATERIALS[self.material]
        angle = ((0.0, 0.0), (0.0, -leg), (thin, -leg), (thin, -thin), (leg, -thin), (leg, 0.0))
        root = np.append(spot.points[0], -frame.depth - frame.waler_height / 2)
        tip = root - frame.inset * np.append(frame.sides.outward[spot.sides[0]], 0)
        arm, knee = swept(angle, root, tip), swept(angle, root - [0, 0, self.drop], tip)
        return Body(((arm, steel), (knee, steel)), np.array([root, tip, knee.start]))
