"""The colours that a file gives, and colours by class for elements that it gives none."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import ifcopenshell
import numpy as np

from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.ifc.schema import MALFORMED, Entity, ancestry

_CONCRETE = Colour.from_hex("#c8c5bd")
_FRAME = Colour.from_hex("#e9e9e6")
_BY_CLASS = {
    "IfcWindow": Colour.from_hex("#9cc3d5", alpha=0.5),
    "IfcDoor": Colour.from_hex("#a9825a"),
    "IfcRoof": Colour.from_hex("#9c5f4c"),
    "IfcWall": Colour.from_hex("#e4dfd3"),
    "IfcRailing": Colour.from_hex("#7b838a"),
    "IfcMember": Colour.from_hex("#8996a3"),
    "IfcPlate": Colour.from_hex("#8996a3"),
    "IfcBearing": Colour.from_hex("#3d3f42"),
    "IfcPavement": Colour.from_hex("#55585c"),
    "IfcCourse": Colour.from_hex("#6f7073"),
    "IfcEarthworksElement": Colour.from_hex("#a08c68"),
    "IfcGeotechnicalElement": Colour.from_hex("#b59a6b"),
    "IfcGeographicElement": Colour.from_hex("#8a9a5b"),
    "IfcFurnishingElement": Colour.from_hex("#c2a47c"),
    "IfcDistributionElement": Colour.from_hex("#7fa6b8"),
}


def stand_in_colours(
    element: Entity, shapes: Sequence[Mesh], of_materials: list[Colour]
) -> list[Colour]:
    """Return a colour for each of an element's shapes that has none, by its materials or class.

    Exporters list a window's materials without saying which part is which, so its panes are told
    by their shape.
    """
    classes = ancestry(element)
    if "IfcWindow" in classes and len(shapes) > 1 and any(panes := [*map(_is_pane, shapes)]):
        glass = next((each for each in of_materials if each.alpha < 1), _BY_CLASS["IfcWindow"])
        frame = next((each for each in of_materials if each.alpha == 1), _FRAME)
        return [glass if is_pane else frame for is_pane in panes]
    return [of_materials[0] if of_materials else _of_class(classes)] * len(shapes)


def _is_pane(shape: Mesh) -> bool:
    thickness, width, height = np.sort(np.ptp(shape.vertices, axis=0))
    is_sheet = thickness < min(0.08, width / 4) and width > 0.15
    # A frame is as flat, but fills little of its box.
    return bool(is_sheet and shape.is_closed and shape.volume > 0.7 * thickness * width * height)


@cache
def _of_class(classes: frozenset[str]) -> Colour:
    return next((colour for name, colour in _BY_CLASS.items() if name in classes), _CONCRETE)


def styled_colours(model: ifcopenshell.file) -> dict[int, Colour]:
    """Return the colour of each item, face, representation and material that has one, by its id."""
    colour_of = cache(_surface_colour)
    colours: dict[int, Colour] = {}
    for layer in model.by_type("IfcPresentationLayerWithStyle"):
        if colour := colour_of(layer.LayerStyles):
            colours |= {each.id(): colour for each in layer.AssignedItems or ()}
    for styled in model.by_type("IfcStyledItem"):
        if colour := colour_of(styled.get_argument(1)):
            # That of a material styles no item, and is found by its own id.
            colours[(styled.get_argument(0) or styled).id()] = colour
    for look in model.by_type("IfcMaterialDefinitionRepresentation"):
        items = [item for each in look.Representations or () for item in each.Items or ()]
        colour = next((colours[item.id()] for item in items if item.id() in colours), None)
        if colour and look.RepresentedMaterial:
            colours[look.RepresentedMaterial.id()] = colour
    return colours


def _surface_colour(styles: tuple[Entity, ...] | None) -> Colour | None:
    with suppress(*MALFORMED):
        for style in styles or ():
            if style.is_a() == "IfcPresentationStyleAssignment":
                if colour := _surface_colour(style.get_argument(0)):
                    return colour
            elif style.is_a() == "IfcSurfaceStyle":
                for shading in (s for s in style.Styles if s.is_a("IfcSurfaceStyleShading")):
                    _, red, green, blue = shading.SurfaceColour
                    transparency = shading.get_argument(1) if len(shading) > 1 else None
                    return Colour.visible(red, green, blue, 1 - (transparency or 0))
    return None
