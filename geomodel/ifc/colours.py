"""Colours for elements whose file gives them none."""

from ifcopenshell import entity_instance

from geomodel.core.colour import Colour

_CONCRETE = Colour.from_hex("#c8c5bd")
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


def default_colour(element: entity_instance) -> Colour:
    return next((colour for name, colour in _BY_CLASS.items() if element.is_a(name)), _CONCRETE)
