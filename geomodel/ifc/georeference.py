"""Where on the Earth an IFC model is."""

import math
import re
from dataclasses import dataclass, replace

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance
from ifcopenshell.util import element as ifc_element
from ifcopenshell.util import placement as ifc_placement

from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, crs_label, metres_per_unit, projected_crs_code, within_area
from geomodel.core.errors import InvalidOption, OutsideCrs
from geomodel.core.placement import Placement, Point, Position
from geomodel.core.report import Report
from geomodel.ifc.units import Units, size_in_si

# A model this far from its own origin is drawn in map coordinates.
_FAR_FROM_ORIGIN = 20_000.0
# Where authoring tools put a site that nobody has placed, as longitude and latitude.
_DEFAULT_SITES = {
    "Boston": (-71.06, 42.36),
    "Wellesley, near Boston": (-71.26, 42.41),
    "Chicago": (-87.64, 41.87),
    "London": (-0.13, 51.51),
    "Munich": (11.58, 48.14),
}


@dataclass(frozen=True, slots=True)
class Model:
    """What placing needs of a file. `centre` is the middle of its shapes, in local metres."""

    file: ifcopenshell.file
    source: str
    units: Units
    centre: Floats


@dataclass(frozen=True, slots=True)
class Given:
    """What the user says of a model's place. `read_ifc` explains each."""

    crs: str | None = None
    at: Position | None = None
    turn: float | None = None
    anchor: Point | None = None


def find_placement(model: Model, given: Given, report: Report) -> Placement:
    """Place a model as it is given, else by its map conversion, its coordinates or its site."""
    crs = given.crs
    if given.at is not None:
        turn = _turn_to_true_north(model.file) if given.turn is None else given.turn
        return Placement.at(given.at, turn, anchor=given.anchor or (0.0, 0.0, 0.0))
    on_map, named = _map_conversion(model, crs, report)
    if np.hypot(*on_map.to_map(model.centre[None])[0, :2]) > _FAR_FROM_ORIGIN:
        return _checked_on_map(model, on_map, named, crs, report)
    at_site = _from_site(model, report)
    if crs and not at_site and on_map.origin[:2] != (0, 0):
        return _checked_on_map(model, on_map, named, crs, report)
    if crs:
        report.warn(
            model.source,
            f"{crs_label(crs)} was not used: the model is drawn near its own origin, and not in "
            "map coordinates. To place it, give the position of that origin (--at).",
        )
    if at_site:
        return at_site
    report.warn(model.source, "The file does not say where the model is.")
    return Placement()


def _checked_on_map(
    model: Model, placement: Placement, named: str | None, given: str | None, report: Report
) -> Placement:
    for crs in filter(None, (named, given)):
        candidate = replace(placement, crs=crs)
        if within_area(candidate.to_map(model.centre[None], WGS84), crs)[0]:
            if given and crs != given:
                report.info(model.source, f"The file names its own system, {crs_label(crs)}.")
            return candidate
    easting, northing, _ = placement.to_map(model.centre[None])[0]
    where = f"The model lies at {easting:.0f}, {northing:.0f}"
    if given:
        raise OutsideCrs(
            f"{model.source}: {where}, outside the area of {crs_label(given)}. "
            "Name the coordinate system that the model was drawn in (--crs)."
        )
    cause = f"outside the area of its {crs_label(named)}" if named else "in an unnamed system"
    report.warn(model.source, f"{where}, {cause}. Name its coordinate system (--crs).")
    return placement


