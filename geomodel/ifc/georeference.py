"""Where on the Earth an IFC model is, and how far that can be trusted."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from geomodel.core.arrays import Floats
from geomodel.core.crs import (
    WGS84,
    crs_label,
    metres_per_unit,
    point_scale,
    shift_accuracy,
    within_area,
)
from geomodel.core.errors import InvalidOption, OutsideCrs
from geomodel.core.geoid import geoid_height, geoid_name
from geomodel.core.placement import Placement, Point, Position
from geomodel.core.report import Report
from geomodel.ifc.map_conversion import MapConversion, read_map_conversion
from geomodel.ifc.meshing.axes import frame_of
from geomodel.ifc.opening import Source
from geomodel.ifc.schema import MALFORMED
from geomodel.ifc.site import place_by_site, turn_to_true_north

# A model this far from its own origin is drawn in map coordinates.
_FAR_M = 20_000.0
# Smaller offsets are a tool's survey point that someone has nudged.
_LEAST_OFFSET_M = 1000.0
_FARTHEST_ANCHOR_M = 1_000_000
_RIM_DEG = 0.1
_SOURCES = {
    "given": "the position that was given",
    "map_conversion": "its map conversion",
    "map_coordinates": "its map coordinates",
    "site": "its site's latitude and longitude",
}
_TRUSTS = {
    "high": "Trust in that is high.",
    "approximate": "That is approximate: it is often picked from a map, and tens of metres out.",
    "doubtful": "That is doubtful, and should be checked.",
}


@dataclass(frozen=True, slots=True)
class Given:
    """What the user says of a model's place. `read_ifc` explains each."""

    crs: str | None = None
    at: Position | None = None
    turn: float | None = None
    anchor: Point | None = None

    def __post_init__(self) -> None:
        if self.at is None and (self.turn is not None or self.anchor is not None):
            raise InvalidOption("A turn or an anchor needs a position too. Give it with --at.")
        if not math.isfinite(self.turn or 0):
            raise InvalidOption(f"{self.turn} is not an angle. Give the turn in degrees.")


def find_placement(source: Source, centre: Floats, given: Given, report: Report) -> Placement:
    """Place a model as it is given, else by its map conversion, its coordinates or its site.

    `centre` is the middle of its shapes, in its own metres.
    """
    try:
        placement = _Finder(source, centre, given, report).find()
    except MALFORMED as error:
        report.warn(source.name, f"What the file says of its position is malformed ({error}).")
        placement = Placement.at(given.at, given.turn or 0) if given.at else Placement()
    if placement.crs:
        report.info(source.name, _account(placement, centre))
    return placement


