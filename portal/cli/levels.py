"""The command that checks a model and measures its levels of detail."""

from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

import geomodel
from geomodel.core.progress import stage
from geomodel.core.report import some_of
from portal import environment
from portal.cli import options, output

if TYPE_CHECKING:
    from geomodel.simplify.sizes import LevelSize


def levels(
    source: Annotated[Path, Argument(metavar="INPUT", help="An IFC file.")],
    as_json: options.AsJson = False,
) -> None:
    """Measure a model's levels of detail, and say what it lacks for use in a GIS."""
    from geomodel.simplify.levels import LEVELS
    from geomodel.simplify.sizes import sizes_of

    with output.progress_bar() as progress:
        seconds = environment.shape_seconds()
        scene = geomodel.read_ifc(source, shape_seconds=seconds, progress=stage(progress, 0, 0.5))
        progress(0.5, "Simplifying")
        found = geomodel.Levels(scene)
        sizes, findings = sizes_of([*map(found.at, LEVELS)]), found.check()
    output.show_problems(problems := [*scene.problems, *found.notes])
    sides = Counter((each.role, each.is_external) for each in found.verdicts.values())
    roles = {role: (sides[role, True], sides[role, True] + sides[role, False]) for role, _ in sides}
    storeys = [(each.place.name, each.height_m, each.stated_m) for each in found.storeys]
    if as_json:
        result = {
            "levels": [*map(asdict, sizes)],
            "roles": [
                {"role": role, "external": n, "count": of} for role, (n, of) in roles.items()
            ],
            "storeys": [{"name": n, "height_m": h, "gross_height_m": g} for n, h, g in storeys],
            "findings": [*map(asdict, findings)],
            "verdicts": {key: asdict(each) for key, each in found.verdicts.items()},
        }
        output.show_json(result, problems)
        return
    rows = (
        (e.level, e.elements, e.triangles, round(e.shp_bytes / 1024, 1), *_percents(e))
        for e in sizes
    )
    output.show_table(
        ["Level", "Elements", "Triangles", ".shp KB", "% less than 4", "% less than next"], rows
    )
    output.say("")
    output.show_table(["Role", "External", "Of"], ((r, *n) for r, n in sorted(roles.items())))
    if storeys:
        output.say("")
        output.show_table(["Storey", "Floor and walls m", "GrossHeight m"], storeys)
    output.say("")
    for each in findings:
        output.say(f"{each.severity}: {each.message} {some_of(each.global_ids, 3)}")
    if not findings:
        output.say("The check found nothing missing.")


def _percents(size: "LevelSize") -> list[float | None]:
    return [share and round(100 * share, 1) for share in (size.saved_of_whole, size.saved_of_next)]
