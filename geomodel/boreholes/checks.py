"""Turns drafts into boreholes, saying what is wrong with each."""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from geomodel.boreholes.log_checks import DEEPEST, SAME_DEPTH, checked_log
from geomodel.boreholes.quantities import QUANTITIES
from geomodel.boreholes.readers.drafts import Draft
from geomodel.boreholes.records import DETAILS, PARTS, Borehole, Station
from geomodel.core.report import Report, some_of

HIGHEST_LEVEL = 9_000.0
_NARROWEST_MM = 20


def checked(draft: Draft, report: Report) -> Borehole:
    """Return the hole, without the values that cannot be true."""
    values = draft.values
    x, y, level, depth = (values.get(name) for name in ("x", "y", "z", "depth"))
    if x is None or y is None:
        x = y = None
    if level is not None and abs(level) > HIGHEST_LEVEL:
        report.error(draft.where, f"The ground level {level:g} of {draft.id} was left out.")
        level = None
    elif level is None and x is not None:
        report.warn(draft.where, f"{draft.id} has no ground level.")
    if depth is not None and not 0 <= depth <= DEEPEST:
        report.error(draft.where, f"The final depth {depth:g} of {draft.id} was left out.")
        depth = None
    survey = _survey(draft, report)
    inclination, azimuth = _angles(draft, survey, report)
    intervals = checked_log(draft, report)
    if depth and intervals and (deepest := max(i.base for i in intervals)) > depth + SAME_DEPTH:
        report.warn(draft.where, f"{draft.id} is logged to {deepest:g} m, but is {depth:g} m deep.")
    hole = Borehole(
        *(draft.id, x, y, level, intervals, depth, inclination, azimuth),
        survey=survey if len(survey) > 1 else (),
        samples=_by_depth(draft, "samples", report),
        measurements=_by_depth(draft, "measurements", report),
        diameter_mm=_diameter_mm(draft, report),
        extras=draft.extras,
    )
    _report_unusual(draft, report)
    texts: dict[str, Any] = draft.texts
    return replace(hole, water=_water(draft, hole.length, report), **texts)


def rechecked(hole: Borehole, report: Report) -> Borehole:
    """Check a hole that was typed in or stored, as if it came from a file."""
    numbers = {"x": hole.x, "y": hole.y, "z": hole.ground_level, "depth": hole.depth}
    numbers |= {"inclination": hole.inclination_deg, "azimuth": hole.azimuth_deg}
    numbers["diameter"] = hole.diameter_mm and hole.diameter_mm / 1000
    values = {name: value for name, value in numbers.items() if value is not None}
    draft = Draft(
        hole.id, hole.id, values, {n: getattr(hole, n) for n in DETAILS}, dict(hole.extras)
    )
    for part in PARTS:
        draft.parts[part] = [(hole.id, record) for record in getattr(hole, part)]
    return checked(draft, report)


def report_lookalikes(holes: Sequence[Borehole], report: Report) -> None:
    """Warn of names that are probably one name typed in two ways. They are kept apart."""
    units = [interval.unit for hole in holes for interval in hole.intervals if interval.unit]
    for kind, names in (("holes", [hole.id for hole in holes]), ("units", units)):
        spellings = defaultdict(list)
        for name in dict.fromkeys(names):
            plain = unicodedata.normalize("NFKC", name).casefold()
            spellings["".join(plain.split()).rstrip(".")].append(f"'{name}'")
        for alike in (each for each in spellings.values() if len(each) > 1):
            report.warn(kind, f"{some_of(alike)} are taken as different. If not, spell them alike.")


def in_depth_order(records: Sequence[Any]) -> tuple[Any, ...]:
    """Return samples, results or water in one order however they came, each only once."""

    def key(record: Any) -> tuple[Any, ...]:
        values = (getattr(record, name) for name in record.__slots__)
        return record_depth(record), *(-1 if v is None else v for v in values)

    return tuple(sorted(set(records), key=key))


def record_depth(record: Any) -> float:
    return float(record.top if hasattr(record, "top") else record.depth)


def _diameter_mm(draft: Draft, report: Report) -> float | None:
    size = round(draft.values.get("diameter", 0) * 1000, 6)
    if size and size < 1:
        report.error(draft.where, f"The diameter {size:g} mm of {draft.id} was left out.")
    elif size and size < _NARROWEST_MM:
        report.warn(draft.where, f"{draft.id} is only {size:g} mm wide. Check the unit.")
    return size if size >= 1 else None