class _Finder:
    def __init__(self, source: Source, centre: Floats, given: Given, report: Report) -> None:
        self._source, self._centre, self._given, self._report = source, centre, given, report

    def find(self) -> Placement:
        source, given = self._source, self._given
        if given.at is not None:
            return self._as_given(given.at)
        conversion = read_map_conversion(source)
        named = conversion.crs if conversion else None
        readings = list(self._readings(conversion))
        is_far = self._from_origin(readings[0][0]) > _FAR_M
        if is_far and (on_map := self._on_map(readings, conversion)).crs:
            return on_map
        if at_site := place_by_site(source, self._centre, self._report):
            self._say_if_unused()
            return at_site
        if is_far:
            return on_map
        far = [each for each in readings if self._from_origin(each[0]) > _FAR_M]
        if (crs := named or given.crs) and self._fitting(far, crs, _RIM_DEG):
            return self._on_map(far, conversion)
        offset = math.hypot(*readings[0][0].origin[:2])
        if given.crs and offset:
            return self._on_map(readings, conversion)
        if named and offset > _LEAST_OFFSET_M and named != "EPSG:3857":
            self._warn(
                "Its map coordinates are close to zero. Check that it is in the right place."
            )
            return replace(self._on_map(readings, conversion), trust="doubtful")
        self._say_if_unused()
        zeros = " Its map conversion has only zeros." if conversion and not offset else ""
        self._warn(f"The file does not say where the model is.{zeros}")
        return Placement()

    def _as_given(self, position: Position) -> Placement:
        anchor, turn = self._given.anchor or (0.0, 0.0, 0.0), self._given.turn
        away = math.dist(anchor[:2], self._centre[:2])
        x, y, z = self._centre
        hint = f"Its middle is at {x:.0f},{y:.0f},{z:.0f}: name a point near that (--anchor)."
        if away > _FARTHEST_ANCHOR_M:
            raise InvalidOption(
                f"{self._source.name}: it is {away / 1000:,.0f} km from the point that is to be "
                f"placed. {hint}"
            )
        if away > _FAR_M:
            self._warn(f"It lands {away / 1000:,.0f} km from the given position. {hint}")
        return Placement.at(
            position, turn_to_true_north(self._source) if turn is None else turn, anchor=anchor
        )

    def _readings(self, conversion: MapConversion | None) -> Iterator[tuple[Placement, str]]:
        """Yield what the file may mean, the likeliest first, with what is odd about each."""
        metres = self._source.units.scale.metres
        if conversion is None or not any(conversion.offsets[:2]):
            # Some exporters put the map coordinates into the origin of the model's context.
            contexts = self._source.model.by_type("IfcGeometricRepresentationContext", False)
            world = frame_of(contexts[0].WorldCoordinateSystem if contexts else None)
            if math.hypot(*world[:2, 3]) * metres > _FAR_M > math.hypot(*self._centre[:2]):
                x, y, z = (world[:3, 3] * metres).tolist()
                turn = math.degrees(math.atan2(world[1, 0], world[0, 0]))
                yield Placement(None, (x, y, z), turn, source="map_coordinates"), ""
        crs = (conversion and conversion.crs) or self._given.crs
        of_crs = metres_per_unit(crs) if crs else None

        def as_on_map(unit: float) -> float:
            """Tools call both feet "foot", and over a state's grid they differ by metres."""
            return of_crs if of_crs and abs(unit / of_crs - 1) < 1e-5 else unit

        as_drawn = Placement(scale=as_on_map(metres) / metres, source="map_coordinates")
        if conversion is None:
            yield as_drawn, ""
            return
        # The standard says the project's unit, yet many files use the CRS's.
        for unit in dict.fromkeys(map(as_on_map, filter(None, (conversion.unit, of_crs, metres)))):
            x, y, z = (offset * unit for offset in conversion.offsets)
            # Exporters disagree on whether Scale also converts the length unit.
            scales = (conversion.scale, conversion.scale * unit / metres)
            scale = min(scales, key=lambda each: abs(each - 1))
            scale *= 1 if any(conversion.offsets[:2]) else as_drawn.scale
            is_odd = conversion.unit is not None and as_on_map(conversion.unit) != unit
            yield (
                Placement(None, (x, y, z), conversion.rotation_deg, scale, "map_conversion"),
                "Its map conversion is not in the unit that it states." if is_odd else "",
            )
        if math.hypot(*self._centre[:2]) > _FAR_M:
            twice = "It is drawn in map coordinates already, so its map conversion was not used."
            yield as_drawn, twice

    def _on_map(
        self, readings: list[tuple[Placement, str]], conversion: MapConversion | None
    ) -> Placement:
        named, given = conversion.crs if conversion else None, self._given.crs
        for crs in filter(None, (named, given)):
            inside, near = (self._fitting(readings, crs, margin) for margin in (_RIM_DEG, 3))
            # A unit that the file states is believed even somewhat beyond the system's area.
            is_stated = conversion and conversion.unit and near and near[0][0] is readings[0][0]
            if not (fitting := near[:1] if is_stated else inside or near):
                continue
            (reading, oddity, position), *others = fitting
            if others and not oddity and others[0][0].origin != reading.origin and not others[0][1]:
                oddity = "Its map conversion states no unit, and fits in more than one."
            if oddity:
                self._warn(oddity)
            if given and crs != given:
                self._warn(f"{given} was not used, as the file names {crs_label(crs)}.")
            placement = self._with_sound_scale(replace(reading, crs=crs), position)
            if conversion and conversion.is_ellipsoidal:
                x, y, z = placement.origin
                placement = replace(
                    placement, origin=(x, y, z - float(geoid_height(*position[:2])))
                )
            return replace(placement, trust="doubtful") if oddity else placement
        placement = self._with_sound_scale(readings[0][0], None)
        easting, northing, _ = placement.to_map(self._centre[None])[0]
        where = f"The model lies at {easting:.0f}, {northing:.0f}"
        if given:
            raise OutsideCrs(
                f"{self._source.name}: {where}, outside the area of {crs_label(given)}. "
                "Name the coordinate system that the model was drawn in (--crs)."
            )
        cause = f"outside the area of its {crs_label(named)}" if named else "in an unnamed system"
        self._warn(f"{where}, {cause}. Name its coordinate system (--crs).")
        return placement

    def _fitting(
        self, readings: list[tuple[Placement, str]], crs: str, margin_deg: float
    ) -> list[tuple[Placement, str, Floats]]:
        """Return the readings that put the model in a system's area, each with where."""
        found = []
        for reading, oddity in readings:
            position = replace(reading, crs=crs).to_map(self._centre[None], WGS84)
            is_shrunk = self._from_origin(reading) < _FAR_M < self._from_origin(readings[0][0])
            if within_area(position, crs, margin_deg)[0] and not is_shrunk:
                found.append((reading, oddity, position[0]))
        return found

    def _with_sound_scale(self, placement: Placement, position: Floats | None) -> Placement:
        """A scale is believed if it is near 1, or near what the projection has there."""
        crs, scale = placement.crs, placement.scale
        local = point_scale(crs, position) if crs and position is not None else 1.0
        if min(abs(scale - 1), abs(scale / local - 1)) > 0.01:
            self._warn(f"The map conversion's scale of {scale:g} was not applied.")
            scale = 1.0
        if abs(scale / local - 1) > 0.01:
            self._warn(f"Its coordinate system shows it at {scale / local:.0%} of its true size.")
        return replace(placement, scale=scale)

    def _from_origin(self, placement: Placement) -> float:
        return math.hypot(*replace(placement, scale=1).to_map(self._centre[None])[0, :2])

    def _say_if_unused(self) -> None:
        if self._given.crs:
            self._warn(
                f"{crs_label(self._given.crs)} was not used: the model is drawn near its own "
                "origin, and not in map coordinates. To place it, give a position (--at)."
            )

    def _warn(self, message: str) -> None:
        self._report.warn(self._source.name, message)


def _account(placement: Placement, centre: Floats) -> str:
    crs = placement.crs or WGS84
    position = placement.to_map(centre[None], WGS84)[0]
    said = f"Placed by {_SOURCES[placement.source]}"
    shift = ""
    if placement.source in ("map_conversion", "map_coordinates"):
        said += f" in {crs_label(crs)}"
        accuracy = shift_accuracy(crs, placement.to_map(centre[None])[0])
        if accuracy is None:
            shift = " No shift from its datum to WGS 84 is known, so it may be 200 m out."
        elif accuracy:
            shift = f" The shift from its datum to WGS 84 is good to {accuracy:g} m."
        else:
            shift = " Its datum needs no shift to WGS 84."
    lift = float(geoid_height(*position[:2]))
    return (
        f"{said}, at latitude {position[1]:.5f}, longitude {position[0]:.5f}. "
        f"{_TRUSTS[placement.trust]}{shift} Levels are put on the globe by the geoid "
        f"{geoid_name(*position[:2])}, which adds {lift:.2f} m."
    )
