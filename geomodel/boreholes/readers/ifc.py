"""Boreholes in IFC 4.3: an IfcBorehole that holds a stratum, with a body, for each interval."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from geomodel.boreholes.property_sets import COMMON, quantity_of, value_of
from geomodel.boreholes.quantities import QUANTITIES
from geomodel.boreholes.readers.cells import parse_date
from geomodel.boreholes.readers.drafts import Draft, Drafts
from geomodel.boreholes.readers.fields import FIELDS
from geomodel.boreholes.records import DETAILS, Interval, Measurement, Station, Water
from geomodel.core.arrays import Floats, lengths
from geomodel.core.errors import UnusableData
from geomodel.core.mesh import Mesh
from geomodel.core.report import some_of
from geomodel.core.scene import Element, Place, Property, Scene
from geomodel.formats.columns import as_text

_HOLE = "IfcBorehole"
_OF_HOLES = {key: name for name in DETAILS for key in FIELDS[name].spellings.split()}
_FROM_SHAPE = {
    (COMMON, "Top"),
    (COMMON, "Base"),
    ("Assembly: Pset_BoreholeCommon", "GroundwaterDepth"),
}
_UNLOGGED = "<trace>"
# Depths are differences of large coordinates, whose last digits are noise.
_DIGITS = 6


def add_ifc(drafts: Drafts, path: Path) -> None:
    from geomodel.ifc.reading import read_ifc

    scene = read_ifc(path)
    strata: defaultdict[Place, list[Element]] = defaultdict(list)
    facts = {branch.place: branch.properties for branch in scene.tree}
    for element in scene.elements:
        if holder := next((place for place in element.path if place.ifc_class == _HOLE), None):
            strata[holder].append(element)
    for element in (each for each in scene.elements if each.ifc_class == _HOLE):
        place = Place(element.id, _HOLE, element.name)
        strata.setdefault(place, [element])
        facts[place] = element.properties
    if not strata:
        raise UnusableData(f"{path.name}: the model has no IfcBorehole with a shape.")
    for skipped in scene.skipped:
        drafts.report.error(skipped.id, skipped.reason)
    for place, name in _names(strata, drafts, path.name).items():
        draft = drafts.of(name, f"{path.name}, {place.id}")
        draft.crs, draft.has_collar_row = scene.placement.export_crs, True
        _add_facts(draft, facts.get(place, ()))
        _add_strata(drafts, draft, strata[place], scene, path.name)


def _names(strata: dict[Place, list[Element]], drafts: Drafts, source: str) -> dict[Place, str]:
    """Tell namesakes apart by their site's name, or else by their GlobalId."""
    counts = Counter(place.name for place in strata)
    names: dict[Place, str] = {}
    for place, elements in strata.items():
        site = next((p.name for p in elements[0].path if p.ifc_class != _HOLE), "")
        name = place.name if counts[place.name] == 1 else f"{place.name} ({site})"
        names[place] = (
            name if name and name not in names.values() else f"{place.name} {place.id}".strip()
        )
    if twice := [name for name, count in counts.items() if count > 1]:
        drafts.report.warn(
            source,
            f"Several holes have each of these names, and were told apart: {some_of(twice)}.",
        )
    return names


def _add_facts(draft: Draft, properties: Sequence[Property]) -> None:
    for each in (each for each in properties if each.value not in (None, "")):
        key, text = re.sub(r"[\W_]", "", each.name.lower()), as_text(each.value)
        name = _OF_HOLES.get(key, "")
        if key == "groundwaterdepth" and isinstance(each.value, float) and each.unit == "m":
            draft.add("water", draft.where, Water(abs(each.value)))
        elif name and (said := parse_date(text, True) if name.endswith("date") else text):
            draft.texts[name] = said
        else:
            draft.extras[each.name] = text


def _add_strata(
    drafts: Drafts, draft: Draft, elements: list[Element], scene: Scene, source: str
) -> None:
    crs = scene.placement.export_crs
    ends = [scene.placement.to_map(_axis(element.mesh), crs) for element in elements]
    ordered = sorted(zip(ends, elements, strict=True), key=lambda pair: -pair[0][:, 2].sum())
    above, depth = ordered[0][0][0], 0.0
    for name, value in zip("xyz", above.round(_DIGITS).tolist(), strict=True):
        drafts.set_value(draft, name, value, draft.where)
    for (upper, lower), element in ordered:
        where, run = f"{source}, {element.id}", lower - upper
        length = float(lengths(run))
        top = depth + float((upper - above) @ run) / length
        above, depth = lower, top + length
        span = round(top, _DIGITS), round(depth, _DIGITS)
        if (level := math.hypot(*run[:2])) > 1e-4 * length:
            dip, azimuth = math.atan2(-run[2], level), math.atan2(run[0], run[1]) % math.tau
            angles = (round(math.degrees(angle), 3) for angle in (dip, azimuth))
            draft.add("survey", where, Station(sum(span) / 2, *angles))
        if element.ifc_class == _HOLE:
            drafts.set_value(draft, "depth", span[1], where)
        else:
            _add_interval(draft, element, *span, where)


def _add_interval(draft: Draft, element: Element, top: float, base: float, where: str) -> None:
    material, texts = str(element.attributes.get("material", "")), {}
    for each in element.properties:
        if each.group == f"Assembly: {COMMON}" or (each.group, each.name) in _FROM_SHAPE:
            continue
        if (name := quantity_of(each)) and (value := value_of(each, name)) is not None:
            test = Measurement(name, top, base, value, QUANTITIES[name].unit)
            draft.add("measurements", where, test)
        elif isinstance(each.value, float):
            name = f"{each.group}.{each.name}" if each.name in QUANTITIES else each.name
            draft.add("measurements", where, Measurement(name, top, base, each.value, each.unit))
        elif each.value not in (None, "") and each.name != "PredefinedType":
            texts[each.name] = as_text(each.value)
    unit = None if element.name == _UNLOGGED else element.name or material or None
    description, legend = texts.pop("Description", material), texts.pop("GEOL_LEG", "")
    draft.add("intervals", where, Interval(top, base, unit, description, legend, extras=texts))


def _axis(mesh: Mesh) -> Floats:
    """Return the middles of a prism's upper and lower ends. Any other shape is taken as upright."""
    points = mesh.vertices - mesh.vertices[0]
    a, b, c = points[mesh.faces].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    normals /= np.maximum(lengths(normals), 1e-30)[:, None]
    for normal in normals[np.argsort(-normals[:, 2])][: len(normals) // 2]:
        along = points @ normal
        ends = [np.isclose(along, end, atol=1e-5) for end in (along.max(), along.min())]
        if np.ptp(along) > 1e-4 and (ends[0] | ends[1]).all():
            return np.array([mesh.vertices[end].mean(axis=0) for end in ends])
    low, high = mesh.bounds
    return np.array([(*(low + high)[:2] / 2, level) for level in (high[2], low[2])])
