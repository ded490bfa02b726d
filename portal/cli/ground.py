"""Commands on boreholes and ground models. Each imports its library late."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import geomodel
from geomodel.core.errors import InvalidOption
from geomodel.core.report import Problem, counted
from portal.cli import options, output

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
    method: Annotated[str, Option(help="auto or tin.")] = "auto",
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
    built = geomodel.build_ground_model(
        site,
        order=units,
        method=method,
        terrain=geomodel.read_terrain(terrain, crs=crs) if terrain else None,
    )
    geomodel.save_ground_model(built, out)
    problems = [*site.problems, *built.problems]
    output.show_problems(problems)
    volumes = dict.fromkeys(built.units, 0.0) | {s.name: s.volume_m3 for s in built.strata}
    if as_json:
        result = {
            "method": built.method,
            "crs": built.crs,
            "units": [{"name": name, "volume_m3": volume} for name, volume in volumes.items()],
            "validation": asdict(built.validation),
        }
        output.show_json(result, problems)
        return
    output.show_table(["Unit", "Volume (m³)"], [(name, round(v)) for name, v in volumes.items()])
    if (accuracy := built.validation.accuracy) is not None:
        output.say(f"Of the logged length, {accuracy:.0%} is predicted right from other holes.")
    output.say(f"Wrote the model to {out}, in {built.crs}.")


def probe(
    model: Annotated[Path, Argument(help="A file that 'lithospan model' wrote.")],
    points: Annotated[Path, Argument(metavar="POINTS.csv", help="id,x,y and perhaps z and depth.")],
) -> None:
    """Print the log that a ground model predicts at each point, as CSV."""
    from geomodel.ground.probing import probe_file

    site = probe_file(geomodel.load_ground_model(model), points)
    for problem in site.problems:
        output.note(problem.severity, str(problem))
    rows = [(hole.id, i.top, i.base, i.unit) for hole in site.boreholes for i in hole.intervals]
    output.show_csv(["id", "top", "base", "unit"], rows)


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
