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
from portal.cli import excavations, options, output, studies

if TYPE_CHECKING:
    from geomodel import Ground, Pit, Scene
    from geomodel.core.placement import Placement

_FORMAT_HELP = (
    "3dtiles (a folder), glb, multipatch (.shp or .gdb), ifc, citygml (3.0), citygml2, "
    "cityjson or dxf; for voxels, vtk (.vti or .vtu) or csv; for an excavation, also fe-mesh "
    "(.vtu, .msh or .inp) or toml."
)
_OF_VOXELS, _OF_PITS = ("vtk", "csv"), ("fe-mesh", "toml")


def convert(
    source: Annotated[
        Path, Argument(metavar="INPUT", help="An IFC file, a ground model or an excavation.")
    ],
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
    ground_file: excavations.GroundFile = None,
    supports_only: Annotated[
        bool, Option("--supports-only", help="Leave out the ground around an excavation.")
    ] = False,
    size: Annotated[
        float | None, Option(metavar="METRES", help="Of a mesh's elements in the pit.")
    ] = None,
    order: Annotated[int, Option(min=1, max=2, help="2 gives ten-node tetrahedra.")] = 1,
    margin: Annotated[
        float | None, Option(metavar="METRES", help="Mesh only so far around the pit.")
    ] = None,
    local: Annotated[bool, Option("--local", help="Put a mesh's origin at the pit's.")] = False,
    as_json: options.AsJson = False,
) -> None:
    """Convert an IFC file, a ground model or an excavation to another format."""
    from geomodel.core.crs import projected_crs_code
    from geomodel.core.placement import parse_point, parse_position
    from geomodel.formats.geology import STRATUM
    from geomodel.formats.options import Options
    from geomodel.formats.registry import CITY_FORMATS, check_format
    from geomodel.ground.signature import is_ground_model

    if out.resolve() in (source.resolve(), ground_file and ground_file.resolve()):
        raise InvalidOption(f"{out}: the output would replace its input. Choose another --out.")
    wishes = Options(None, properties, plain, by_class, schema.upper(), split)
    is_whole = to in (*_OF_VOXELS, *_OF_PITS) or check_format(to, out, wishes).is_whole
    if (out_crs and to in _OF_VOXELS) or ((cell or voxels) and to not in _OF_VOXELS):
        raise InvalidOption(
            "Only vtk and csv take --cell and --voxels, and they take no --out-crs."
        )
    if far and (to != "3dtiles" or lod < 3):
        raise InvalidOption("Only 3dtiles takes --far, and only with --lod 3 or 4.")
    out_crs = projected_crs_code(out_crs) if out_crs else None
    position, is_simpler = parse_position(at) if at else None, lod < 4 or far
    meshing, pit = excavations.Meshing(size, order, margin, local), None
    if meshing != excavations.Meshing() and to != "fe-mesh":
        raise InvalidOption("Only fe-mesh takes --size, --order, --margin and --local.")
    if ground_file or to in _OF_PITS or excavations.is_toml(source):
        if to in _OF_VOXELS or anchor or is_simpler or (out_crs and to in _OF_PITS):
            raise InvalidOption(
                "An excavation takes no voxels, --anchor or --lod; nor --out-crs as a mesh or TOML."
            )
        pit = excavations.read_pit(source, ground_file, crs, at, turn)
        if to in _OF_PITS or (to == "ifc" and wishes == Options(None, properties, plain)):
            _convert_pit(pit, (to, out), meshing, (not supports_only, out_crs), as_json)
            return
    with output.progress_bar() as progress:
        ground = None
        if pit:
            scene = geomodel.pit_scene(pit, ground=not supports_only)
        elif not is_ground_model(source):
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
            elif not pit and (
                geology or is_whole or any(e.ifc_class == STRATUM for e in scene.elements)
            ):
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
    skipped = [Problem("error", each.id, each.reason) for each in scene.skipped]
    is_split = by_class and out.suffix.lower() == ".shp"
    target = out.with_stem(f"{out.stem}_Ifc*") if is_split else out
    target = out.with_stem(f"{out.stem}_*") if split and not out.exists() else target
    left_out = f", and left out {len(skipped):,}" if skipped else ""
    words = f"Wrote {counted(len(scene.elements), 'element')} to {target}{left_out}."
    counts, problems = (len(whole.elements), len(scene.elements)), [*scene.problems, *written]
    output.converted(words, counts, problems, as_json, _position(scene.placement), skipped)


def _position(placement: "Placement") -> dict[str, str]:
    return {
        "position_source": placement.position_source,
        "position_trust": placement.position_trust,
    }


def _convert_pit(
    pit: "Pit",
    target: tuple[str, Path],
    meshing: excavations.Meshing,
    wishes: tuple[bool, str | None],
    as_json: bool,
) -> None:
    """`wishes` are whether IFC has the ground too, and the system that it is in."""
    (to, out), problems = target, [*pit.problems]
    if to == "fe-mesh":
        excavations.convert_to_mesh(pit, out, meshing, as_json)
        return
    if to == "toml":
        geomodel.write_excavation(pit.excavation, out)
    else:
        problems = geomodel.write_pit(pit, out, ground=wishes[0], crs=wishes[1])
    words = f"Wrote {counted(len(pit.members), 'member')} to {out}."
    output.converted(words, (len(pit.members),) * 2, problems, as_json, _position(pit.placement))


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
    units = [{"name": name, "volume_m3": volume} for name, volume in voxels.volumes().items()]
    output.converted(
        f"Wrote {counted(len(voxels), 'voxel')} to {target[1]}.",
        (len(ground.solids),) * 2,
        problems,
        as_json,
        {"voxels": len(voxels), "units": units},
        [each for each in problems if each.severity == "error"],
    )
