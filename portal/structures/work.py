"""Converts an IFC file, in a job's child process."""

import re
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from geomodel.core.crs import WGS84, is_geographic
from geomodel.core.placement import Placement, Position, parse_position
from geomodel.core.progress import stage
from geomodel.core.report import Report
from geomodel.core.scene import Element, Scene
from geomodel.ifc.step import read_step
from portal.jobs.workbench import Workbench
from portal.layers.drawing import Drawing, draw

_OF_BUILDINGS = {"IfcDoor", "IfcWindow", "IfcRoof", "IfcCurtainWall", "IfcStair"}


@dataclass(frozen=True, slots=True)
class Structure:
    """`elements` has the columns of each element's row, and `outlines` its outline as WKB."""

    drawing: Drawing
    kind: str
    position_source: str
    given: dict[str, str]
    placement: Placement
    elements: list[dict[str, Any]]
    outlines: list[bytes]
    skipped: int
    report: Report


@dataclass(frozen=True, slots=True)
class Namesake:
    """An asset whose file had the same name: its elements, and the `at` and `crs` it was given."""

    global_ids: frozenset[str]
    given: dict[str, str]


def convert_model(
    bench: Workbench,
    given: dict[str, str],
    namesakes: list[Namesake],
    out_crs: str | None,
    spare: Position,
) -> Structure:
    """`spare` is where to stand a model that does not say where it is."""
    # Here, so that the web process never loads the IFC kernel.
    from geomodel.ifc.reading import read_ifc

    (file,) = bench.files
    report = Report()
    if not given and (given := _inherited(file, namesakes)):
        report.info(file.name, "It keeps the position that its last version was given.")
    crs, at = given.get("crs"), given.get("at")
    scene = read_ifc(
        file,
        crs=crs if crs and not is_geographic(crs) else None,
        at=parse_position(at) if at else None,
        progress=stage(bench.progress, 0, 0.8),
    )
    report.problems += scene.problems
    for skipped in scene.skipped:
        report.error(skipped.id, skipped.reason)
    source = scene.placement.position_source
    if source == "none":
        scene = _standing_at(scene, spare)
        report.warn(file.name, "The model is shown at a stand-in position until it is given one.")
    bench.progress(0.8, "Writing tiles")
    drawing = draw(scene, bench.folder / "structure", out_crs, report)
    elements = [_columns(element) for element in scene.elements]
    return Structure(
        drawing,
        _kind(scene),
        source,
        given,
        scene.placement,
        elements,
        _outlines(scene),
        len(scene.skipped),
        report,
    )


def _inherited(file: Path, namesakes: list[Namesake]) -> dict[str, str]:
    if not any(namesake.given for namesake in namesakes):
        return {}
    ids = set(re.findall(r"'([\w$]{22})'", read_step(file, Report())))
    return next((each.given for each in namesakes if not ids.isdisjoint(each.global_ids)), {})


def _standing_at(scene: Scene, position: Position) -> Scene:
    low, high = scene.bounds
    east, north, _ = ((low + high) / 2).tolist()
    origin = (-east, -north, position[2] - float(low[2]))
    return replace(scene, placement=replace(Placement.at(position), origin=origin))


def _kind(scene: Scene) -> str:
    places = {place.ifc_class for element in scene.elements for place in element.path}
    classes = {element.ifc_class for element in scene.elements}
    if places & {"IfcBridge", "IfcBridgePart"} or "IfcBearing" in classes:
        return "bridge"
    # Before IFC 4.3, every model had to call itself a building.
    return "building" if "IfcBuilding" in places and classes & _OF_BUILDINGS else "other"


def _columns(element: Element) -> dict[str, Any]:
    return {
        "global_id": element.id,
        "ifc_class": element.ifc_class,
        "name": element.name,
        "volume_m3": element.volume,
        "path": [asdict(place) for place in element.path],
        "properties": [asdict(each) for each in element.properties],
        **{name: element.attributes.get(name, "") for name in ("type", "material", "storey")},
    }


def _outlines(scene: Scene) -> list[bytes]:
    boxes = np.array([element.mesh.bounds for element in scene.elements])
    boxes += [[-0.001], [0.001]]
    xs, ys = boxes[:, [0, 1, 1, 0], 0], boxes[:, [0, 0, 1, 1], 1]
    corners = np.column_stack([xs.ravel(), ys.ravel(), np.zeros(xs.size)])
    in_degrees = scene.placement.to_map(corners, WGS84)[:, :2].reshape(-1, 4, 2)
    return list(shapely.to_wkb(shapely.polygons(in_degrees)))
