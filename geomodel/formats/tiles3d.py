"""3D Tiles 1.1."""

import json
from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path

import numpy as np
from py3dtiles.constants import SpecVersion
from py3dtiles.tileset import BoundingVolumeBox, Tile, TileSet

from geomodel.core.arrays import Floats
from geomodel.core.globe import earth_centred, east_north_up
from geomodel.core.mesh import Mesh
from geomodel.core.report import Report
from geomodel.core.scene import Scene
from geomodel.formats.options import Options
from geomodel.formats.tile_content import Feature, tile_content

LAYOUT_VERSION = 1
TRIANGLES_PER_TILE = 80_000
# Viewers refine at about 16 pixels of error. This shows an element from about 2 pixels across.
_ERROR_PER_SIZE = 8


def write_tileset(scene: Scene, folder: Path, options: Options, report: Report) -> None:
    """Write `tileset.json` and its content. Tiles are Earth-centred, so `crs` plays no part."""
    frame, features = _in_one_frame(scene)
    (folder / "content").mkdir(parents=True, exist_ok=True)
    tileset = TileSet(_ERROR_PER_SIZE * _size(_bounds(features)), SpecVersion.V1_1)
    tileset.root_tile = _tile(features, folder, count(), scene.attribute_types)
    tileset.root_tile.transform = frame
    tileset.asset.extras = {"lithospan": {"version": LAYOUT_VERSION}}
    (folder / "tileset.json").write_text(json.dumps(tileset.to_dict()), encoding="utf-8")


def _in_one_frame(scene: Scene) -> tuple[Floats, list[Feature]]:
    """Return an east, north, up frame at the scene's middle, and the elements in it.

    Every vertex goes through the projection, so long structures follow the Earth's curve.
    """
    meshes = [[part.mesh for part in element.parts] for element in scene.elements]
    points = np.concatenate([mesh.vertices for parts in meshes for mesh in parts])
    if scene.placement.crs is None:
        frame, points = np.eye(4), scene.placement.to_map(points)
    else:
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        frame = east_north_up(scene.placement.to_geodetic(middle[None])[0])
        points = (earth_centred(scene.placement.to_geodetic(points)) - frame[:3, 3]) @ frame[:3, :3]

    features, start = [], 0
    for element, parts in zip(scene.elements, meshes, strict=True):
        first, moved = start, []
        for mesh in parts:
            moved.append(Mesh(points[start : start + len(mesh.vertices)], mesh.faces))
            start += len(mesh.vertices)
        bounds = np.array([points[first:start].min(axis=0), points[first:start].max(axis=0)])
        features.append(Feature(element, moved, bounds, sum(len(mesh.faces) for mesh in moved)))
    return frame, features


def _tile(
    features: list[Feature], folder: Path, numbers: Iterator[int], attributes: Mapping[str, type]
) -> Tile:
    """Write the largest features as one tile, and the others in two halves under it."""
    features = sorted(features, key=lambda feature: -_size(feature.bounds))
    totals = np.cumsum([feature.triangles for feature in features])
    kept = max(1, int(np.searchsorted(totals, TRIANGLES_PER_TILE, side="right")))
    own, rest = features[:kept], features[kept:]

    uri = Path("content", f"{next(numbers)}.glb")
    (folder / uri).write_bytes(tile_content(own, attributes))
    # The margin covers the rounding of positions, and gives flat things a volume.
    low, high = _bounds(features) + np.array([[-0.005], [0.005]])
    tile = Tile(
        geometric_error=_ERROR_PER_SIZE * _size(rest[0].bounds) if rest else 0.0,
        bounding_volume=BoundingVolumeBox.from_mins_maxs(np.concatenate([low, high])),
        refine_mode="ADD",
        content_uri=uri,
    )
    axis = int(np.argmax(high - low))
    rest.sort(key=lambda feature: feature.bounds[:, axis].mean())
    fits_one = totals[-1] - totals[kept - 1] <= TRIANGLES_PER_TILE
    for half in [rest] if fits_one else [rest[: len(rest) // 2], rest[len(rest) // 2 :]]:
        if half:
            tile.add_child(_tile(half, folder, numbers, attributes))
    return tile


def _bounds(features: list[Feature]) -> Floats:
    corners = np.concatenate([feature.bounds for feature in features])
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _size(bounds: Floats) -> float:
    return float(np.linalg.norm(bounds[1] - bounds[0]))
