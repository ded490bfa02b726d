"""Builds, digs and exports pits, in a job's child process."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from geomodel.core.errors import LithospanError
from geomodel.core.report import Problem, Report
from geomodel.excavation.definition import Excavation
from geomodel.excavation.digging import dig, pit_scene
from geomodel.excavation.files import read_excavation, write_excavation
from geomodel.excavation.ifc import write_pit
from geomodel.excavation.mesh.building import mesh_pit
from geomodel.excavation.mesh.writing import write_mesh
from geomodel.excavation.pit import Pit
from geomodel.formats.registry import write_scene
from geomodel.ground.storage import load_ground
from portal.jobs.workbench import Exported, Workbench, export_file
from portal.layers.drawing import Drawing, draw, file_stem
from portal.structures.work import Structure, structure_of

Values = dict[str, Any]

MODEL_FILE = "supports.ifc"
EXPORT_FORMATS = {
    "toml": ("TOML", ".toml"),
    "ifc": ("IFC 4.3", ".ifc"),
    "3dtiles": ("3D Tiles", ""),
    "multipatch": ("Multipatch shapefile", ".shp"),
    "vtu": ("Mesh for VTK", ".vtu"),
    "msh": ("Mesh for Gmsh", ".msh"),
    "inp": ("Mesh for Abaqus", ".inp"),
}
MESH_FORMATS = ("vtu", "msh", "inp")


@dataclass(frozen=True, slots=True)
class Built:
    structure: Structure
    steps: list[str]
    built: dict[str, int]


@dataclass(frozen=True, slots=True)
class Dug:
    """`steps` has, by excavation, the step that takes out each of the drawing's pieces."""

    drawing: Drawing | None
    steps: dict[str, dict[str, int]]
    problems: list[Problem]


def read_definition(bench: Workbench) -> Values:
    return read_excavation(bench.files[0]).as_dict()


def build_supports(bench: Workbench, definition: Values, out_crs: str | None) -> Built:
    pit = Pit(Excavation.of(definition))
    write_pit(pit, bench.folder / MODEL_FILE)
    firsts = {step.levels: n for n, step in reversed([*enumerate(pit.steps)])}
    return Built(
        structure_of(pit.supports(), bench, out_crs, Report([*pit.problems])),
        [step.title for step in pit.steps],
        {member.id: firsts[member.level] for member in pit.members},
    )


def dig_pits(bench: Workbench, definitions: dict[str, Values], ground_file: Path) -> Dug:
    ground, report, pits = load_ground(ground_file), Report(), {}
    for key, values in definitions.items():
        try:
            pits[key] = Pit(Excavation.of(values), ground)
        except LithospanError as error:
            report.error(values["name"], f"It is not cut out of the ground. {error}")
    if not pits:
        return Dug(None, {}, report.problems)
    left, taken = dig(ground, [*pits.values()], bare=True)
    report.problems += left.problems
    steps = {}
    for (key, pit), soil in zip(pits.items(), taken, strict=True):
        firsts = {step.stages: n for n, step in reversed([*enumerate(pit.steps)])}
        steps[key] = {each.id: firsts[int(each.attributes["stage"])] for each in soil}
    elements = (*left.elements, *(each for soil in taken for each in soil))
    bench.progress(0.5, "Writing tiles")
    scene = replace(left, name="Ground with excavations", elements=elements)
    return Dug(draw(scene, bench.folder / "dug", ground.crs, report), steps, report.problems)


def export_pit(
    bench: Workbench, definition: Values, ground_file: Path | None, asked: Values
) -> Exported:
    ground = load_ground(ground_file) if ground_file else None
    pit, form = Pit(Excavation.of(definition), ground), asked["format"]
    stem, ending = file_stem(pit.excavation.name), EXPORT_FORMATS[form][1]

    def write(path: Path) -> list[Problem]:
        if form == "toml":
            write_excavation(pit.excavation, path)
            return []
        if form == "ifc":
            return write_pit(pit, path, ground=True)
        if form not in MESH_FORMATS:
            return write_scene(pit_scene(pit), form, path)
        sizes = {"size": asked["size_m"], "margin": asked["margin_m"], "order": asked["order"]}
        mesh = mesh_pit(pit, **sizes, progress=bench.progress)
        return [Problem("info", "The mesh", mesh.summary), *mesh.problems, *write_mesh(mesh, path)]

    is_many = form not in ("toml", "ifc")
    return export_file(bench, stem + ending if ending else "", write, f"{stem}-{form}" * is_many)
