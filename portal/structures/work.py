"""Converts, simplifies and exports IFC files, in a job's child process."""

import re
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from geomodel.core.crs import WGS84, is_geographic
from geomodel.core.globe import unwrapped
from geomodel.core.placement import Placement, Position, parse_point, parse_position
from geomodel.core.progress import stage
from geomodel.core.report import Problem, Report
from geomodel.core.scene import Branch, Element, Property, Scene
from geomodel.formats.geology import STRATUM, kind_of
from geomodel.formats.registry import CITY_FORMATS, write_scene
from geomodel.ifc.step import read_step
from geomodel.simplify.levels import FAR_LEVELS, LEVELS, Levels, simplified
from geomodel.simplify.sizes import sizes_of
from portal import environment
from portal.jobs.workbench import Exported, Workbench, export_file
from portal.layers.drawing import Drawing, add_packed_twins, draw, file_stem
from portal.structures.indexing import Row, index_model

Given = dict[str, Any]
"""What a user has said of a model's position: any of `GIVEN_OPTIONS`."""

FAR = "far"
GIVEN_OPTIONS = ("at", "turn", "anchor", "crs")
EXPORT_FORMATS = {
    "3dtiles": ("3dtiles", ""),
    "glb": ("glb", ".glb"),
    "shapefile": ("multipatch", ".shp"),
    "geodatabase": ("multipatch", ".gdb"),
    "citygml": ("citygml", ".gml"),
    "citygml2": ("citygml2", ".gml"),
    "cityjson": ("cityjson", ".city.json"),
    "ifc": ("ifc", ".ifc"),
    "dxf": ("dxf", ".dxf"),
}
"""The library's name for each, and the ending of its path."""

_OF_BUILDINGS = {"IfcDoor", "IfcWindow", "IfcRoof", "IfcCurtainWall", "IfcStair"}


@dataclass(frozen=True, slots=True)
class Structure:
    """`elements` has the columns of each element's row, and `outlines` its outline as WKB."""

    drawing: Drawing
    kind: str
    position_source: str
    position_trust: str
    given: Given
    placement: Placement
    places: list[Row]
    elements: list[Row]
    outlines: list[bytes]
    skipped: int
    report: Report


@dataclass(frozen=True, slots=True)
class Namesake:
    """An asset whose file had the same name: its elements, and the position it was given."""

    global_ids: frozenset[str]
    given: Given


def convert_model(
    bench: Workbench,
    given: Given,
    namesakes: list[Namesake],
    out_crs: str | None,
    spare: Position,
) -> Structure:
    """`spare` is where to stand a model that does not say where it is."""
    (file,) = bench.files
    report = Report()
    if not given and (given := _inherited(file, namesakes)):
        report.info(file.name, "It keeps the position that its last version was given.")
    scene = read_model(bench, given)
    report.problems += scene.problems
    if any(e.ifc_class == STRATUM and kind_of(e) != "interval" for e in scene.elements):
        report.info(file.name, "It has strata. Select it, and 'Use as the ground' takes those.")
    _report_skipped(scene, report)
    source, trust = scene.placement.position_source, scene.placement.position_trust
    if source == "none":
        scene = _standing_at(scene, spare)
        report.warn(file.name, "The model is shown at a stand-in position until it is given one.")
    structure = structure_of(scene, bench, out_crs, report)
    return replace(structure, position_source=source, position_trust=trust, given=given)


def structure_of(scene: Scene, bench: Workbench, out_crs: str | None, report: Report) -> Structure:
    """Draw a placed scene, and make its rows."""
    bench.progress(0.8, "Writing tiles")
    drawing = draw(scene, bench.folder / "structure", out_crs, report)
    elements = [_columns(element) for element in scene.elements]
    return Structure(
        drawing,
        _kind(scene),
        scene.placement.position_source,
        scene.placement.position_trust,
        {},
        scene.placement,
        index_model(map(_place_columns, scene.tree), elements),
        elements,
        _outlines(scene),
        len(scene.skipped),
        report,
    )


@dataclass(frozen=True, slots=True)
class Simplified:
    """The columns of a `LevelSet`."""

    sizes: list[Row]
    place_ids: list[str]
    notes: list[str]
    findings: list[Row]
    verdicts: dict[str, Row]


def simplify_model(bench: Workbench, placement: Placement, external: dict[str, bool]) -> Simplified:
    """Write tiles into a folder for each simple level, and into `FAR` those that combine them."""
    scene = read_model(bench, {}).placed(placement)
    bench.progress(0.8, "Simplifying")
    levels = Levels(scene, external)
    scenes = [*map(levels.at, LEVELS)]
    bench.progress(0.9, "Writing tiles")
    for each in scenes[:-1]:
        write_scene(each, "3dtiles", bench.folder / str(each.level))
    write_scene(scene, "3dtiles", bench.folder / FAR, far=[scenes[each] for each in FAR_LEVELS])
    add_packed_twins(bench.folder)
    return Simplified(
        [*map(asdict, sizes_of(scenes))],
        sorted({each.id for level in scenes for each in level.elements} - levels.verdicts.keys()),
        [*dict.fromkeys(map(str, levels.notes))],
        [*map(asdict, levels.check())],
        {key: asdict(each) for key, each in levels.verdicts.items()},
    )


