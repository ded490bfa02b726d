"""AGS 4.1.1. What the standard has no heading for gets one of ours, defined in the file."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path

from geomodel.boreholes.ags_dictionary import GRIDS, PRODUCER
from geomodel.boreholes.records import Borehole, Site
from geomodel.boreholes.writers.ags_groups import JOINER, Group, Heading, ags_text, group, key
from geomodel.boreholes.writers.ags_tests import HOLE, result_groups
from geomodel.boreholes.writers.sheets import Cell, as_surveyed, plan_unit, surveyed_level
from geomodel.core.crs import is_geographic
from geomodel.core.report import Report

_DAY = "yyyy-mm-dd"
_OF_PROJECT = {
    "project": ("NAME", "XPRJ"),
    "client": ("CLNT", "XCLT"),
    "contractor": ("CONT", "XCON"),
}


def write_ags(site: Site, path: Path, report: Report) -> None:
    holes = site.boreholes
    shared = {name: getattr(holes[0], name) for name in _OF_PROJECT}
    shared = {n: text for n, text in shared.items() if all(getattr(h, n) == text for h in holes)}
    data = [_locations(site, shared), _geology(holes), *_boring(holes), *_water(holes)]
    text = ags_text(_front(shared), _units(site), [*data, *result_groups(holes)])
    if "\\u{" in text:
        report.warn(
            path.name,
            "AGS allows no line breaks and only Western letters. Others are written as \\u{...}, "
            "which only Lithospan reads back.",
        )
    path.write_bytes(text.encode())


def _front(shared: Mapping[str, str]) -> list[Group]:
    project = group("PROJ", key("ID", "ID"), Heading("NAME"), Heading("CLNT"), Heading("CONT"))
    project.add(ID="1", **{_OF_PROJECT[name][0]: text for name, text in shared.items()})
    said = {
        "PROD": PRODUCER, "STAT": "Export", "AGS": "4.1.1", "RECV": "Not stated", "DLIM": "|",
        "RCON": JOINER,
    }  # fmt: skip
    transfer = group("TRAN", key("ISNO"), Heading("DATE", "DT", _DAY), *map(Heading, said))
    transfer.add(ISNO="1", DATE=datetime.datetime.now(datetime.UTC).date().isoformat(), **said)
    return [project, transfer]


def _units(site: Site) -> Group:
    ours = {
        "XUNT": "Place in the list of units", "XNAM": "Its name", "XCOL": "Its colour",
        "XKND": "Soil or rock", "XPAR": "Code of the parent unit",
    }  # fmt: skip
    added = (Heading(name, meaning=meaning) for name, meaning in ours.items())
    found = group("ABBR", key("HDNG"), key("CODE"), Heading("DESC"), *added)
    for number, unit in enumerate(site.units, start=1):
        cells = dict(
            zip(ours, (str(number), unit.name, unit.colour, unit.kind, unit.parent), strict=True)
        )
        found.add(HDNG="GEOL_GEOL", CODE=unit.code, DESC=unit.name or unit.code, **cells)
    return found


def _extras(extras: Iterable[Mapping[str, str]]) -> dict[str, Heading]:
    names = dict.fromkeys(name for each in extras for name in each)
    return {name: Heading(f"X{n:03}", meaning=name) for n, name in enumerate(names, start=1)}


def _locations(site: Site, shared: Mapping[str, str]) -> Group:
    crs, extras = site.crs, _extras(hole.extras for hole in site.boreholes)
    found = group(
        "LOCA",
        *(
            HOLE,
            Heading("TYPE", "PA"),
            *(Heading(n, "DP", plan_unit(crs)) for n in ("NATE", "NATN")),
        ),
        *(
            Heading("GREF", "PA"),
            Heading("GL", "DP", "m"),
            Heading("REM"),
            Heading("FDEP", "DP", "m"),
        ),
        *(Heading(name, "DT", _DAY) for name in ("STAR", "ENDD")),
        *(Heading(name, "DMS") for name in ("LAT", "LON")),
        *(Heading(own, meaning=name.title()) for name, (_, own) in _OF_PROJECT.items()),
        Heading("XSEI", meaning="Seismic zone"),
        *extras.values(),
    )
    grid = next((name for name, code in GRIDS.items() if code == crs), crs)
    for hole in site.boreholes:
        x, y = as_surveyed(hole, crs)
        cells: dict[str, Cell] = {"NATE": x, "NATN": y, "GREF": grid}
        if crs and is_geographic(crs):
            cells = {"LON": _sexagesimal(x), "LAT": _sexagesimal(y), "GREF": grid}
        cells |= {own: getattr(hole, n) for n, (_, own) in _OF_PROJECT.items() if n not in shared}
        cells |= {extras[name].name: text for name, text in hole.extras.items()}
        cells |= {"TYPE": hole.method, "REM": hole.remarks, "XSEI": hole.seismic_zone}
        cells |= {"STAR": hole.start_date, "ENDD": hole.end_date}
        found.add(LOCA_ID=hole.id, GL=surveyed_level(hole), FDEP=hole.depth, **cells)
    return found


def _sexagesimal(degrees: float | None) -> str:
    if degrees is None:
        return ""
    minutes, seconds = divmod(abs(Decimal(f"{degrees:.12f}")) * 3600, 60)
    fraction = f"{seconds:013.10f}".rstrip("0").rstrip(".")
    return f"{'-' * (degrees < 0)}{minutes // 60}:{minutes % 60:02}:{fraction}"


def _geology(holes: Sequence[Borehole]) -> Group:
    extras = _extras(interval.extras for hole in holes for interval in hole.intervals)
    ours = {"XUSC": "uscs", "XAGE": "age", "XLIT": "lithology", "XSTA": "state"}
    found = group(
        "GEOL",
        *(HOLE, key("TOP", "DP", "m"), key("BASE", "DP", "m")),
        *(Heading("DESC"), Heading("LEG", "PA"), Heading("GEOL", "PA")),
        *(Heading(name, meaning=f"Logged {text}") for name, text in ours.items()),
        *extras.values(),
    )
    seen = set()
    for hole in holes:
        for each in hole.intervals:
            cells: dict[str, Cell] = {name: getattr(each, text) for name, text in ours.items()}
            cells |= {extras[name].name: text for name, text in each.extras.items()}
            cells |= {"DESC": each.description, "LEG": each.legend, "GEOL": each.unit}
            # Two logs of one length would have one key, so a number tells them apart.
            cells["XNUM"] = str(len(found.rows)) if (hole.id, each.top, each.base) in seen else ""
            seen.add((hole.id, each.top, each.base))
            found.add(LOCA_ID=hole.id, TOP=each.top, BASE=each.base, **cells)
    if len(seen) < len(found.rows):
        found.headings.append(key("GEOL_XNUM", meaning="Tells apart intervals of the same depths"))
    return found


def _boring(holes: Sequence[Borehole]) -> list[Group]:
    span = (HOLE, key("TOP", "DP", "m"), key("BASE", "DP", "m"))
    angles = group("HORN", *span, Heading("ORNT", "DP", "deg"), Heading("INCL", "DP", "deg"))
    crews = group("HDPH", *span, key("TYPE", "PA"), Heading("LOG"))
    widths = group("HDIA", HOLE, key("DPTH", "DP", "m"), key("DIAM", "DP", "mm"))
    for hole in holes:
        runs: list[tuple[float, float | None, float | None]]
        runs = [(s.depth, s.azimuth_deg, s.inclination_deg) for s in hole.survey]
        runs = runs or [(0.0, hole.azimuth_deg, hole.inclination_deg)] * bool(hole.inclination_deg)
        bases = [*(top for top, _, _ in runs[1:]), hole.length]
        for (top, azimuth, dip), base in zip(runs, bases, strict=False):
            angles.add(LOCA_ID=hole.id, TOP=top, BASE=base, ORNT=azimuth, INCL=dip)
        if hole.logged_by:
            crews.add(
                LOCA_ID=hole.id, TOP=0, BASE=hole.length, TYPE=hole.method, LOG=hole.logged_by
            )
        if hole.diameter_mm:
            widths.add(LOCA_ID=hole.id, DPTH=hole.length, DIAM=hole.diameter_mm)
    return [angles, crews, widths]


def _water(holes: Sequence[Borehole]) -> list[Group]:
    strikes = group(
        "WSTG", HOLE, key("DPTH", "DP", "m"), Heading("DTIM", "DT", _DAY), Heading("REM")
    )
    others = group(
        "XWAT",
        HOLE,
        key("NUM", meaning="Number of the observation in its hole"),
        Heading("STRK", "DP", "m", meaning="Depth of a further strike"),
        Heading("DPTH", "DP", "m", meaning="Depth to standing water"),
        Heading("DATE", "DT", _DAY, meaning="Date"),
        Heading("REM", meaning="Remarks"),
        meaning="Water levels",
    )
    for hole in holes:
        struck = set()
        for number, each in enumerate(hole.water, start=1):
            if each.kind == "strike" and each.depth not in struck:
                struck.add(each.depth)
                strikes.add(LOCA_ID=hole.id, DPTH=each.depth, DTIM=each.date, REM=each.note)
            else:
                depth = {"STRK" if each.kind == "strike" else "DPTH": each.depth}
                others.add(LOCA_ID=hole.id, NUM=str(number), DATE=each.date, REM=each.note, **depth)
    return [strikes, others]
