"""A layered ground model, and what can be asked of it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike

from geomodel.boreholes.records import Interval
from geomodel.core.arrays import Floats, Mask
from geomodel.core.colour import Colour
from geomodel.core.ids import stable_global_id
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.core.report import Problem
from geomodel.core.scene import Element, Part, Place, Property, Scene
from geomodel.ground.plan import Plan
from geomodel.ground.solids import solid_between
from geomodel.ground.tin import interpolate
from geomodel.ground.validation import Validation

_MODEL = Place(stable_global_id("ground model"), "IfcGeomodel", "Ground model")


@dataclass(frozen=True, slots=True)
class Stratum:
    """The body of one unit. `colour` is "#rrggbb", and `area_m2` is in plan."""

    id: str
    name: str
    colour: str
    volume_m3: float
    area_m2: float
    max_thickness_m: float
    top_level: float
    base_level: float


@dataclass(frozen=True, slots=True, eq=False)
class GroundModel:
    """Units that fill a block from the ground to a level base. Make one with `build_ground_model`.

    `colours` maps each unit to "#rrggbb", uppermost unit first.
    """

    crs: str
    method: str
    colours: Mapping[str, str]
    validation: Validation
    _plan: Plan
    _levels: Floats
    problems: tuple[Problem, ...] = ()

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(self.colours)

    @property
    def strata(self) -> tuple[Stratum, ...]:
        """A stratum for each unit that has any volume, uppermost first."""
        areas, strata = self._plan.areas, []
        for unit, top, bottom in self._layers():
            corners = (top - bottom)[self._plan.triangles]
            present = corners.any(axis=1)
            if present.any():
                used = self._plan.triangles[present]
                stratum = Stratum(
                    id=stable_global_id("stratum", unit),
                    name=unit,
                    colour=self.colours[unit],
                    volume_m3=float(corners.mean(axis=1) @ areas),
                    area_m2=float(areas[present].sum()),
                    max_thickness_m=float(corners.max()),
                    top_level=float(top[used].max()),
                    base_level=float(bottom[used].min()),
                )
                strata.append(stratum)
        return tuple(strata)

    def outline(self, unit: str | None = None) -> shapely.Geometry:
        """Return where a unit is present, or the whole model's extent, in map metres."""
        if unit is None:
            return self._plan.outline
        number = self.units.index(unit)
        thick = self._levels[number] > self._levels[number + 1]
        triangles = self._plan.triangles[thick[self._plan.triangles].any(axis=1)]
        return shapely.coverage_union_all(shapely.polygons(self._plan.points[triangles]))

    def covers(self, points: ArrayLike) -> Mask:
        """Return which rows of x and y lie inside the model."""
        return np.asarray(shapely.intersects_xy(self.outline(), _rows(points)))

    def ground_levels(self, points: ArrayLike) -> Floats:
        """Return the level of the ground at rows of x and y."""
        return interpolate(self._plan.points, self._levels[:1].T, _rows(points))[:, 0]

    def probe(self, points: ArrayLike) -> list[list[Interval]]:
        """Return the predicted log at each row of x and y, to the millimetre.

        Outside the model it is the log at the nearest point of its edge.
        """
        levels = interpolate(self._plan.points, self._levels.T, _rows(points))
        return [
            [
                Interval(top, base, unit)
                for unit, top, base in zip(self.units, depths, depths[1:], strict=False)
                if base > top
            ]
            for depths in np.round(levels[:, :1] - levels, 3).tolist()
        ]

    def scene(self) -> Scene:
        """Return a closed solid for each stratum, with their top surfaces as "contacts"."""
        strata = {stratum.name: stratum for stratum in self.strata}
        solids, contacts = [], []
        for unit, top, bottom in self._layers():
            if solid := solid_between(self._plan, top, bottom):
                solids.append(_solid_element(strata[unit], solid))
                contacts.append(_contact_element(strata[unit], solid))
        placement = Placement(self.crs, source="map_coordinates")
        companions = {"contacts": Scene("Contact surfaces", tuple(contacts), placement)}
        return Scene("Ground model", tuple(solids), placement, companions=companions)

    def _layers(self) -> "zip[tuple[str, Floats, Floats]]":
        return zip(self.units, self._levels[:-1], self._levels[1:], strict=True)


def _rows(points: ArrayLike) -> Floats:
    return np.asarray(points, dtype=np.float64).reshape(-1, 2)


def _solid_element(stratum: Stratum, solid: Mesh) -> Element:
    return Element(
        id=stratum.id,
        ifc_class="IfcGeotechnicalStratum",
        name=stratum.name,
        parts=(Part(solid, Colour.from_hex(stratum.colour)),),
        path=(_MODEL,),
        attributes={"unit": stratum.name},
        properties=(
            Property("Stratum", "Volume", stratum.volume_m3, "m³"),
            Property("Stratum", "Plan area", stratum.area_m2, "m²"),
            Property("Stratum", "Greatest thickness", stratum.max_thickness_m, "m"),
        ),
    )


def _contact_element(stratum: Stratum, solid: Mesh) -> Element:
    normals = solid.face_normals
    upward = normals[:, 2] > 1e-6 * np.linalg.norm(normals, axis=1)
    surface = Mesh(solid.vertices, solid.faces[upward]).compacted()
    return Element(
        id=stable_global_id("contact", stratum.name),
        ifc_class="IfcGeographicElement",
        name=f"Top of {stratum.name}",
        parts=(Part(surface, Colour.from_hex(stratum.colour)),),
        path=(_MODEL,),
        attributes={"unit": stratum.name},
    )
