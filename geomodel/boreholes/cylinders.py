"""Boreholes as coloured cylinders: step 2 of Algorithm 1 in Khan et al. (2023)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from geomodel.boreholes.collars import placed
from geomodel.boreholes.order import infer_order
from geomodel.boreholes.palette import UNCODED, unit_colours
from geomodel.boreholes.paths import offsets_along
from geomodel.boreholes.property_sets import COMMON, typical_values
from geomodel.boreholes.readers.fields import FIELDS
from geomodel.boreholes.records import (
    DETAILS,
    INTERVAL_TEXTS,
    Borehole,
    Interval,
    Site,
    plan_positions,
)
from geomodel.boreholes.statistics import property_statistics
from geomodel.core.colour import Colour
from geomodel.core.errors import UnusableData
from geomodel.core.ids import stable_global_id
from geomodel.core.placement import Placement
from geomodel.core.scene import Branch, Element, Part, Place, Property, Scene
from geomodel.core.shapes import tube
from geomodel.core.terrain import Terrain
from geomodel.formats.geology import STRATUM

# A true 10 cm bore cannot be seen, so the radius is a symbol that grows with the site.
_RADIUS_PER_METRE_OF_SITE = 1 / 450
_RADIUS_RANGE = (0.25, 4.0)
_USUAL_DIAMETER_MM = 100


def borehole_scene(
    site: Site, *, colours: Mapping[str, str] | None = None, terrain: Terrain | None = None
) -> Scene:
    """Return a cylinder for each logged interval, in its unit's colour ("#rrggbb")."""
    site = placed(site, terrain)
    colours = unit_colours(infer_order(site.boreholes), colours)
    span = np.linalg.norm(np.ptp(plan_positions(list(site.boreholes)), axis=0))
    radius = float(np.clip(span * _RADIUS_PER_METRE_OF_SITE, *_RADIUS_RANGE))
    elements = [element for hole in site.boreholes for element in _cylinders(hole, radius, colours)]
    if not elements:
        raise UnusableData(
            "No borehole has both a position and a log. "
            "Add a table with the columns id, top, base and unit."
        )
    placement = Placement(site.crs, source="map_coordinates" if site.crs else "none")
    return Scene("Boreholes", tuple(elements), placement, problems=site.problems)


def logged_holes(
    holes: Sequence[Borehole], colours: Mapping[str, str]
) -> tuple[list[Element], list[Branch]]:
    """Return placed holes as IFC has them: assemblies of strata, as wide as they were drilled."""
    elements, branches = [], []
    for hole in (hole for hole in holes if hole.intervals):
        radius = (hole.diameter_mm or _USUAL_DIAMETER_MM) / 2000
        for each, element in zip(hole.intervals, _cylinders(hole, radius, colours), strict=True):
            facts, name = (*_of_interval(hole, each),), each.unit or ""
            elements.append(replace(element, ifc_class=STRATUM, name=name, properties=facts))
        branches.append(Branch(elements[-1].path[0], None, (*_of_hole(hole),)))
    return elements, branches


def _of_hole(hole: Borehole) -> Iterator[Property]:
    for name in (name for name in DETAILS if getattr(hole, name)):
        yield Property(COMMON, FIELDS[name].label, getattr(hole, name))
    numbers = {
        "Ground level": (hole.ground_level, "m"),
        "Depth": (hole.length, "m"),
        "Diameter": (hole.diameter_mm, "mm"),
        "Inclination": (hole.stations[0].inclination_deg, "°"),
    }
    yield from (Property(COMMON, n, float(v), u) for n, (v, u) in numbers.items() if v is not None)
    if depths := [each.depth for each in hole.water if each.depth > 0]:
        yield Property("Pset_BoreholeCommon", "GroundwaterDepth", float(min(depths)), "m")


def _of_interval(hole: Borehole, interval: Interval) -> Iterator[Property]:
    yield Property(COMMON, "Top", float(interval.top), "m")
    yield Property(COMMON, "Base", float(interval.base), "m")
    for name in (name for name in INTERVAL_TEXTS if getattr(interval, name)):
        yield Property(COMMON, FIELDS[name].label, getattr(interval, name))
    if tests := tuple(m for m in hole.measurements if interval.top <= m.depth < interval.base):
        own = replace(hole, intervals=(interval,), measurements=tests)
        yield from typical_values(property_statistics([own]))


def _cylinders(hole: Borehole, radius: float, colours: Mapping[str, str]) -> Iterator[Element]:
    collar = np.array([hole.x, hole.y, hole.ground_level])
    place = Place(stable_global_id("borehole", hole.id), "IfcBorehole", hole.id)
    unlogged = (Interval(0, hole.length, None),) if not hole.intervals and hole.length else ()
    for number, interval in enumerate(hole.intervals or unlogged):
        bends = [each.depth for each in hole.survey if interval.top < each.depth < interval.base]
        path = collar + offsets_along(hole, [interval.top, *bends, interval.base])
        colour = Colour.from_hex(colours.get(interval.unit or "", UNCODED))
        yield Element(
            id=stable_global_id("interval", hole.id, number),
            ifc_class="IfcBorehole",
            name=hole.id,
            parts=(Part(tube(path, radius), colour),),
            path=(place,),
            attributes={"unit": interval.unit or "", "top": interval.top, "base": interval.base},
            properties=(Property("Interval", "Description", interval.description),),
        )
