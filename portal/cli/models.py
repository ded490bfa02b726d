"""Commands that ask a ground model something. Each imports its library late."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import geomodel
from geomodel.core.errors import InvalidOption
from geomodel.core.report import Problem
from portal.cli import options, output


def probe(
    model: options.Model,
    points: Annotated[Path, Argument(metavar="POINTS.csv", help="id,x,y and perhaps z and depth.")],
) -> None:
    """Print the log that a ground model predicts at each point, as CSV in metres."""
    from geomodel.ground.probing import probe_file

    site = probe_file(geomodel.read_ground(model), points)
    for problem in site.problems:
        output.note(problem.severity, str(problem))
    rows = [(hole.id, i.top, i.base, i.unit) for hole in site.boreholes for i in hole.intervals]
    output.show_csv(["id", "top", "base", "unit"], rows)


def section(
    model: options.Model,
    line: Annotated[str, Option(metavar="SHAPE", help=options.SHAPE_HELP)],
    out: Annotated[Path, Option(help="A .pdf, .svg or .dxf.")],
    within: Annotated[
        float | None, Option(metavar="METRES", min=0, help="Show the holes this near the line.")
    ] = None,
    exaggeration: Annotated[float | None, Option(help="Of heights, if not to fit.")] = None,
    band: Annotated[
        list[str] | None, Option(metavar="UNIT", help="Show the 90% interval of this unit's top.")
    ] = None,
    structure: Annotated[
        list[Path] | None, Option(metavar="IFC", help="Cut this model too.")
    ] = None,
) -> None:
    """Draw a vertical section along a line."""
    from geomodel.ground.shapes import read_line

    ground = geomodel.read_ground(model)
    path = read_line(line, ground.crs)
    scenes = [geomodel.read_ifc(file, properties=False) for file in structure or ()]
    cut = geomodel.cut_section(ground, path.coords, within=within, structures=scenes)
    geomodel.write_section(cut, out, exaggeration=exaggeration, bands=band or ())
    if len(cut.structures) < len(scenes):
        output.note("warning", "The line passes a structure by, so that is not in the section.")
    output.say(f"Wrote a section of {path.length:,.0f} m to {out}.")


def map_of(
    model: options.Model,
    of: Annotated[str, Option(help="top, base, depth, thickness or uncertainty; or water.")],
    out: Annotated[Path, Option(help="A GeoTIFF (.tif), or contours as .pdf or .svg.")],
    unit: Annotated[str | None, Option(help="The unit to map.")] = None,
    cell: Annotated[float | None, Option(metavar="METRES", help="The size of a cell.")] = None,
) -> None:
    """Map a unit, or the groundwater."""
    found = geomodel.ground_map(geomodel.read_ground(model), of, unit, cell=cell)
    geomodel.write_map(found, out)
    output.say(f"{found.title}: written to {out}, in cells of {found.cell_m:.3g} m.")


def volumes(
    model: options.Model,
    outline: options.Outline = None,
    above: Annotated[
        float | None, Option(metavar="LEVEL", help="Only above this, in metres.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Print the volume of each unit inside an outline."""
    from geomodel.ground.shapes import read_outline

    ground = geomodel.read_ground(model)
    shape = read_outline(outline, ground.crs) if outline else ground.outline()
    found, covered = ground.volumes(shape, above), (shape & ground.outline()).area / shape.area
    if not covered:
        raise InvalidOption("The outline is not over the model. Check its coordinates.")
    words = f"The model covers only {covered:.0%} of it."
    problems = [Problem("warning", "outline", words)] if covered < 0.995 else []
    output.show_problems(problems)
    if as_json:
        units = [{"name": name, "volume_m3": volume} for name, volume in found.items()]
        output.show_json({"units": units}, problems)
    else:
        output.show_table(["Unit", "Volume (m³)"], [(n, round(v)) for n, v in found.items()])


def show_model(model: "geomodel.GroundModel", problems: list[Problem], as_json: bool) -> None:
    volumes = dict.fromkeys(model.units, 0.0) | {s.name: s.volume_m3 for s in model.strata}
    scores = model.validation
    if as_json:
        result = {
            "method": model.method,
            "weights": model.weights,
            "crs": model.crs,
            "units": [{"name": name, "volume_m3": volume} for name, volume in volumes.items()],
            "masses": [asdict(mass) for stratum in model.strata for mass in stratum.masses],
            "validation": asdict(scores),
            "suggestions": [*map(asdict, geomodel.suggest_boreholes(model))],
        }
        output.show_json(result, problems)
        return
    right = {s.name: (f"{s.accuracy:.0%}", f"{s.baseline_accuracy:.0%}") for s in scores.units}
    output.show_table(
        ["Unit", "Volume (m³)", "Predicted right", "By the nearest hole"],
        [(name, round(volume), *right.get(name, (None, None))) for name, volume in volumes.items()],
    )
    output.say("Method: " + ", ".join(f"{n} {w:.0%}" for n, w in model.weights.items()) + ".")
    if scores.accuracy is not None:
        output.say(
            f"Of the logged length, {scores.accuracy:.0%} is predicted right from other holes, and "
            f"{scores.baseline_accuracy:.0%} from the nearest alone."
        )
    if scores.contact_count:
        output.say(
            f"Contacts are out by {scores.contact_rmse_m:.2f} m (RMS), and by "
            f"{scores.baseline_contact_rmse_m:.2f} m from the nearest hole. "
            f"{scores.interval_coverage:.0%} lie inside their 90% intervals."
        )
