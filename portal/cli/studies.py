"""Commands on what the ground means for a scheme. Each imports its library late."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import geomodel
from geomodel.core.errors import InvalidOption
from geomodel.core.files import staged
from geomodel.core.report import Problem, counted, some_of
from portal.cli import options, output

if TYPE_CHECKING:
    from geomodel import Alignment, Corridor, Ground, VoxelModel
    from geomodel.corridors.passage import Passage
    from geomodel.voxels.recipes import Recipe

_SECTION_HELP = (
    "circle:DIAMETER, rectangle:WIDTHxHEIGHT, horseshoe:WIDTHxHEIGHT or cutting:WIDTHxSLOPE."
)
_VOXEL_FILES = (".vti", ".vtu")


def recipe_of(ground: "Ground", file: Path | None, cell: str | None) -> "Recipe":
    from geomodel.voxels.recipes import Recipe, parse_cell, read_recipe

    recipe = read_recipe(file, ground.crs) if file else Recipe()
    return replace(recipe, cell=parse_cell(cell)) if cell else recipe


def voxels_of(ground: "Ground", recipe: "Recipe", *corridors: "Corridor") -> "VoxelModel":
    with output.progress_bar() as progress:
        return geomodel.voxelise(ground, **recipe.options, corridors=corridors, progress=progress)


def zones(
    model: options.Model,
    rules: Annotated[
        Path, Argument(metavar="RULES.json", help="The zones, and how to make voxels.")
    ],
    depth: Annotated[float, Option(metavar="METRES", help="The founding depth of the plan.")] = 2.0,
    out: Annotated[
        list[Path] | None, Option(help="The plan as .pdf or .svg, or voxels as .vti, .vtu or .csv.")
    ] = None,
    cell: options.Cell = None,
    crs: options.Crs = None,
    as_json: options.AsJson = False,
) -> None:
    """Divide the ground into zones by rules, and print their areas and volumes."""
    ground = geomodel.read_ground(model, crs=crs)
    recipe = recipe_of(ground, rules, cell)
    if not recipe.zones:
        raise InvalidOption(
            f'{rules.name}: it has no zones. Write [{{"name": "Rock", "units": ["R"]}}].'
        )
    zoning = geomodel.zone_voxels(voxels := voxels_of(ground, recipe), recipe.zones)
    plan = zoning.plan(depth)
    for path in out or ():
        if path.suffix.lower() in (*_VOXEL_FILES, ".csv"):
            geomodel.write_voxels(voxels, path, zoning=zoning)
        else:
            geomodel.write_zone_plan(plan, ground, path)
    areas, problems = plan.areas(), [*voxels.problems, *zoning.problems]
    rows = [(name, areas[name], volume) for name, volume in zoning.volumes().items()]
    output.show_problems(problems)
    if as_json:
        found = [dict(zip(("name", "area_m2", "volume_m3"), row, strict=True)) for row in rows]
        output.show_json({"depth": depth, "zones": found}, problems)
    else:
        headings = ["Zone", f"Area at {depth:g} m (m²)", "Volume (m³)"]
        output.show_table(headings, [(name, round(area), round(v)) for name, area, v in rows])


def corridor(
    model: options.Model,
    alignment: Annotated[Path, Argument(help="GeoJSON, a table of x, y and z, or IFC 4.3.")],
    section: Annotated[str, Option(metavar="SHAPE:SIZE", help=_SECTION_HELP)],
    name: Annotated[str | None, Option(help="The alignment to take, if there are several.")] = None,
    levels: Annotated[
        str | None, Option(metavar="START[,END]", help="In place of its own.")
    ] = None,
    depth: Annotated[float | None, Option(help="Of both its ends, in place of its levels.")] = None,
    rise: Annotated[float, Option(metavar="METRES", help="Of the section, off the alignment.")] = 0,
    out: Annotated[
        list[Path] | None,
        Option(help="A long section (.pdf, .svg, .dxf), the face (.csv), or its voxels (.vtu)."),
    ] = None,
    crs: options.Crs = None,
    as_json: options.AsJson = False,
) -> None:
    """List the ground that a tunnel or a road passes through, and the volume of each unit."""
    from geomodel.corridors.shapes import parse_profile

    if any(path.resolve() == alignment.resolve() for path in out or ()):
        raise InvalidOption(f"{alignment}: the output would replace it. Choose another --out.")
    profile, ground = parse_profile(section, rise), geomodel.read_ground(model, crs=crs)
    found, problems = geomodel.read_alignments(alignment, ground.crs)
    way = geomodel.Corridor(_levelled(_named(found, name), ground, levels, depth), profile)
    passage = geomodel.corridor_geology(ground, way)
    if passage.outside_m:
        words = f"For {passage.outside_m:,.0f} m it is beyond or below the model."
        problems.append(Problem("warning", way.alignment.name, words))
    for path in out or ():
        _write_corridor(ground, passage, path)
    output.show_problems(problems)
    if as_json:
        units = [{"name": unit, "volume_m3": volume} for unit, volume in passage.volumes.items()]
        lengths = {"length_m": way.alignment.length, "outside_m": passage.outside_m}
        output.show_json(
            {**lengths, "units": units, "stretches": [*map(asdict, passage.stretches)]}, problems
        )
        return
    rows = ((s.start, s.end, s.least_cover_m, _mix(s.shares)) for s in passage.stretches)
    output.show_table(["From (m)", "To (m)", "Least cover (m)", "Face"], rows)
    output.say("")
    output.show_table(["Unit", "Volume (m³)"], [(u, round(v)) for u, v in passage.volumes.items()])


def foundations(
    model: options.Model,
    structure: Annotated[Path, Argument(metavar="IFC", help="A bridge or a building.")],
    crs: options.Crs = None,
    at: options.At = None,
    turn: options.Turn = None,
    as_json: options.AsJson = False,
) -> None:
    """List the strata that each pile and footing passes through, and what it bears on."""
    from geomodel.core.placement import parse_position

    ground = geomodel.read_ground(model)
    position = parse_position(at) if at else None
    scene = geomodel.read_ifc(structure, crs=crs or ground.crs or None, at=position, turn=turn)
    found, problems = geomodel.foundations_in(ground, scene), [*scene.problems]
    problems += (Problem("error", each.id, each.reason) for each in scene.skipped)
    if aloft := [each.name for each in found if not each.bears_on]:
        words = (
            f"The model has no ground under {some_of(aloft)}. Check its position and its levels."
        )
        problems.append(Problem("warning", structure.name, words))
    output.show_problems(problems)
    if as_json:
        output.show_json({"foundations": [*map(asdict, found)]}, problems)
        return
    rows = (
        (
            f.name,
            f.base_level,
            ", ".join(f"{p.unit} {p.length_m:.1f} m" for p in f.passes),
            _mix(f.bears_on),
        )
        for f in found
    )
    output.show_table(["Foundation", "Base level (m)", "Passes through", "Bears on"], rows)
    output.say(f"{counted(len(found), 'pile or footing', 'piles and footings')}.")


def _mix(shares: Mapping[str, float]) -> str:
    return ", ".join(f"{unit} {share:.0%}" for unit, share in shares.items() if share >= 0.005)


def _named(found: list["Alignment"], name: str | None) -> "Alignment":
    chosen = [each for each in found if name in (None, each.name)]
    if len(chosen) != 1:
        names = some_of([f"'{each.name}'" for each in found])
        raise InvalidOption(f"The file has the alignments {names}. Choose one with --name.")
    return chosen[0]


def _levelled(
    alignment: "Alignment", ground: "Ground", levels: str | None, depth: float | None
) -> "Alignment":
    from geomodel.corridors.passage import at_depth

    if levels is None:
        return alignment if depth is None else at_depth(alignment, ground, depth)
    try:
        first, *more = map(float, levels.split(","))
        (last,) = more or [first]
    except ValueError:
        raise InvalidOption(f"'{levels}' is not one level or two. Write them as 12.5,-3.") from None
    if depth is not None:
        raise InvalidOption("--levels and --depth do the same. Give one of them.")
    return alignment.graded(first, last)


def _write_corridor(ground: "Ground", passage: "Passage", path: Path) -> None:
    from geomodel.corridors.passage import write_faces
    from geomodel.voxels.faces import voxels_within

    if path.suffix.lower() == ".csv":
        with staged(path) as draft:
            write_faces(passage, ground.crs, draft)
    elif path.suffix.lower() in _VOXEL_FILES:
        voxels = voxels_of(ground, recipe_of(ground, None, None), passage.corridor)
        geomodel.write_voxels(voxels.only(voxels_within(voxels, passage.corridor)), path)
    else:
        geomodel.write_section(geomodel.long_section(ground, passage), path)
