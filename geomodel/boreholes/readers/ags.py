"""The groups of an AGS 3 or AGS 4 file, as parts of boreholes."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from geomodel.boreholes.ags_dictionary import GRIDS, HEADINGS, PRODUCER, unescaped
from geomodel.boreholes.quantities import QUANTITIES
from geomodel.boreholes.readers import fields
from geomodel.boreholes.readers.ags_spt import add_spts
from geomodel.boreholes.readers.columns import Column
from geomodel.boreholes.readers.drafts import Drafts
from geomodel.boreholes.readers.lengths import METRES, length_unit
from geomodel.boreholes.readers.rows import add_rows
from geomodel.boreholes.readers.unit_lists import add_unit
from geomodel.boreholes.readers.values import Assumed
from geomodel.core.crs import crs_code, crs_label
from geomodel.core.errors import InvalidOption
from geomodel.core.report import some_of
from geomodel.tables.ags import read_groups
from geomodel.tables.numbers import is_number, parse_number
from geomodel.tables.table import Table

_QUANTITIES = {heading: name for name, each in QUANTITIES.items() for heading in each.ags.split()}
_TEST_GROUPS = list(dict.fromkeys(heading.partition("_")[0] for heading in _QUANTITIES))
_READ = [*HEADINGS, *_TEST_GROUPS, "HDIA"]
_BOOKKEEPING = {"PROJ", "TRAN", "ABBR", "DICT", "TYPE", "UNIT", "CODE", "FILE", "SCPG", "MONG"}
_EXTRAS = {"LOCA": fields.HOLE_EXTRA, "HOLE": fields.HOLE_EXTRA, "GEOL": fields.INTERVAL_EXTRA}
_OF_PROJECT = {"project": "PROJ_NAME", "client": "PROJ_CLNT", "contractor": "PROJ_CONT"}
_IDS = ("LOCA_ID", "HOLE_ID")


def add_ags(drafts: Drafts, text: str, source: str, assumed: Assumed) -> None:
    report = drafts.report
    groups = read_groups(text, source, _READ, report)
    is_ours = any(row.get("TRAN_PROD") == PRODUCER for row in _rows(groups, "TRAN"))
    for table in groups.values() if is_ours else ():
        table.rows[:] = [[*map(unescaped, row)] for row in table.rows]
    names = {
        r.get("DICT_HDNG"): about
        for r in _rows(groups, "DICT")
        if is_ours and (about := r.get("DICT_DESC"))
    }
    crs = _grid(groups, assumed, drafts, source, is_ours)
    # Where an AGS file states no unit it means metres, but for coordinates on a grid in feet.
    assumed = Assumed(crs or assumed.crs, "m", day_first=True)
    if "GEOL" not in groups:
        report.warn(source, "The file has no GEOL group, so its holes have no logs.")
    for name in (name for name in _READ if name in groups and groups[name].rows):
        table = _prepared(name, groups[name])
        columns = list(_columns(name, table, names))
        named = {column.field for column in columns}
        if "id" not in named or (name == "GEOL" and "top" not in named):
            report.error(source, f"The {name} group lacks a key heading and was left out.")
        elif name == "ISPT":
            add_spts(drafts, table, columns, assumed)
        elif name in HEADINGS or not named.isdisjoint(QUANTITIES):
            add_rows(drafts, table, columns, assumed, is_tidy=True)
    _add_headers(drafts, groups, crs, is_ours)
    if "HDIA" in groups:
        _add_diameters(drafts, groups["HDIA"])
    _add_units(drafts, groups, source)
    if unread := [n for n, t in groups.items() if t.rows and n not in (*_READ, *_BOOKKEEPING)]:
        report.info(source, f"These groups were not read: {some_of(sorted(unread), 40)}.")


def _rows(groups: dict[str, Table], *names: str) -> Iterator[dict[str, str]]:
    for table in (groups[name] for name in names if name in groups):
        headings = [heading.name for heading in table.headings]
        yield from (dict(zip(headings, row, strict=True)) for row in table.rows)


def _id(row: dict[str, str]) -> str:
    return row.get("LOCA_ID") or row.get("HOLE_ID", "")


def _grid(
    groups: dict[str, Table], assumed: Assumed, drafts: Drafts, source: str, is_ours: bool
) -> str | None:
    """Return the CRS that the file states. A grid's mere nickname gives way to the user's word."""
    stated = {row.get("LOCA_GREF", "") for row in _rows(groups, "LOCA")} - {""}
    if len(grids := sorted({name.upper() for name in stated} & GRIDS.keys())) > 1:
        drafts.report.warn(
            source,
            f"Its holes are on the grids {some_of(grids)}, but are read in one. Split the file.",
        )
    if len(stated) != 1:
        return None
    (name,) = stated
    with suppress(InvalidOption):
        if is_ours or name.upper().startswith("EPSG:"):
            return crs_code(GRIDS.get(name, name))
    crs = GRIDS.get(name.upper())
    if crs and assumed.crs and assumed.crs.replace("29902", "29903") != crs:
        drafts.report.warn(
            source,
            f"The file names the grid {name}, which is {crs}, but was read in "
            f"{crs_label(assumed.crs)}. If the file is right, name its system (--crs).",
        )
    return None if assumed.crs else crs


def _prepared(name: str, table: Table) -> Table:
    """Keep the readings that are of water, and give each laboratory result one depth."""
    places = {heading.name: index for index, heading in enumerate(table.headings)}
    if name == "MOND":
        kinds = table.column(places["MOND_TYPE"]) if "MOND_TYPE" in places else []
        kept = [index for index, kind in enumerate(kinds) if kind == "WDEP"]
        table = replace(
            table, rows=[table.rows[n] for n in kept], lines=[table.lines[n] for n in kept]
        )
        for row in table.rows if {"MOND_RDNG", "MOND_UNIT"} <= places.keys() else ():
            reading, unit = places["MOND_RDNG"], length_unit(row[places["MOND_UNIT"]])
            if unit not in (None, "m") and is_number(row[reading]):
                row[reading] += f" {unit}"
    depth = next(
        (places[h] for h in places if HEADINGS.get(name, {}).get(h[5:]) == "water_depth"), None
    )
    for row in table.rows:
        if depth is not None and row[depth].lower().startswith("dry"):
            row[depth] = ""
        if {"SAMP_TOP", "SPEC_DPTH"} <= places.keys() and not row[places["SPEC_DPTH"]]:
            row[places["SPEC_DPTH"]] = row[places["SAMP_TOP"]]
    return table


def _columns(name: str, table: Table, extras: dict[str | None, str]) -> Iterator[Column]:
    present = [heading.name for heading in table.headings]
    known = {f"{name}_{ending}": field for ending, field in HEADINGS.get(name, {}).items()}
    if name in _TEST_GROUPS:
        tops = ("SPEC_DPTH", "SAMP_TOP", f"{name}_TOP", f"{name}_DPTH")
        bases = ("SPEC_BASE", f"{name}_BASE", f"{name}_BOT")
        known = {"SAMP_REF": "sample", **_QUANTITIES}
        for field, choices in (("top", tops), ("base", bases)):
            known[next((each for each in choices if each in present), "")] = field
    for index, heading in enumerate(table.headings):
        field = "id" if heading.name in _IDS else known.get(heading.name, "")
        if field:
            yield Column(index, heading.name, field, heading.unit.strip("-"))
        elif name in _EXTRAS and heading.name not in ("LOCA_GREF", "GEOL_XNUM"):
            yield Column(index, extras.get(heading.name, heading.name), _EXTRAS[name], heading.unit)


def _add_headers(drafts: Drafts, groups: dict[str, Table], crs: str | None, is_ours: bool) -> None:
    project = next(_rows(groups, "PROJ"), {})
    if not is_ours and not project.get("PROJ_NAME"):
        project["PROJ_NAME"] = project.get("PROJ_ID", "")
    for hole_id in filter(None, map(_id, _rows(groups, "LOCA", "HOLE"))):
        draft = drafts.of(hole_id, "")
        draft.crs, draft.has_collar_row = draft.crs or crs, True
        for name, heading in _OF_PROJECT.items():
            if project.get(heading):
                draft.texts.setdefault(name, project[heading])


def _add_diameters(drafts: Drafts, table: Table) -> None:
    widths = (h for h in table.headings if h.name in ("HDIA_DIAM", "HDIA_HOLE"))
    for heading in widths:
        size = METRES[length_unit(heading.unit) or "mm"]
        for row in filter(_id, _rows({"HDIA": table}, "HDIA")):
            if width := parse_number(row[heading.name]):
                drafts.of(_id(row), table.source).values.setdefault("diameter", width * size)


def _add_units(drafts: Drafts, groups: dict[str, Table], source: str) -> None:
    logged = {row.get("GEOL_GEOL") for row in _rows(groups, "GEOL")}
    listed = [row for row in _rows(groups, "ABBR") if row.get("ABBR_HDNG") == "GEOL_GEOL"]
    for row in listed:
        code, name = row.get("ABBR_CODE", ""), row.get("ABBR_DESC", "")
        # Our own files mark the units that a project lists, and have their name apart.
        if row.get("ABBR_XUNT") or ("ABBR_XUNT" not in row and code in logged and name != code):
            endings = {"colour": "XCOL", "kind": "XKND", "parent": "XPAR"}
            more = {key: row.get(f"ABBR_{ending}", "") for key, ending in endings.items()}
            add_unit(
                drafts,
                {
                    "code": code,
                    "name": row.get("ABBR_XNAM", "") if "ABBR_XUNT" in row else name,
                    **more,
                },
                source,
            )