def _survey(draft: Draft, report: Report) -> tuple[Station, ...]:
    stations: dict[float, Station] = {}
    dips = [abs(each.inclination_deg) for _, each in draft.parts["survey"] if each.inclination_deg]
    is_flat = max(dips, default=90) < 45
    for where, station in sorted(draft.parts["survey"], key=lambda pair: pair[1].depth):
        # Mining tables give a downward dip as negative, and files write 0 for vertical.
        dip = abs(station.inclination_deg) or 90
        above = next(reversed(stations.values()), None)
        if dip > 90:
            report.warn(where, _impossible(draft, dip))
        elif is_flat and not station.inclination_deg:
            report.error(where, f"A level station of {draft.id} was left out. Holes must descend.")
        elif not 0 <= station.depth <= DEEPEST:
            # Some end a survey by repeating its last direction at a depth that stands for any.
            if not above or (above.inclination_deg, above.azimuth_deg) != (
                dip,
                station.azimuth_deg,
            ):
                report.error(where, f"A station of {draft.id} at {station.depth:g} m was left out.")
        elif math.isnan(station.azimuth_deg) and dip < 90 and len(draft.parts["survey"]) > 1:
            report.error(where, f"A station of {draft.id} has no azimuth and was left out.")
        else:
            azimuth = 0.0 if dip == 90 else station.azimuth_deg % 360
            stations.setdefault(station.depth, Station(station.depth, dip, azimuth))
    return (
        ()
        if all(each.inclination_deg == 90 for each in stations.values())
        else (*stations.values(),)
    )


def _angles(
    draft: Draft, survey: tuple[Station, ...], report: Report
) -> tuple[float | None, float | None]:
    inclination, azimuth = draft.values.get("inclination"), draft.values.get("azimuth")
    if survey:
        inclination, azimuth = survey[0].inclination_deg, survey[0].azimuth_deg
    # Files write 0 for a vertical hole about as often as 90.
    if inclination is None or abs(inclination) in (0, 90):
        return None, None
    if abs(inclination) > 90:
        report.warn(draft.where, _impossible(draft, inclination))
        return None, None
    if azimuth is None or math.isnan(azimuth):
        report.warn(
            draft.where,
            f"{draft.id} is inclined at {inclination:g}° with no azimuth. It is drawn vertical.",
        )
        return abs(inclination), None
    if abs(inclination) < 45 and len(survey) < 2:
        report.warn(
            draft.where,
            f"The inclination {inclination:g}° of {draft.id} is taken from the horizontal. "
            f"If it is from the vertical, write {90 - abs(inclination):g}.",
        )
    return abs(inclination), azimuth % 360


def _impossible(draft: Draft, inclination: float) -> str:
    return f"{draft.id} has the impossible inclination {inclination:g}° and is taken as vertical."


def _by_depth(draft: Draft, part: str, report: Report) -> tuple[Any, ...]:
    kept = []
    for where, record in draft.parts[part]:
        if not 0 <= record.top <= DEEPEST:
            report.error(where, f"A test or sample of {draft.id} at {record.top:g} m was left out.")
            continue
        if record.base is not None and not record.top < record.base <= DEEPEST:
            if record.base not in (record.top, 0):
                lack = f"{draft.id} from {record.top:g} to {record.base:g} m"
                report.warn(where, f"{lack}: the base of this test or sample was left out.")
            record = replace(record, base=None)
        kept.append(record)
    return in_depth_order(kept)


def _report_unusual(draft: Draft, report: Report) -> None:
    told = set()
    for where, each in draft.parts["measurements"]:
        quantity = QUANTITIES.get(each.name)
        if quantity and each.value is not None and each.name not in told:
            low, high = quantity.usual
            if not low <= each.value <= high:
                told.add(each.name)
                found = f"{quantity.label} {each.value:g} {quantity.unit}".strip()
                report.warn(
                    where, f"{draft.id}: {found} is hardly possible. Check it and its unit."
                )


def _water(draft: Draft, length: float, report: Report) -> tuple[Any, ...]:
    for where, water in draft.parts["water"]:
        if length and water.depth > length + SAME_DEPTH:
            report.warn(
                where,
                f"The water in {draft.id} is {water.depth:g} m down, which is below the hole. "
                "If that is a level, add '(m OD)' to its heading.",
            )
    return in_depth_order([water for _, water in draft.parts["water"]])
