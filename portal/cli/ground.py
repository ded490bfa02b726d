"""Commands that read boreholes. Each imports its library late."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import geomodel
from geomodel.core.errors import InvalidOption
from geomodel.core.report import Problem, counted
from portal.cli import options, output
from portal.cli.models import show_model

if TYPE_CHECKING:
    from geomodel import Borehole, Site

_FORMAT_HELP = "ags, csv, xlsx or gpkg for the records; pdf for logs; 3dtiles, glb or multipatch."
_STARTING = "starting"

_SiteFiles = Annotated[list[Path], Argument(help="AGS, tables, GEF, BRO XML or IFC, of one site.")]
_Rules = Annotated[
    str | None, Option(metavar="FILE", help=f"Coding rules in JSON, or the word '{_STARTING}'.")
]
_Terrain = Annotated[Path | None, Option(metavar="FILE", help="A GeoTIFF of ground levels.")]


def boreholes(
    files: _SiteFiles,
    crs: options.Crs = None,
    to: Annotated[str | None, Option(metavar="FORMAT", help=_FORMAT_HELP)] = None,
    out: Annotated[Path | None, Option(help="Where to write.")] = None,
    hole: Annotated[list[str] | None, Option(metavar="ID", help="Take only this hole.")] = None,
    rules: _Rules = None,
    terrain: _Terrain = None,
    statistics: Annotated[
        bool, Option("--statistics", help="Summarise the tests in each unit.")
    ] = False,
    column: options.Columns = None,
    length_unit: options.LengthUnit = None,
    swap_axes: options.SwapAxes = False,
    day_first: options.DayFirst = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Read and check boreholes, and write their records, logs or cylinders if asked."""
    from geomodel.boreholes.records import as_json as hole_json

    if (to is None) != (out is None):
        raise InvalidOption("--to and --out go together. Give both, or neither.")
    _keep_inputs(files, out)
    site = geomodel.read_boreholes(
        files,
        crs=crs,
        decimal=options.decimal_mark(decimal),
        encoding=encoding,
        columns=[*map(geomodel.ColumnChoice.parse, column or ())],
        length_unit=length_unit,
        day_first=day_first,
        swap_axes=swap_axes,
    )
    site = _coded(site, rules)
    problems = [*site.problems, *(_write(site, hole, to, out, terrain) if to and out else ())]
    holes = _only(site, hole).boreholes
    summary = geomodel.property_statistics(holes) if statistics else []
    output.show_problems(problems)
    if as_json:
        result = {"crs": site.crs, "boreholes": [*map(hole_json, holes)]}
        lists = {"units": [*map(asdict, site.units)], "statistics": [*map(asdict, summary)]}
        output.show_json(result | lists, problems)
        return
    if statistics:
        headings = [
            "Property",
            "Unit",
            "Stratum",
            "Tests",
            "Refusals",
            "Least",
            "Median",
            "Greatest",
        ]
        rows = (
            (s.label, s.unit, s.stratum, s.count, s.refusals, s.least, s.median, s.greatest)
            for s in summary
        )
        output.show_table(headings, rows)
    else:
        headings = ["Borehole", "x", "y", "Ground level (m)", "Logged to (m)", "Units"]
        output.show_table(headings, map(_hole_row, holes))
    intervals = counted(sum(len(each.intervals) for each in holes), "interval")
    written = f", written to {out}" if out else ""
    output.say(f"{counted(len(holes), 'borehole')} with {intervals}{written}.")


def model(
    files: _SiteFiles,
    out: Annotated[Path, Option(metavar="MODEL", help="The file to write.")],
    crs: options.Crs = None,
    order: Annotated[str | None, Option(metavar="A,B,C", help="The units, top first.")] = None,
    method: Annotated[str, Option(help="auto, tin, idw, kriging or lithology.")] = "auto",
    outline: options.Outline = None,
    margin: Annotated[
        float | None, Option(metavar="METRES", help="Around the holes, without an outline.")
    ] = None,
    base: Annotated[float | None, Option(metavar="LEVEL", help="Of its base, in metres.")] = None,
    rules: _Rules = None,
    terrain: _Terrain = None,
    column: options.Columns = None,
    length_unit: options.LengthUnit = None,
    swap_axes: options.SwapAxes = False,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Build a ground model from boreholes, and measure how well it predicts them."""
    from geomodel.boreholes.coding import coded_if_need_be
    from geomodel.boreholes.collars import placed
    from geomodel.ground.shapes import read_outline

    _keep_inputs(files, out)
    site = geomodel.read_boreholes(
        files,
        crs=crs,
        decimal=options.decimal_mark(decimal),
        encoding=encoding,
        columns=[*map(geomodel.ColumnChoice.parse, column or ())],
        length_unit=length_unit,
        swap_axes=swap_axes,
    )
    site = _coded(site, rules) if rules else coded_if_need_be(site)
    units = [unit.strip() for unit in order.split(",")] if order else None
    with output.progress_bar() as progress:
        built = geomodel.build_ground_model(
            site,
            order=units,
            method=method,
            terrain=geomodel.read_terrain(terrain, crs=crs) if terrain else None,
            outline=read_outline(outline, on_map)
            if outline and (on_map := placed(site).crs)
            else None,
            margin=margin,
            base=base,
            progress=progress,
        )
    geomodel.save_ground_model(built, out)
    problems = [*site.problems, *built.problems]
    output.show_problems(problems)
    show_model(built, problems, as_json)
    if not as_json:
        output.say(f"Wrote the model to {out}, in {built.crs}.")


def _keep_inputs(files: list[Path], out: Path | None) -> None:
    if out and out.resolve() in [file.resolve() for file in files]:
        raise InvalidOption(f"{out}: the output would replace this input. Choose another --out.")


def _coded(site: "Site", rules: str | None) -> "Site":
    from geomodel.boreholes.rule_files import read_rules

    if rules is None:
        return site
    chosen = geomodel.starting_rules(site) if rules == _STARTING else read_rules(Path(rules))
    return geomodel.apply_rules(site, chosen)


def _only(site: "Site", ids: list[str] | None) -> "Site":
    if absent := set(ids or ()) - {hole.id for hole in site.boreholes}:
        raise InvalidOption(
            f"The files have no hole '{min(absent)}'. Give its id as they spell it."
        )
    return replace(site, boreholes=tuple(h for h in site.boreholes if not ids or h.id in ids))


def _write(
    site: "Site", ids: list[str] | None, to: str, out: Path, terrain: Path | None
) -> list[Problem]:
    from geomodel.boreholes.collars import with_estimated_levels
    from geomodel.boreholes.writing import OTHER_NAMES, WRITERS
    from geomodel.formats.registry import FORMATS

    if to in (*WRITERS, *OTHER_NAMES):
        return geomodel.write_boreholes(_only(site, ids), to, out)
    levels = geomodel.read_terrain(terrain, crs=site.crs) if terrain else None
    if to == "pdf":
        return geomodel.write_logs(_only(with_estimated_levels(site, levels), ids), out)
    if to not in FORMATS:
        raise InvalidOption(f"'{to}' is not a format. Choose {_FORMAT_HELP}")
    scene = geomodel.borehole_scene(_only(site, ids), terrain=levels)
    return [*scene.problems, *geomodel.write_scene(scene, to, out)]


def _hole_row(hole: "Borehole") -> list[object]:
    units = ", ".join(dict.fromkeys(i.unit for i in hole.intervals if i.unit))
    logged_to = max((interval.base for interval in hole.intervals), default=None)
    return [hole.id, hole.x, hole.y, hole.ground_level, logged_to, units]
