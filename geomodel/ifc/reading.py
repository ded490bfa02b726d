"""An IFC file as a scene."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from geomodel.core.arrays import lengths
from geomodel.core.crs import projected_crs_code
from geomodel.core.errors import UnusableData
from geomodel.core.files import AnyPath
from geomodel.core.ids import stable_global_id
from geomodel.core.isolation import SECONDS_PER_TASK
from geomodel.core.placement import Point, Position
from geomodel.core.progress import Progress, silent, stage
from geomodel.core.report import Report, counted, some_of
from geomodel.core.scene import Branch, Element, Property, Scene, Skipped
from geomodel.ifc.georeference import Given, find_placement
from geomodel.ifc.opening import Source, open_ifc
from geomodel.ifc.schema import MALFORMED, Entity
from geomodel.ifc.semantics import Semantics
from geomodel.ifc.tessellation import Shaped, Tessellation

_STRAY_M = 50_000


def read_ifc(
    path: AnyPath,
    *,
    crs: str | None = None,
    at: Position | None = None,
    turn: float | None = None,
    anchor: Point | None = None,
    properties: bool = True,
    shape_seconds: float = SECONDS_PER_TASK,
    progress: Progress = silent,
) -> Scene:
    """Read every element that has a body, or list it in the scene's `skipped`.

    `at` puts the model's origin at a longitude, latitude and level, whatever the file says.
    With it, `anchor` is a point of the model, in metres, to put there instead of the origin, and
    `turn` is the angle from east to the model's x axis, in degrees counter-clockwise.
    `crs` names the system of map coordinates in a file that names none.
    Without `properties`, property sets are not read. A shape that takes more than `shape_seconds`
    of processor time is given up.
    """
    file, report = Path(path), Report()
    given = Given(projected_crs_code(crs) if crs else None, at, turn, anchor)
    progress(0, "Reading the file")
    source = open_ifc(file, report)
    tessellation = Tessellation(source, shape_seconds)
    with tessellation.running(stage(progress, 0.2, 1)):
        progress(0.15, "Reading properties")
        reader = _Reader(source, properties, report)
        described = [reader.element(each.element) for each in tessellation.elements]
        tree = tuple(reader.tree())
        boundaries = source.relations.boundaries() if properties else {}

    pairs = list(zip(described, tessellation.elements, strict=True))
    elements = [replace(element, parts=shaped.parts) for element, shaped in pairs if shaped.parts]
    skipped = (*source.unknown, *_faults(pairs, source, report))
    if not elements:
        raise _nothing_to_draw(source, skipped)
    renumbered = _make_ids_unique(elements, report)
    scene = Scene(
        file.stem,
        tuple(elements),
        skipped=skipped,
        tree=tree,
        boundaries=boundaries,
        renumbered=renumbered,
    )
    for site in (each.element for each in tessellation.sites if each.occurrences):
        remark = "has a shape of its own, probably terrain. That is no element, and is not drawn."
        report.info(str(site.get_argument(0)), f"The site '{site.get_argument(2) or ''}' {remark}")
    _report_strays(scene, report)
    placement = find_placement(source, scene.middle, given, report)
    return scene.placed(placement, report.problems)


class _Reader:
    """Reads all but shapes. What is malformed costs only the properties that it belongs to."""

    def __init__(self, source: Source, with_properties: bool, report: Report) -> None:
        self._semantics, self._with_properties = Semantics(source), with_properties
        self._report = report

    def element(self, entity: Entity) -> Element:
        global_id, name = str(entity.get_argument(0) or ""), str(entity.get_argument(2) or "")
        try:
            path, storey = self._semantics.path_of(entity)
            attributes = self._semantics.attributes_of(entity, storey)
        except MALFORMED as error:
            self._report.error(
                global_id, f"Its place and type are malformed, and left out ({error})."
            )
            path, attributes = (), {}
        properties = self._properties(entity, global_id)
        return Element(global_id, entity.is_a(), name, (), path, attributes, properties)

    def tree(self) -> Iterator[Branch]:
        for entity, branch in self._semantics.tree():
            yield replace(branch, properties=self._properties(entity, branch.place.id))

    def _properties(self, entity: Entity, where: str) -> tuple[Property, ...]:
        if not self._with_properties:
            return ()
        found, faults = self._semantics.properties_of(entity)
        for fault in faults:
            self._report.error(
                where, f"A set of its properties is malformed, and left out ({fault})."
            )
        return found


def _faults(pairs: list[tuple[Element, Shaped]], source: Source, report: Report) -> list[Skipped]:
    """Report the elements that were altered or lack something, and return those that are lost."""
    skipped = []
    for element, shaped in pairs:
        where = element.id or f"#{shaped.element.id()}"
        what = f"The {element.ifc_class} '{element.name}'"
        if not shaped.parts:
            skipped.append(Skipped(where, f"{what} is left out: {shaped.fault}."))
        elif shaped.fault:
            report.warn(where, f"{what} is not whole: {shaped.fault}.")
    if filled := [element.id for element, shaped in pairs if shaped.is_filled and shaped.parts]:
        count = counted(len(filled), "element")
        report.info(source.name, f"Small holes were filled in {count}: {some_of(filled, 4)}.")
    return skipped


def _report_strays(scene: Scene, report: Report) -> None:
    away = lengths(scene.element_bounds.mean(axis=1) - scene.middle)
    for index in np.flatnonzero(away > max(_STRAY_M, 10 * np.median(away)))[:20]:
        element = scene.elements[index]
        what = f"The {element.ifc_class} '{element.name}'"
        report.warn(element.id, f"{what} lies {away[index] / 1000:,.0f} km from the rest.")


def _make_ids_unique(elements: list[Element], report: Report) -> tuple[str, ...]:
    """Return the new ones."""
    seen, given = Counter[str](), []
    for index, element in enumerate(elements):
        seen[element.id] += 1
        if seen[element.id] > 1 or not element.id:
            new_id = stable_global_id(element.id, seen[element.id])
            report.warn(
                element.id or element.name,
                f"The GlobalId of '{element.name}' is missing or used twice, so it got {new_id}.",
            )
            elements[index] = replace(element, id=new_id)
            given.append(new_id)
    return tuple(given)


def _nothing_to_draw(source: Source, skipped: tuple[Skipped, ...]) -> UnusableData:
    if skipped:
        cause = f"none of its elements can be drawn. {skipped[0].id}: {skipped[0].reason}"
    elif source.model.schema == "IFC4X3" and source.model.by_type("IfcAlignment"):
        cause = "it has alignments but no element with a body."
    else:
        cause = "it has no element with a body."
    return UnusableData(f"{source.name}: {cause} Export the model again with its 3D geometry.")
