"""Writes a scene's tiles and downloads into a layer's folder. Runs without Django."""

import gzip
import json
import re
import shutil
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, crs_label
from geomodel.core.errors import OutsideCrs
from geomodel.core.globe import unwrapped
from geomodel.core.report import Report
from geomodel.core.scene import Element, Scene
from geomodel.formats.registry import write_scene

COLOURS_FILE = "colours.json"
"""The main colour of each feature, which a shapefile does not hold."""

# Keeps the outline of something as thin as a sign a polygon.
_MARGIN = 0.01


@dataclass(frozen=True, slots=True)
class Drawing:
    """What was written to the subfolder `name`. `downloads` gives each format's file."""

    name: str
    title: str
    extent_wkb: bytes
    bottom_height_m: float
    top_height_m: float
    feature_count: int
    downloads: dict[str, str]


def draw(scene: Scene, folder: Path, crs: str | None, report: Report) -> Drawing:
    """Write a placed scene, without its companions. Shapefiles are in `crs` if they can be."""
    scene = replace(scene, companions={})
    report.problems += write_scene(scene, "3dtiles", folder / "tiles")
    shutil.make_archive(str(folder / "3dtiles"), "zip", folder / "tiles")
    add_packed_twins(folder / "tiles")
    with tempfile.TemporaryDirectory() as scratch:
        _write_multipatch(scene, Path(scratch, f"{file_stem(scene.name)}.shp"), crs, report)
        shutil.make_archive(str(folder / "multipatch"), "zip", scratch)
    (folder / COLOURS_FILE).write_text(json.dumps([*map(_main_colour, scene.elements)]))

    points = np.concatenate([part.mesh.vertices for e in scene.elements for part in e.parts])
    hull = shapely.convex_hull(shapely.linestrings(points[:, :2]))
    heights = scene.placement.to_geodetic(points[[points[:, 2].argmin(), points[:, 2].argmax()]])
    return Drawing(
        folder.name,
        scene.name,
        local_outline_wkb(scene, hull.buffer(_MARGIN, quad_segs=1).simplify(_MARGIN / 2)),
        float(heights[0, 2]),
        float(heights[1, 2]),
        len(scene.elements),
        {"3dtiles": "3dtiles.zip", "multipatch": "multipatch.zip"},
    )


def add_packed_twins(folder: Path) -> None:
    for file in [path for path in folder.rglob("*") if path.is_file()]:
        file.with_name(f"{file.name}.gz").write_bytes(gzip.compress(file.read_bytes(), 6, mtime=0))


def file_stem(name: str) -> str:
    return re.sub(r"\W+", "-", name)[:60].strip("-") or "layer"


def local_outline_wkb(scene: Scene, outline: shapely.Geometry) -> bytes:
    """Return a plan shape in the scene's coordinates as WKB in degrees."""

    def in_degrees(points: Floats) -> Floats:
        placed = scene.placement.to_map(np.column_stack([points, np.zeros(len(points))]), WGS84)
        return np.column_stack([unwrapped(placed[:, 0]), placed[:, 1]])

    return bytes(shapely.transform(outline, in_degrees).wkb)


def _main_colour(element: Element) -> str:
    first, *others = element.parts
    largest = max(element.parts, key=lambda part: part.mesh.area) if others else first
    return largest.colour.paled(0)


def _write_multipatch(scene: Scene, path: Path, crs: str | None, report: Report) -> None:
    try:
        report.problems += write_scene(scene, "multipatch", path, crs=crs)
    except OutsideCrs:
        report.warn(
            scene.name,
            "It lies outside the area of the project's coordinate system, so its shapefile is in "
            f"{crs_label(scene.placement.export_crs or WGS84)}.",
        )
        report.problems += write_scene(scene, "multipatch", path)