def _map_conversion(
    model: Model, given: str | None, report: Report
) -> tuple[Placement, str | None]:
    """Return the file's conversion to a map, the identity if it has none, and the CRS it names."""
    values, target = _conversion_values(model.file)
    named = _named_crs(str(target.get("Name") or ""))
    if not values:
        return Placement(source="map_coordinates"), named

    def number(name: str, default: float) -> float:
        value = values.get(name)
        return float(value) if isinstance(value, int | float) else default

    angle = math.degrees(math.atan2(number("XAxisOrdinate", 0), number("XAxisAbscissa", 1)))
    offsets = np.array([number(n, 0) for n in ("Eastings", "Northings", "OrthogonalHeight")])
    unit = _map_unit(model, target.get("MapUnit"), named or given, offsets)
    # Exporters disagree on whether Scale also converts the length unit.
    stated = number("Scale", 1) or 1
    scale = min(stated, stated * unit / model.units.length_m, key=lambda s: abs(s - 1))
    if abs(scale - 1) > 0.01:
        report.warn(model.source, f"The map conversion's scale of {stated:g} was not applied.")
        scale = 1.0
    easting, northing, level = (offsets * unit).tolist()
    return Placement(None, (easting, northing, level), angle, scale, "map_conversion"), named


def _conversion_values(file: ifcopenshell.file) -> tuple[dict[str, object], dict[str, object]]:
    if file.schema != "IFC2X3":
        for conversion in file.by_type("IfcMapConversion"):
            target = conversion.TargetCRS
            return conversion.get_info(), target.get_info() if target else {}
    for holder in (*file.by_type("IfcProject"), *file.by_type("IfcSite")):
        sets = {name.lower(): values for name, values in ifc_element.get_psets(holder).items()}
        if "epset_mapconversion" in sets:
            return sets["epset_mapconversion"], sets.get("epset_projectedcrs", {})
    return {}, {}


def _map_unit(model: Model, stated: object, crs: str | None, offsets: Floats) -> float:
    """Return the metres per unit of a map conversion's offsets."""
    if isinstance(stated, entity_instance):
        return size_in_si(stated)
    # The standard says the project's unit, yet many files use the CRS's. Only one will fit.
    if crs:
        for unit in (metres_per_unit(crs), model.units.length_m):
            origin = Placement(crs).to_map(offsets[None] * unit, WGS84)
            if within_area(origin, crs)[0]:
                return unit
    return model.units.length_m


def _named_crs(name: str) -> str | None:
    code = re.search(r"EPSG\D{0,3}(\d{4,6})", name, re.I)
    try:
        return projected_crs_code(code[1]) if code else None
    except InvalidOption:
        return None


def _from_site(model: Model, report: Report) -> Placement | None:
    site = next(
        (s for s in model.file.by_type("IfcSite") if s.RefLatitude and s.RefLongitude), None
    )
    if site is None:
        return None
    longitude, latitude = _degrees(site.RefLongitude), _degrees(site.RefLatitude)
    if abs(longitude) > 180 or abs(latitude) > 90 or (longitude == 0 and latitude == 0):
        report.warn(model.source, f"The site's position {latitude:g}, {longitude:g} was not used.")
        return None
    for city, position in _DEFAULT_SITES.items():
        if math.dist(position, (longitude, latitude)) < 0.01:
            report.warn(
                model.source,
                f"The site is in {city}, where authoring tools put models that nobody has placed. "
                "If the model stands elsewhere, give its position.",
            )
    # RefElevation is the level of the site's own origin, which may be lifted in the model.
    lift = ifc_placement.get_local_placement(site.ObjectPlacement)[2, 3]
    level = (site.RefElevation - lift if site.RefElevation else 0.0) * model.units.length_m
    return Placement.at((longitude, latitude, level), _turn_to_true_north(model.file), "site")


def _degrees(compound: tuple[int, ...]) -> float:
    """Return degrees for degrees, minutes, seconds and millionths, where any part may be signed."""
    size = sum(abs(part) / per for part, per in zip(compound, (1, 60, 3600, 3.6e9), strict=False))
    return -size if min(compound) < 0 else size


def _turn_to_true_north(file: ifcopenshell.file) -> float:
    for context in file.by_type("IfcGeometricRepresentationContext", include_subtypes=False):
        if context.TrueNorth:
            east, north = context.TrueNorth.DirectionRatios[:2]
            return math.degrees(math.atan2(east, north))
    return 0.0
