"""A model as a scene. Its tree is the model, its layers within their parents, and their masses."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from geomodel.boreholes.property_sets import COMMON, typical_values
from geomodel.boreholes.records import Unit
from geomodel.core.arrays import Floats, Ints
from geomodel.core.colour import Colour
from geomodel.core.ids import stable_global_id
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.core.scene import Branch, Element, Part, Place, Property, Scene
from geomodel.ground.block import Block
from geomodel.ground.evidence import Evidence
from geomodel.ground.strata import Mass, Stratum, masses_of

WATER_ID = stable_global_id("groundwater")
MODEL = Place(stable_global_id("ground model"), "IfcGeomodel", "Ground model")
WATER = "water"

_WATER = "#3f8fd6"


def ground_scene(
    block: Block, strata: Sequence[Stratum], units: Sequence[Unit], evidence: Evidence, crs: str
) -> Scene:
    by_name, legend = {each.name: each for each in strata}, {unit.code: unit for unit in units}
    paths, water = paths_of([legend[name] for name in by_name], units), evidence.water
    solids, surfaces = [], []
    for number, mass in masses_of(block).items():
        stratum, body, mesh = by_name[mass.unit], block.bodies[number], block.solids[number]
        colour, path = Colour.from_hex(stratum.colour), paths[mass.unit]
        parts = (Part(mesh, colour),) if mesh else ()
        attributes = {"unit": mass.unit, "kind": mass.kind}
        common = common_properties(legend[mass.unit], mass.kind, evidence.materials.get(mass.unit))
        properties = (*common, *typical_values(stratum.statistics), *_properties(mass, stratum))
        solids.append(
            Element(
                mass.id, "IfcGeotechnicalStratum", mass.name, parts, path, attributes, properties
            )
        )
        if body.host is None:
            top = Part(_surface(block, block.levels[number], body.triangles), colour)
            ids = stable_global_id("contact", mass.name), "IfcGeographicElement"
            surfaces.append(Element(*ids, f"Top of {mass.name}", (top,), path, {"unit": mass.unit}))
    if water is not None:
        table = Part(_surface(block, water, slice(None)), Colour.from_hex(_WATER))
        names = WATER_ID, "IfcGeographicElement", "Groundwater"
        surfaces.append(
            Element(
                *names,
                (table,),
                (MODEL,),
                {"kind": WATER},
                (Property(COMMON, "Kind of mass", WATER),),
            )
        )
    placement = Placement(crs, source="map_coordinates")
    companions = {"contacts": Scene("Contact surfaces", tuple(surfaces), placement)}
    return Scene(MODEL.name, tuple(solids), placement, companions=companions, tree=tree_of(solids))


def paths_of(units: Sequence[Unit], known: Sequence[Unit]) -> dict[str, tuple[Place, ...]]:
    parents = {unit.code: unit.parent for unit in known}
    return {unit.code: (MODEL, *reversed([*_lineage(unit.code, parents)])) for unit in units}


def tree_of(elements: Sequence[Element]) -> tuple[Branch, ...]:
    pairs = (pair for each in elements for pair in pairwise(each.path))
    return (Branch(MODEL, None), *dict.fromkeys(Branch(place, above.id) for above, place in pairs))


def common_properties(unit: Unit, kind: str, material: str | None) -> Iterator[Property]:
    texts = {
        "Unit": unit.code,
        "Unit name": unit.name,
        "Parent unit": unit.parent,
        "Soil or rock": unit.kind,
        "Principal material": material,
        "Kind of mass": kind,
    }
    yield from (Property(COMMON, name, text) for name, text in texts.items() if text)


def _lineage(code: str, parents: Mapping[str, str]) -> Iterator[Place]:
    seen = set()
    while code and code not in seen:
        yield Place(stable_global_id("layer", code), "IfcGeomodel", code)
        seen.add(code)
        code = parents.get(code, "")


def _surface(block: Block, levels: Floats, triangles: Ints | slice) -> Mesh:
    vertices = np.column_stack([block.plan.points, levels])
    return Mesh(vertices, block.plan.triangles[triangles]).compacted()


def _properties(mass: Mass, stratum: Stratum) -> Iterator[Property]:
    yield Property("Mass", "Volume", mass.volume_m3, "m³")
    yield Property("Mass", "Highest level", mass.top_level, "m")
    yield Property("Mass", "Lowest level", mass.base_level, "m")
    if mass.host:
        yield Property("Mass", "Host", mass.host)
        yield Property("Mass", "Met in", ", ".join(mass.holes))
    yield Property("Stratum", "Volume", stratum.volume_m3, "m³")
    yield Property("Stratum", "Plan area", stratum.area_m2, "m²")
    yield Property("Stratum", "Greatest thickness", stratum.max_thickness_m, "m")
    yield Property("Stratum", "Mean thickness", stratum.mean_thickness_m, "m")
    yield Property("Stratum", "Least depth", stratum.least_depth_m, "m")
    yield Property("Stratum", "Greatest depth", stratum.greatest_depth_m, "m")
    for each in stratum.statistics:
        for name in ("least", "median", "mean", "greatest") if each.count else ():
            yield Property(each.label, name.capitalize(), getattr(each, name), each.unit)
        yield Property(each.label, "Tests", each.count)