def export_model(
    bench: Workbench,
    placement: Placement,
    name: str,
    form: str,
    options: dict[str, Any],
    level: int,
    external: dict[str, bool],
) -> Exported:
    """Write one file, zipped if it is more. `options` are those of `write_scene`."""
    to, ending = EXPORT_FORMATS[form]
    stem = file_stem(name) + f"-lod{level}" * (level < 4)
    scene = read_model(bench, {}).placed(placement)
    report = Report()
    _report_skipped(scene, report)
    bench.progress(0.8, "Writing")
    if level < 4 or to in CITY_FORMATS:
        whole, (scene, _) = scene, simplified(scene, level, external)
        report.problems += scene.problems[len(whole.problems) :]

    def write(path: Path) -> list[Problem]:
        return [*report.problems, *write_scene(scene, to, path, **options)]

    is_many = to in ("3dtiles", "multipatch") or (
        to == "citygml" and any(map(kind_of, scene.elements))
    )
    return export_file(bench, stem + ending if ending else "", write, f"{stem}-{form}" * is_many)


def read_model(bench: Workbench, given: Given) -> Scene:
    # Here, so that the web process never loads the IFC kernel.
    from geomodel.ifc.reading import read_ifc

    at, turn, anchor, crs = map(given.get, GIVEN_OPTIONS)
    return read_ifc(
        bench.files[0],
        crs=crs if crs and not is_geographic(crs) else None,
        at=parse_position(at) if at else None,
        turn=turn,
        anchor=parse_point(anchor) if anchor else None,
        shape_seconds=environment.shape_seconds(),
        progress=stage(bench.progress, 0, 0.8),
    )


def _report_skipped(scene: Scene, report: Report) -> None:
    for skipped in scene.skipped:
        report.error(skipped.id, skipped.reason)


def _inherited(file: Path, namesakes: list[Namesake]) -> Given:
    if not any(namesake.given for namesake in namesakes):
        return {}
    ids = set(re.findall(r"'([\w$]{22})'", read_step(file, Report())))
    return next((each.given for each in namesakes if not ids.isdisjoint(each.global_ids)), {})


def _standing_at(scene: Scene, position: Position) -> Scene:
    low, high = scene.bounds
    east, north, _ = ((low + high) / 2).tolist()
    origin = (-east, -north, position[2] - float(low[2]))
    return scene.placed(replace(Placement.at(position), origin=origin))


def _kind(scene: Scene) -> str:
    places = {place.ifc_class for element in scene.elements for place in element.path}
    classes = {element.ifc_class for element in scene.elements}
    if places & {"IfcBridge", "IfcBridgePart"} or "IfcBearing" in classes:
        return "bridge"
    # Before IFC 4.3, every model had to call itself a building.
    return "building" if "IfcBuilding" in places and classes & _OF_BUILDINGS else "other"


def _place_columns(branch: Branch) -> Row:
    return {
        "global_id": branch.place.id,
        "ifc_class": branch.place.ifc_class,
        "name": branch.place.name,
        "parent": branch.parent or "",
        "properties": property_rows(branch.properties),
    }


def property_rows(properties: tuple[Property, ...]) -> list[Row]:
    # Not asdict, which copies each value and takes ten times as long.
    return [
        {"group": p.group, "name": p.name, "value": p.value, "unit": p.unit} for p in properties
    ]


def _columns(element: Element) -> Row:
    return {
        "global_id": element.id,
        "ifc_class": element.ifc_class,
        "name": element.name,
        "volume_m3": element.volume,
        "path": [asdict(place) for place in element.path],
        "properties": property_rows(element.properties),
        **{name: element.attributes.get(name, "") for name in ("type", "material", "storey")},
    }


def _outlines(scene: Scene) -> list[bytes]:
    boxes = scene.element_bounds + np.array([[-0.001], [0.001]])
    xs, ys = boxes[:, [0, 1, 1, 0], 0], boxes[:, [0, 0, 1, 1], 1]
    corners = np.column_stack([xs.ravel(), ys.ravel(), np.zeros(xs.size)])
    in_degrees = scene.placement.to_map(corners, WGS84)[:, :2].reshape(-1, 4, 2)
    in_degrees[..., 0] = unwrapped(in_degrees[..., 0])
    return list(shapely.to_wkb(shapely.polygons(in_degrees)))
