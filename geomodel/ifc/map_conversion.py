"""What a file says about the way from its own axes to a map."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass

from geomodel.core.crs import crs_named, projected_crs_code
from geomodel.core.errors import InvalidOption
from geomodel.core.placement import Point
from geomodel.ifc.opening import Source
from geomodel.ifc.properties import PropertyReader, plain
from geomodel.ifc.schema import Entity
from geomodel.ifc.units import size_in_si

_Values = dict[str, object]


@dataclass(frozen=True, slots=True)
class MapConversion:
    """As the file states it. `unit` is the size of the offsets' unit in metres, if that is stated.

    `is_ellipsoidal` says that its heights are above the ellipsoid, and are not levels.
    """

    offsets: Point
    rotation_deg: float
    scale: float
    unit: float | None
    crs: str | None
    is_ellipsoidal: bool


def read_map_conversion(source: Source) -> MapConversion | None:
    values, target = _entities(source) or _property_sets(source)
    if not values:
        return None

    def number(default: float, *names: str) -> float:
        stated = (plain(values.get(name)) for name in names)
        return next((float(each) for each in stated if isinstance(each, int | float)), default)

    unit = target.get("MapUnit")
    return MapConversion(
        (
            number(0, "Eastings", "FirstCoordinate"),
            number(0, "Northings", "SecondCoordinate"),
            number(0, "OrthogonalHeight", "Height"),
        ),
        math.degrees(math.atan2(number(0, "XAxisOrdinate"), number(1, "XAxisAbscissa"))),
        (number(1, "Scale") or 1) * (number(1, "FactorX") or 1),
        size_in_si(unit) if isinstance(unit, Entity) else None,
        _crs(target),
        "ellipsoid" in str(target.get("VerticalDatum")).lower(),
    )


def _entities(source: Source) -> tuple[_Values, _Values] | None:
    if source.model.schema == "IFC2X3":
        return None
    operations = list(source.model.by_type("IfcCoordinateOperation"))
    # A file may have another for its plans.
    operations.sort(key=lambda each: getattr(each.SourceCRS, "ContextType", "Model") != "Model")
    for operation in operations:
        crs = operation.TargetCRS
        is_new = crs and source.model.schema == "IFC4X3"
        texts = [each.WellKnownText for each in crs.WellKnownText] if is_new else []
        target = crs.get_info() if crs else {}
        return operation.get_info(), target | {"WellKnownText": texts[0] if texts else None}
    return None


def _property_sets(source: Source) -> tuple[_Values, _Values]:
    """Return the form that IFC2X3 uses."""
    reader = PropertyReader(source.units)
    found: dict[str, _Values] = {}
    for holder in (*source.model.by_type("IfcProject"), *source.model.by_type("IfcSite")):
        for definition in source.relations.property_sets.get(holder.id(), ()):
            name = str(definition.Name).lower().partition("pset_")[2]
            if name in ("mapconversion", "projectedcrs"):
                found.setdefault(name, {each.name: each.value for each in reader.read(definition)})
    return found.get("mapconversion", {}), found.get("projectedcrs", {})


def _crs(target: _Values) -> str | None:
    """Return the projected system that is named by a code, a definition or its exact name."""
    for text in (str(target.get(key) or "") for key in ("Name", "WellKnownText", "Description")):
        code = re.search(r"EPSG(?:/\d+/|:[\d.]+:|\D{0,3})(\d{4,6})|^\s*(\d{4,5})\s*$", text, re.I)
        named = (
            text
            if re.match(r"\s*[A-Z_]+\[", text)
            else (code[1] or code[2])
            if code
            else crs_named(text)
        )
        with suppress(InvalidOption):
            if named:
                return projected_crs_code(named)
    return None
