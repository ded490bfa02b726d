"""The synthetic surroundings: the river, the approach roads and trees."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.core.profiles import Outline
from geomodel.core.shapes import cylinder, loft, rectangle
from geomodel.ifc.authoring import IfcAuthor
from geomodel.ifc.solids import Material
from portal.sample import building
from portal.sample.bridge import ASPHALT, PAINT, SUPPORTS, Ground, road_level
from portal.sample.valley import PLACEMENT, RIVER_LEVEL, SYNTHETIC, meander

_WATER = Material("Water", Colour.from_hex("#3f8fbf", 0.7))
_FILL = Material("Granular fill", Colour.from_hex("#9aa76f"))
_BARK = Material("Wood", Colour.from_hex("#5b4632"))
_LEAVES = [Material("Foliage", Colour.from_hex(c)) for c in ("#4f7a43", "#648c46", "#3f6b4a")]
_COPSES = ((-100, 72), (-135, -55), (-50, 66), (135, 55), (165, -62), (70, 62))
_STATION = shapely.box(-152, 18, -132, 78)
_SEED = 7


def write_landscape(path: Path, ground: Ground, extent: shapely.Polygon) -> None:
    """`extent` is the outline of the ground model, at whose edge the river and the roads end."""
    author = IfcAuthor("River and roads", SYNTHETIC, PLACEMENT)
    site = author.place("IfcSite", "Alder Valley", author.project)
    author.element("IfcGeographicElement", "River", site, [(_river(extent), _WATER)])

    west, _, east, _ = extent.intersection(shapely.LineString([(-999, 0), (999, 0)])).bounds
    stretches = {"West": (west + 1, SUPPORTS["A1"] - 0.2), "East": (SUPPORTS["A2"] + 0.2, east - 1)}
    for side, ends in stretches.items():
        stations = [(x, _road(x, ground)) for x in np.linspace(*ends, 19).tolist()]
        body = [(_strip(rectangle((-4.4, 4.4), (-0.3, 0)), stations), ASPHALT)]
        line = rectangle((-0.12, 0.12), (0, 0.03))
        body += [(_strip(line, list(dash)), PAINT) for dash in list(pairwise(stations))[::2]]
        author.element("IfcPavement", f"{side} approach road", site, body)
        bank = _strip([(-6.1, -0.05), (-6.2, -2.5), (6.2, -2.5), (6.1, -0.05)], stations)
        author.element("IfcEarthworksFill", f"{side} verge", site, [(bank, _FILL)])

    random = np.random.default_rng(_SEED)
    spots = np.repeat(_COPSES, 9, axis=0) + random.normal(0, 11, (9 * len(_COPSES), 2))
    house = shapely.box(building.WEST, building.SOUTH, building.EAST, building.NORTH)
    clear = extent.buffer(-6).difference(house.buffer(10) | _STATION.buffer(8))
    for number, (x, y) in enumerate(spots.tolist(), start=1):
        if shapely.contains_xy(clear, x, y) and ground(x, y) > RIVER_LEVEL + 1:
            trunk, crown = _tree(np.array([x, y, ground(x, y)]), random.uniform(7, 12))
            body = [(trunk, _BARK), (crown, _LEAVES[number % len(_LEAVES)])]
            author.element(
                "IfcGeographicElement", f"Tree {number}", site, body, PredefinedType="VEGETATION"
            )
    author.write(path)


def _road(x: float, ground: Ground) -> float:
    """Return the level of the road, which is that of the bridge's ends unless the ground rises."""
    highest = max(ground(x, y) for y in (-6, 0, 6))
    return max(highest + 0.3, road_level(SUPPORTS["A2"]))


def _strip(outline: Outline, stations: list[tuple[float, float]]) -> Mesh:
    return loft(np.array([[(x, y, level + up) for y, up in outline] for x, level in stations]))


def _river(extent: shapely.Polygon) -> Mesh:
    """Return water that reaches into both banks, and stops just inside the model's sides."""
    inside, rings = extent.buffer(-0.2), []
    outline = [(38, RIVER_LEVEL), (24, 0.5), (-24, 0.5), (-38, RIVER_LEVEL)]
    for share in np.linspace(0, 1, 25):
        ring = []
        for offset, level in outline:
            line = shapely.LineString([(meander(y) + offset, y) for y in range(-200, 201, 10)])
            point = line.intersection(inside).interpolate(share, normalized=True)
            ring.append((point.x, point.y, level))
        rings.append(ring)
    return loft(np.array(rings))


def _tree(foot: Floats, height: float) -> tuple[Mesh, Mesh]:
    up = np.array([0, 0, height])
    angles = np.linspace(0, 2 * np.pi, 10, endpoint=False)
    circle = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(10)]) * height
    shape = ((0.28, 0.08), (0.36, 0.24), (0.52, 0.33), (0.72, 0.3), (0.9, 0.18), (1.0, 0.03))
    crown = loft(np.array([foot + up * level + circle * radius for level, radius in shape]))
    return cylinder(foot - up * 0.05, foot + up * 0.3, height / 35, sides=6), crown
