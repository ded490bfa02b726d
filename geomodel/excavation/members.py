"""What every kind of member has, and the table of kinds. A new kind is one subclass."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import shapely
from pydantic import BeforeValidator

from geomodel.core.arrays import Floats
from geomodel.core.profiles import Profile, Section, area_of
from geomodel.core.shapes import Sweep
from geomodel.excavation.materials import Material
from geomodel.excavation.parameters import Definition, refusal, suggestion
from geomodel.excavation.sides import Sides

KINDS: dict[str, dict[str, type["Kind"]]] = {}
"""By family, and then by name. A family's first is its default."""


@dataclass(frozen=True, slots=True)
class Frame:
    """Where a family is laid out. z is 0 at the top of the wall.

    `depth` is that of a level's axis, or of the wall's head. Props bear `inset` inside the wall's
    face, on a waler that is `waler_height` high. `taken` is what other props already cover in plan.
    """

    sides: Sides
    wall_thickness: float
    depth: float
    inset: float = 0
    waler_height: float = 0
    taken: shapely.Geometry | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Spot:
    """One member's place in plan, and the sides that it touches."""

    label: str
    points: Floats
    sides: tuple[int, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Body:
    """The solids of a member, its axis, and the section along that if it acts as a beam.

    An anchor's axis has its head, the start of its bond, and its tip.
    """

    solids: tuple[tuple[Sweep, Material], ...]
    axis: Floats
    section: Section | None = None


class Kind(Definition):
    """A subclass with a default for `kind` is entered in `KINDS`.

    `object_type` is its name in IFC, which is that of Wu et al. (2021) where they have one.
    """

    family: ClassVar[str]
    title: ClassVar[str]
    ifc_class: ClassVar[str]
    object_type: ClassVar[str]

    kind: str

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        if isinstance(name := cls.model_fields["kind"].default, str):
            KINDS.setdefault(cls.family, {})[name] = cls

    @property
    def ifc_type(self) -> str:
        return self.object_type

    @abstractmethod
    def spots(self, frame: Frame) -> Iterator[Spot]: ...

    @abstractmethod
    def body(self, spot: Spot, frame: Frame) -> Body: ...

    def shifted(self, spot: Spot, frame: Frame, metres: float) -> Spot | None:
        """Return the spot moved along its wall, or None if it cannot be."""
        if len(spot.points) > 1:
            return None
        side, sides = spot.sides[0], frame.sides
        reached = metres + (spot.points[0] - sides.corners[side]) @ sides.along[side]
        if not -frame.wall_thickness <= reached <= sides.lengths[side] + frame.wall_thickness:
            return None
        return replace(spot, points=spot.points + metres * sides.along[side])


@dataclass(frozen=True, slots=True, eq=False)
class Member:
    """`level` counts support levels from 1. The wall and the crown beam have 0."""

    id: str
    name: str
    kind: Kind
    level: int
    sides: tuple[int, ...]
    body: Body

    @property
    def volumes(self) -> dict[Material, float]:
        found: dict[Material, float] = {}
        for solid, material in self.body.solids:
            found[material] = found.get(material, 0) + area_of(solid.profile) * solid.length
        return found

    @property
    def material(self) -> Material:
        return self.body.solids[0][1]


def kind_of(family: str) -> BeforeValidator:
    """Return what reads a table as the kind that it names."""

    def chosen(values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        kinds = KINDS[family]
        name = values.get("kind", next(iter(kinds)))
        if not isinstance(name, str) or name not in kinds:
            raise refusal("kind", f"There is no {name!r:.40}. {suggestion(name, kinds)}")
        return kinds[name].model_validate(values)

    return BeforeValidator(chosen)


def swept(profile: Profile, start: Floats, end: Floats, across: Floats | None = None) -> Sweep:
    turned = (1.0, 0.0) if across is None else tuple(across.tolist())
    return Sweep(profile, tuple(start.tolist()), tuple(end.tolist()), turned)


def slab(plan: shapely.Polygon, base: float, top: float) -> Sweep:
    """Return a shape in plan, between two levels."""
    corners = shapely.get_coordinates(shapely.orient_polygons(plan).exterior)[:-1]
    x, y = corners[0].tolist()
    outline = tuple(map(tuple, (corners - corners[0]).round(9).tolist()))
    return Sweep(outline, (x, y, base), (x, y, top))
