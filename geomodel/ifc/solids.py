"""Writes the solids of a body, with profiles and styles that they share."""

from collections.abc import Sequence
from dataclasses import dataclass

import ifcopenshell

from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.core.profiles import HSection, Profile, Rectangle, Tube
from geomodel.core.shapes import Sweep
from geomodel.ifc.schema import Entity


@dataclass(frozen=True, slots=True)
class Material:
    name: str
    colour: Colour


class Solids:
    def __init__(self, file: ifcopenshell.file) -> None:
        self._add = file.create_entity
        self._styles: dict[Material, Entity] = {}
        self._profiles: dict[Profile, Entity] = {}

    def item(self, solid: Sweep | Mesh, material: Material | None) -> Entity:
        if isinstance(solid, Sweep):
            item = self._extrusion(solid)
        else:
            points = self._add("IfcCartesianPointList3D", solid.vertices.round(6).tolist())
            faces = (solid.faces + 1).tolist()
            item = self._add(
                "IfcTriangulatedFaceSet",
                Coordinates=points,
                Closed=solid.is_closed,
                CoordIndex=faces,
            )
        if material:
            self._add("IfcStyledItem", item, [self._style(material)])
        return item

    def _extrusion(self, sweep: Sweep) -> Entity:
        profile = self._profile(sweep.profile)
        across, _, along = (self._add("IfcDirection", axis.tolist()) for axis in sweep.axes)
        position = self._add("IfcAxis2Placement3D", self.point(sweep.start), along, across)
        ahead = self._add("IfcDirection", (0.0, 0.0, 1.0))
        return self._add("IfcExtrudedAreaSolid", profile, position, ahead, sweep.length)

    def _profile(self, profile: Profile) -> Entity:
        key = tuple(profile) if isinstance(profile, list) else profile
        if key not in self._profiles:
            match profile:
                case int() | float():
                    made = self._add("IfcCircleProfileDef", "AREA", Radius=float(profile))
                case Tube(diameter, wall):
                    sizes = diameter / 2, float(wall)
                    made = self._add("IfcCircleHollowProfileDef", "AREA", None, None, *sizes)
                case Rectangle(width, height):
                    sizes = float(width), float(height)
                    made = self._add("IfcRectangleProfileDef", "AREA", None, None, *sizes)
                case HSection(depth, width, web, flange):
                    plates = map(float, (width, depth, web, flange))
                    made = self._add("IfcIShapeProfileDef", "AREA", None, None, *plates)
                case _:
                    corners = [*map(self.point, profile)]
                    outline = self._add("IfcPolyline", [*corners, corners[0]])
                    made = self._add("IfcArbitraryClosedProfileDef", "AREA", None, outline)
            self._profiles[key] = made
        return self._profiles[key]

    def point(self, coordinates: Sequence[float]) -> Entity:
        return self._add("IfcCartesianPoint", [round(float(each), 6) for each in coordinates])

    def _style(self, material: Material) -> Entity:
        if material not in self._styles:
            *rgb, alpha = material.colour
            colour = self._add("IfcColourRgb", None, *rgb)
            shading = self._add("IfcSurfaceStyleShading", colour, 1 - alpha)
            self._styles[material] = self._add(
                "IfcSurfaceStyle", material.name or None, "BOTH", [shading]
            )
        return self._styles[material]
