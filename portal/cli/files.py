"""Commands that work on files alone. Each imports its library late, to keep the others quick."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import geomodel
from geomodel.core.errors import InvalidOption
from geomodel.core.progress import stage
from geomodel.core.report import Problem, counted
from portal import environment
from portal.cli import options, output

if TYPE_CHECKING:
    from monitoring import Channel

_FORMAT_HELP = "3dtiles (a folder), glb, or multipatch (a .shp or a .gdb)."
_SiteFiles = Annotated[list[Path], Argument(help="AGS or CSV, of one site.")]


def convert(
    source: Annotated[Path, Argument(metavar="INPUT", help="An IFC file or a ground model.")],
    to: Annotated[str, Option(metavar="FORMAT", help=_FORMAT_HELP)],
    out: Annotated[Path, Option(help="Where to write.")],
    crs: options.Crs = None,
    out_crs: Annotated[str | None, Option(help="The projected system to write in.")] = None,
    at: options.At = None,
    turn: options.Turn = None,
    anchor: options.Anchor = None,
    properties: Annotated[
        bool, Option("--properties", help="Put every property into the tiles or the glb.")
    ] = False,
    plain: Annotated[
        bool, Option("--plain", help="Neither compress nor instance the tiles, as QGIS needs.")
    ] = False,
    by_class: Annotated[
        bool, Option("--by-class", help="Write a multipatch layer for each IFC class.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Convert an IFC file or a ground model to 3D Tiles, glb or multipatch."""
    from geomodel.core.crs import projected_crs_code
    from geomodel.core.placement import parse_point, parse_position
    from geomodel.formats.registry import check_format
    from geomodel.ground.signature import is_ground_model

    check_format(to, out, by_class=by_class)
    out_crs = projected_crs_code(out_crs) if out_crs else None
    position = parse_position(at) if at else None
    with output.progress_bar() as progress:
        if not is_ground_model(source):
            scene = geomodel.read_ifc(
                source,
                crs=crs,
                at=position,
                turn=turn,
                anchor=parse_point(anchor) if anchor else None,
                properties=properties or to == "multipatch",
                shape_seconds=environment.shape_seconds(),
                progress=stage(progress, 0, 0.9),
            )
        else:
            scene = geomodel.load_ground_model(source).scene()
            if (
                at
                or anchor
                or turn is not None
                or (crs and projected_crs_code(crs) != scene.placement.crs)
            ):
                raise InvalidOption(
                    f"{source.name}: a ground model stays where its boreholes are. Leave out --at "
                    "and --crs; --out-crs writes it in another system."
                )
        progress(0.95, "Writing")
        written = geomodel.write_scene(
            scene, to, out, crs=out_crs, properties=properties, plain=plain, by_class=by_class
        )
    problems = [*scene.problems, *written]
    output.show_problems([*(Problem("error", s.id, s.reason) for s in scene.skipped), *problems])
    converted, skipped = len(scene.elements), len(scene.skipped)
    if as_json:
        result = {
            "elements": converted + skipped,
            "converted": converted,
            "skipped": [asdict(each) for each in scene.skipped],
            "warnings": [str(problem) for problem in problems if problem.severity != "info"],
            "position_source": scene.placement.position_source,
            "position_trust": scene.placement.position_trust,
        }
        output.show_json(result, problems)
    else:
        left_out = f", and left out {skipped:,}" if skipped else ""
        is_split = by_class and out.suffix.lower() == ".shp"
        target = out.with_stem(f"{out.stem}_Ifc*") if is_split else out
        output.say(f"Wrote {counted(converted, 'element')} to {target}{left_out}.")


def boreholes(
    files: _SiteFiles,
    crs: options.Crs = None,
    to: Annotated[str | None, Option(metavar="FORMAT", help=_FORMAT_HELP)] = None,
    out: Annotated[Path | None, Option(help="Where to write the holes as cylinders.")] = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Read and check boreholes, and write them as coloured cylinders if asked."""
    if (to is None) != (out is None):
        raise InvalidOption("--to and --out go together. Give both, or neither.")
    mark = options.decimal_mark(decimal)
    site = geomodel.read_boreholes(files, crs=crs, decimal=mark, encoding=encoding)
    problems = list(site.problems)
    if to and out:
        scene = geomodel.borehole_scene(site)
        problems += [*scene.problems, *geomodel.write_scene(scene, to, out)]
    output.show_problems(problems)
    if as_json:
        output.show_json({"crs": site.crs, "boreholes": [*map(asdict, site.boreholes)]}, problems)
        return
    output.show_table(
        ["Borehole", "x", "y", "Ground level (m)", "Logged to (m)", "Units"],
        map(_hole_row, site.boreholes),
    )
    intervals = counted(sum(len(hole.intervals) for hole in site.boreholes), "interval")
    written = f", written to {out}" if out else ""
    output.say(f"{counted(len(site.boreholes), 'borehole')} with {intervals}{written}.")


def model(
    files: _SiteFiles,
    out: Annotated[Path, Option(metavar="MODEL", help="The file to write.")],
    crs: options.Crs = None,
    order: Annotated[str | None, Option(metavar="A,B,C", help="The units, top first.")] = None,
    method: Annotated[str, Option(help="auto or tin.")] = "auto",
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Build a ground model from boreholes, and measure how well it predicts them."""
    if out.resolve() in [file.resolve() for file in files]:
        raise InvalidOption(f"{out}: the model would replace this input. Choose another --out.")
    mark = options.decimal_mark(decimal)
    site = geomodel.read_boreholes(files, crs=crs, decimal=mark, encoding=encoding)
    units = [unit.strip() for unit in order.split(",")] if order else None
    built = geomodel.build_ground_model(site, order=units, method=method)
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


def readings(
    file: Annotated[Path, Argument(help="A logger's CSV or text file.")],
    timezone: options.Timezone = None,
    rate: options.Rate = None,
    day_first: options.DayFirst = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Read a file of sensor readings, and summarise each channel."""
    from monitoring import read_readings

    recording = read_readings(
        file,
        timezone=timezone,
        rate_hz=rate,
        day_first=day_first,
        decimal=options.decimal_mark(decimal),
        encoding=encoding,
    )
    output.show_problems(recording.problems)
    channels = [_summary(channel, recording.has_clock) for channel in recording.channels]
    if as_json:
        output.show_json({"channels": channels}, recording.problems)
    else:
        headings = ["Channel", "Unit", "Readings", "From", "To", "Least", "Greatest"]
        output.show_table(headings, [list(channel.values()) for channel in channels])


def _hole_row(hole: "geomodel.Borehole") -> list[object]:
    units = ", ".join(dict.fromkeys(i.unit for i in hole.intervals if i.unit))
    logged_to = max((interval.base for interval in hole.intervals), default=None)
    return [hole.id, hole.x, hole.y, hole.ground_level, logged_to, units]


def _summary(channel: "Channel", has_clock: bool) -> dict[str, Any]:
    from monitoring.series import to_datetime

    times, values = channel.series.times_us, channel.series.values
    is_dated = has_clock and len(times) > 0
    return {
        "name": channel.name,
        "unit": channel.unit,
        "count": len(values),
        "start": to_datetime(times[0]).isoformat() if is_dated else None,
        "end": to_datetime(times[-1]).isoformat() if is_dated else None,
        "min": float(values.min()) if len(values) else None,
        "max": float(values.max()) if len(values) else None,
    }
