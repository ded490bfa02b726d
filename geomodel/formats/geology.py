"""What the exchange formats need to know of the ground in a scene."""

from collections.abc import Iterable, Iterator

from geomodel.core.scene import Element, Property

MODEL, STRATUM, BOREHOLE = "IfcGeomodel", "IfcGeotechnicalStratum", "IfcBorehole"


def kind_of(element: Element) -> str:
    """Return "bed", "lens", "boulder", "cavity", "water" or "interval", or else nothing."""
    is_logged = bool(element.path) and element.path[-1].ifc_class == BOREHOLE
    return "interval" if is_logged else str(element.attributes.get("kind", ""))


def own_properties(properties: Iterable[Property]) -> Iterator[Property]:
    """Leave out those that reading IFC has copied from attributes, and from an element's whole."""
    return (
        p for p in properties if p.group != "Attributes" and not p.group.startswith("Assembly: ")
    )
