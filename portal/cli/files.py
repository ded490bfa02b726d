"""Commands on models and on readings. Each imports its library late, to keep the others quick."""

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
