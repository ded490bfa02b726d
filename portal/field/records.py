"""A merged log as a borehole's record."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from geomodel.boreholes.checks import rechecked
from geomodel.boreholes.quantities import QUANTITIES, SPT
from geomodel.boreholes.records import Borehole, Interval, Measurement, Sample, Water
from geomodel.core.crs import WGS84, metres_per_unit, reproject, utm_zone, within_area
from geomodel.core.report import Report
from portal.field.merging import Merged

_SEATING_MM, _TEST_DRIVE_MM = 150, 300
_SOURCES = {"gps": "GPS", "map": "the site plan", "typed": "typed coordinates", "plan": "planning"}
_TEXTS = ("method", "logged_by", "start_date")


def record_of(log: Merged, project_crs: str, report: Report) -> tuple[Borehole, str]:
    """Return the hole, checked as an imported one is, and the CRS of its position."""
    header = _filled(log.header)
    name = header.get("name", "Unnamed")
    parts: defaultdict[str, list[Any]] = defaultdict(list)
    for entry in sorted(log.entries.values(), key=lambda each: each.get("top") or 0):
        given = _filled(entry)
        try:
            for part, record in _records(given, metres_per_unit(project_crs)):
                parts[part].append(record)
        except KeyError as lacking:
            words = {"top": "depth"}.get(lacking.args[0], lacking.args[0])
            kind = entry["kind"].replace("spt", "SPT")
            at = f" at {given['top']:g} m" if "top" in given else ""
            report.error(name, f"The {kind}{at} has no {words}, and was left out.")
    x, y, crs = _position(header.get("position"), project_crs, name, report)
    values: dict[str, Any] = {part: tuple(rows) for part, rows in parts.items()}
    values |= {key: header.get(key) or "" for key in _TEXTS}
    values["remarks"] = "\n".join(parts["remarks"])
    hole = Borehole(name, x, y, header.get("ground_level"), depth=header.get("depth"), **values)
    return rechecked(replace(hole, extras=_provenance(header.get("position"))), report), crs


def spt_result(blows: Sequence[int], step_mm: int, last_mm: float | None) -> tuple[int, str, bool]:
    """Return N, the test as it is reported, and whether it met refusal.

    The first 150 mm only seat the sampler. `last_mm` is how far the last increment went, if it
    stopped short. Where that was while seating, the seating blows stand for N, as a lower limit.
    """
    seats = _SEATING_MM // step_mm
    driven = step_mm * (len(blows) - 1) + min(step_mm if last_mm is None else last_mm, step_mm)
    text = f"{','.join(map(str, blows[:seats]))}/{','.join(map(str, blows[seats:]))}".rstrip("/")
    if driven >= _SEATING_MM + _TEST_DRIVE_MM:
        return sum(blows[seats:]), text, False
    if len(blows) > seats:
        return sum(blows[seats:]), f"{text} for {driven - _SEATING_MM:g} mm", True
    return sum(blows), f"{text} for {driven:g} mm of seating", True


def _filled(values: Mapping[str, Any]) -> dict[str, Any]:
    """A tablet's keyboard puts a space after each word that it suggests."""
    trimmed = {key: v.strip() if isinstance(v, str) else v for key, v in values.items()}
    return {key: value for key, value in trimmed.items() if value not in (None, "", [])}


def _records(entry: Mapping[str, Any], unit_m: float) -> Iterator[tuple[str, Any]]:
    """Raises KeyError for what an entry lacks."""
    top, text = entry["top"], entry.get("text", "")
    match entry["kind"]:
        case "layer":
            yield "intervals", Interval(top, entry["base"], entry.get("unit"), text)
        case "spt":
            if None in entry["blows"]:
                raise KeyError("blows for one of its increments")
            n, told, is_refusal = spt_result(
                entry["blows"], entry.get("step_mm", 75), entry.get("last_mm")
            )
            yield "measurements", Measurement(SPT, top, None, float(n), "", told, is_refusal)
        case "sample":
            reference, kind = entry.get("reference", ""), entry.get("type", "")
            yield "samples", Sample(top, entry.get("base"), reference, kind, text)
        case "water":
            yield "water", Water(top, entry.get("water", "strike"), entry.get("date", ""), text)
        case "core":
            if not (names := [name for name in ("tcr", "scr", "rqd") if name in entry]):
                raise KeyError("recovery")
            for name in names:
                result = Measurement(name, top, entry["base"], entry[name], QUANTITIES[name].unit)
                yield "measurements", result
        case "remark":
            depth = f"{top / unit_m:.2f} ft" if abs(unit_m - 0.3048) < 1e-4 else f"{top:g} m"
            yield "remarks", f"At {depth}: {entry['text']}"


def _position(
    position: Mapping[str, Any] | None, project_crs: str, name: str, report: Report
) -> tuple[float | None, float | None, str]:
    if not position:
        report.warn(name, f"{name} has no position.")
        return None, None, ""
    if position.get("crs"):
        crs, point = position["crs"], [position.get("x"), position.get("y")]
        if None in point:
            report.error(name, f"{name} has only one of its coordinates, which was left out.")
            return None, None, ""
        degrees = reproject(np.array([point]), crs, WGS84)
    else:
        degrees = np.array([[position["longitude"], position["latitude"]]])
        crs = project_crs or utm_zone(*degrees[0])
        point = reproject(degrees, WGS84, crs)[0].round(2).tolist()
    if not within_area(degrees, crs)[0]:
        report.error(name, f"The position of {name} is outside {crs}, and was left out.")
        return None, None, ""
    return point[0], point[1], crs


def _provenance(position: Mapping[str, Any] | None) -> dict[str, str]:
    if not position:
        return {}
    extras = {"Position from": _SOURCES[position["source"]]}
    if (accuracy := position.get("accuracy_m")) is not None:
        extras["Position accuracy (m)"] = f"{accuracy:g}"
    return extras
