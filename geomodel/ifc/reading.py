"""An IFC file as a scene."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import ifcopenshell
from ifcopenshell import entity_instance

from geomodel.core.crs import projected_crs_code
from geomodel.core.errors import UnusableData
from geomodel.core.files import AnyPath
from geomodel.core.ids import stable_global_id
from geomodel.core.placement import Point, Position
from geomodel.core.progress import Progress, silent
from geomodel.core.report import Report
from geomodel.core.scene import Element, Part, Scene, Skipped
from geomodel.ifc import georeference
from geomodel.ifc.opening import open_ifc
from geomodel.ifc.semantics import PropertyReader, attributes_of, path_of
from geomodel.ifc.tessellation import elements_with_bodies, tessellate
from geomodel.ifc.units import Units

# What IfcOpenShell raises on reading an attribute that the file has malformed.
_MALFORMED = (RuntimeError, AttributeError, TypeError, IndexError, ValueError)


def read_ifc(
    path: AnyPath,
    *,
    crs: str | None = None,
    at: Position | None = None,
    turn: float | None = None,
    anchor: Point | None = None,
    progress: Progress = silent,
) -> Scene:
    """Read every element that has a body, or list it in the scene's `skipped`.

    `at` puts the model's origin at a longitude, latitude and level, whatever the file says.
    With it, `anchor` is a point of the model, in metres, to put there instead of the origin, and
    `turn` is the angle from east to the model's x axis, in degrees counter-clockwise.
    `crs` names the system of map coordinates in a file that names none.
    """
    file, report = Path(path), Report()
    crs = projected_crs_code(crs) if crs else None
    progress(0, "Reading the file")
    model, skipped = open_ifc(file, report)
    candidates = sorted(elements_with_bodies(model), key=lambda element: element.id())

    parts: dict[int, tuple[Part, ...]] = {}
    for entity_id, found in tessellate(model, candidates) if candidates else ():
        parts[entity_id] = found
        progress(0.1 + 0.8 * len(parts) / len(candidates), "Making shapes")
    if not parts:
        raise _nothing_to_draw(model, file.name, len(candidates) + len(skipped))
    skipped += [_skipped(entity) for entity in candidates if entity.id() not in parts]

    progress(0.9, "Reading properties")
    units = Units(model)
    properties = PropertyReader(units)
    elements = [
        _element(entity, parts[entity.id()], properties, report)
        for entity in candidates
        if entity.id() in parts
    ]
    scene = Scene(file.stem, _with_unique_ids(elements, report), skipped=tuple(skipped))
    located = georeference.Model(model, file.name, units, scene.bounds.mean(axis=0))
    placement = georeference.find_placement(
        located, georeference.Given(crs, at, turn, anchor), report
    )
    return replace(scene, placement=placement, problems=tuple(report.problems))


def _element(
    entity: entity_instance, parts: tuple[Part, ...], properties: PropertyReader, report: Report
) -> Element:
    element = Element(entity.GlobalId or "", entity.is_a(), entity.Name or "", parts)
    try:
        path = path_of(entity)
        element = replace(element, path=path, attributes=attributes_of(entity, path))
        return replace(element, properties=properties.properties_of(entity))
    except _MALFORMED as error:
        report.error(element.id, f"The element's properties are malformed and left out ({error}).")
        return element


def _with_unique_ids(elements: list[Element], report: Report) -> tuple[Element, ...]:
    seen: Counter[str] = Counter()
    for index, element in enumerate(elements):
        seen[element.id] += 1
        if seen[element.id] > 1 or not element.id:
            new_id = stable_global_id(element.id, seen[element.id])
            report.warn(
                element.id or element.name,
                f"The GlobalId of '{element.name}' is missing or used twice, so it got {new_id}.",
            )
            elements[index] = replace(element, id=new_id)
    return tuple(elements)


def _skipped(entity: entity_instance) -> Skipped:
    cause = "its openings leave nothing of it" if entity.HasOpenings else "its shape is not valid"
    return Skipped(
        entity.GlobalId or f"#{entity.id()}",
        f"The {entity.is_a()} '{entity.Name or ''}' gives no triangles; most likely {cause}.",
    )


def _nothing_to_draw(model: ifcopenshell.file, source: str, bodies: int) -> UnusableData:
    if bodies:
        cause = f"none of its {bodies} elements gives any triangles"
    elif model.schema == "IFC4X3" and model.by_type("IfcAlignment"):
        cause = "it has alignments but no element with a body"
    else:
        cause = "it has no element with a body"
    return UnusableData(f"{source}: {cause}. Export the model again with its 3D geometry.")
