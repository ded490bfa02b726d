"""A site as plain tables, under headings that the readers know."""

from collections.abc import Iterable, Mapping

from geomodel.boreholes.records import DETAILS, INTERVAL_TEXTS, Borehole, Site, as_json
from geomodel.core.crs import is_geographic, metres_per_unit

Cell = str | float | None
Row = dict[str, Cell]

COLLARS, INTERVALS = "collars", "intervals"


def sheets_of(site: Site) -> dict[str, list[Row]]:
    """Return the rows of each table that has any. A row lacks the extras that it has not."""
    holes = site.boreholes
    sheets: dict[str, list[Row]] = {
        COLLARS: [_collar(hole, site.crs) for hole in holes],
        INTERVALS: [
            _span(hole, each.top, each.base)
            | {"unit": each.unit, **{name: getattr(each, name) for name in INTERVAL_TEXTS}}
            | _prefixed("interval", each.extras)
            for hole in holes
            for each in hole.intervals
        ],
        "survey": [
            {"id": h.id, "at (m)": s.depth, "dip": s.inclination_deg, "azimuth": s.azimuth_deg}
            for h in holes
            for s in h.survey
        ],
        "water": [
            {
                "id": hole.id,
                "water_strike (m)": each.depth if each.kind == "strike" else None,
                "water_depth (m)": each.depth if each.kind == "level" else None,
                "water_date": each.date,
                "water_note": each.note,
            }
            for hole in holes
            for each in hole.water
        ],
        "samples": [
            _span(h, s.top, s.base)
            | {"sample": s.reference, "sample_type": s.kind, "sample_description": s.description}
            for h in holes
            for s in h.samples
        ],
        "tests": [
            _span(hole, each.top, each.base)
            | {"property": each.name, "value": each.value, "value_unit": each.unit}
            | {"reported": each.text, "refusal": "yes" * each.is_refusal, "sample": each.sample}
            for hole in holes
            for each in hole.measurements
        ],
        "units": [as_json(unit) for unit in site.units],
    }
    return {name: rows for name, rows in sheets.items() if rows}


def headings_of(rows: Iterable[Row]) -> list[str]:
    return list(dict.fromkeys(heading for row in rows for heading in row))


def as_surveyed(hole: Borehole, crs: str | None) -> tuple[float | None, float | None]:
    """Return x and y in the CRS's own unit, rounded so that a surveyed value is as it was."""
    size = metres_per_unit(crs) if crs else 1
    if hole.x is None or hole.y is None or size == 1:
        return hole.x, hole.y
    return round(hole.x / size, 7), round(hole.y / size, 7)


def surveyed_level(hole: Borehole) -> float | None:
    return None if hole.level_source else hole.ground_level


def plan_unit(crs: str | None) -> str:
    return "ft" if crs and metres_per_unit(crs) < 0.5 else "m"


def _collar(hole: Borehole, crs: str | None) -> Row:
    in_degrees = crs and is_geographic(crs)
    names = ("longitude", "latitude") if in_degrees else (f"{n} ({plan_unit(crs)})" for n in "xy")
    return {
        "id": hole.id,
        **dict(zip(names, as_surveyed(hole, crs), strict=True)),
        "crs": crs,
        "z (m)": surveyed_level(hole),
        "final_depth (m)": hole.depth,
        "dip": hole.inclination_deg,
        "azimuth": hole.azimuth_deg,
        "diameter (mm)": hole.diameter_mm,
        **{name.replace("remarks", "hole_remarks"): getattr(hole, name) for name in DETAILS},
        **_prefixed("hole", hole.extras),
    }


def _span(hole: Borehole, top: float, base: float | None) -> Row:
    return {"id": hole.id, "top (m)": top, "base (m)": base}


def _prefixed(owner: str, extras: Mapping[str, str]) -> Row:
    return {f"{owner}.{name}": text for name, text in extras.items()}
