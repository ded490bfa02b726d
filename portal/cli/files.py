"""The command that converts models. It imports its library late, to keep the others quick."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import geomodel
from geomodel.core.errors import InvalidOption
from geomodel.core.progress import stage
from geomodel.core.report import Problem, counted
from portal import environment
from portal.cli import options, output, studies

if TYPE_CHECKING:
    from geomodel import Ground, Scene

_FORMAT_HELP = (
    "3dtiles (a folder), glb, multipatch (.shp or .gdb), ifc, citygml (3.0), citygml2, "
    "cityjson or dxf; or for voxels, vtk (.vti or .vtu) or csv."
)
_OF_VOXELS = ("vtk", "csv")


def convert(
    source: Annotated[Path, Argument(metavar="INPUT", help="An IFC file or a ground model.")],
    to: Annotated[str, Option(metavar="FORMAT", help=_FORMAT_HELP)],
    out: Annotated[Path, Option(help="Where to write.")],
    lod: Annotated[
        int, Option(min=0, max=4, help="From 0, the footprint, and 2, the shell, to 4, everything.")
    ] = 4,
    far: Annotated[
        bool, Option("--far", help="Let tiles show the block and the shell from far away.")
    ] = False,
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
    schema: Annotated[str, Option(help="Of IFC: IFC4X3, or IFC4 for older tools.")] = "IFC4X3",
    split: Annotated[
        float | None, Option(metavar="MB", help="Split IFC into files of about this size.")
    ] = None,
    geology: Annotated[
        bool, Option("--geology", help="Take the bodies of an IFC file for strata.")
    ] = False,
    cell: options.Cell = None,
    voxels: Annotated[
        Path | None, Option(metavar="FILE", help="How to make and zone voxels, in JSON.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Convert an IFC file or a ground model to another format."""
    from geomodel.core.crs import projected_crs_code
    from geomodel.core.placement import parse_point, parse_position
    from geomodel.formats.geology import STRATUM
    from geomodel.formats.options import Options
    from geomodel.formats.registry import CITY_FORMATS, check_format
    from geomodel.ground.signature import is_ground_model

    if out.resolve() == source.resolve():
        raise InvalidOption(f"{out}: the output would replace its input. Choose another --out.")
    wishes = Options(None, properties, plain, by_class, schema.upper(), split)
    is_whole = to in _OF_VOXELS or check_format(to, out, wishes).is_whole
    if (out_crs and to in _OF_VOXELS) or ((cell or voxels) and to not in _OF_VOXELS):
        raise InvalidOption(
            "Only vtk and csv take --cell and --voxels, and they take no --out-crs."
        )
    if far and (to != "3dtiles" or lod < 3):
        raise InvalidOption("Only 3dtiles takes --far, and only with --lod 3 or 4.")
    out_crs = projected_crs_code(out_crs) if out_crs else None
    position, is_simpler = parse_position(at) if at else None, lod < 4 or far
    with output.progress_bar() as progress:
        ground = None
        if not is_ground_model(source):
            scene = geomodel.read_ifc(
                source,
                crs=crs,
                at=position,
                turn=turn,
                anchor=parse_point(anchor) if anchor else None,
                properties=properties or geology or is_whole or to == "multipatch" or is_simpler,
                shape_seconds=environment.shape_seconds(),
                progress=stage(progress, 0, 0.9),
            )
        else:
            ground = geomodel.read_ground(source)
            if at or anchor or turn is not None or (crs and projected_crs_code(crs) != ground.crs):
                raise InvalidOption(
                    f"{source.name}: a ground model stays where its boreholes are. Leave out --at "
                    "and --crs; --out-crs writes it in another system."
                )
        if to not in _OF_VOXELS:
            progress(0.95, "Writing")
            if ground:
                scene = ground.whole_scene() if is_whole else ground.scene()
            elif geology or is_whole or any(e.ifc_class == STRATUM for e in scene.elements):
                scene = _with_strata(scene, is_sure=geology)
            whole, afar = scene, list["Scene"]()
            if is_simpler or to in CITY_FORMATS:
                from geomodel.simplify.levels import simplified

                scene, afar = simplified(whole, lod, has_far=far)
            wanted = asdict(replace(wishes, crs=out_crs))
            wanted["far"] = afar
            written = geomodel.write_scene(scene, to, out, **wanted)
    if to in _OF_VOXELS:
        _convert_to_voxels(ground or geomodel.ground_of(scene), (to, out), (voxels, cell), as_json)
        return
    problems = [*scene.problems, *written]
    output.show_problems([*(Problem("error", s.id, s.reason) for s in scene.skipped), *problems])
    converted, skipped = len(scene.elements), len(scene.skipped)
    if as_json:
        result = {
            "elements": len(whole.elements) + skipped,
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
        target = out.with_stem(f"{out.stem}_*") if split and not out.exists() else target
        output.say(f"Wrote {counted(converted, 'element')} to {target}{left_out}.")


def _with_strata(scene: "Scene", *, is_sure: bool) -> "Scene":
    from geomodel.ground.recognition import as_geology, is_geology

    return as_geology(scene) if is_sure or is_geology(scene) else scene


def _convert_to_voxels(
    ground: "Ground",
    target: tuple[str, Path],
    wishes: tuple[Path | None, str | None],
    as_json: bool,
) -> None:
    from geomodel.voxels.writing import check_path

    check_path(*target)
    voxels = studies.voxels_of(ground, recipe := studies.recipe_of(ground, *wishes))
    zoning = geomodel.zone_voxels(voxels, recipe.zones) if recipe.zones else None
    geomodel.write_voxels(voxels, target[1], zoning=zoning)
    problems = [*(() if ground.weights else ground.problems), *voxels.problems]
    problems += zoning.problems if zoning else ()
    output.show_problems(problems)
    if as_json:
        skipped = [{"id": p.where, "reason": p.message} for p in problems if p.severity == "error"]
        result = {
            "elements": len(ground.solids) + len(skipped),
            "converted": len(ground.solids),
            "skipped": skipped,
            "warnings": [str(problem) for problem in problems if problem.severity == "warning"],
            "voxels": len(voxels),
            "units": [{"name": n, "volume_m3": volume} for n, volume in voxels.volumes().items()],
        }
        output.show_json(result, problems)
    else:
        output.say(f"Wrote {counted(len(voxels), 'voxel')} to {target[1]}.")
