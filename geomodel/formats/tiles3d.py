"""3D Tiles 1.1."""

import json
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import Literal

import numpy as np
from py3dtiles.constants import SpecVersion
from py3dtiles.tileset import BoundingVolumeBox, Tile, TileSet

from geomodel.core.arrays import Floats, Ints, lengths
from geomodel.core.report import Report
from geomodel.core.scene import Scene
from geomodel.formats.frame import Frame
from geomodel.formats.options import Options
from geomodel.formats.tile_content import tile_content
from geomodel.formats.tile_metadata import Metadata

LAYOUT_VERSION = 1
TRIANGLES_PER_TILE = 160_000
# The root is smaller, so that there is soon something to see.
_ROOT_SHARE = 1 / 8
# Each element counts as so many triangles more, which also keeps feature ids within 16 bits.
_COST_OF_ELEMENT = 16
# Viewers refine at about 16 pixels of error. This shows an element from about 2 pixels across.
_ERROR_PER_SIZE = 8
# Farther from its origin, a tile could not keep the millimetres.
_REACH_OF_TILE_M = 6000
# Of a building's size. Its block is shown up to 20 pixels across, and its shell up to 100.
_FAR_ERRORS = (0.8, 0.16)
# Covers the rounding of positions, and gives flat things a volume.
_MARGIN = np.array([[-0.005], [0.005]])


def write_tileset(scene: Scene, folder: Path, options: Options, report: Report) -> None:
    """Write `tileset.json` and its content. Tiles are Earth-centred, so no CRS plays a part."""
    (folder / "content").mkdir(parents=True, exist_ok=True)
    tiler = _Tiler(scene, folder, options)
    root, bounds = tiler.tile(np.arange(len(scene.elements)), TRIANGLES_PER_TILE * _ROOT_SHARE)
    for scene_afar, share in reversed([*zip(options.far, _FAR_ERRORS, strict=False)]):
        error = share * float(np.median(_sizes(options.far[0])))
        root, bounds = tiler.stand_in(scene_afar, error, root, bounds)
    root.transform = tiler.frame.to_earth
    error = max(_ERROR_PER_SIZE * float(lengths(bounds[1] - bounds[0])), root.geometric_error)
    tileset = TileSet(error, SpecVersion.V1_1)
    tileset.root_tile = root
    tileset.asset.extras = {"lithospan": {"version": LAYOUT_VERSION}}
    (folder / "tileset.json").write_text(json.dumps(tileset.to_dict()), encoding="utf-8")


def earlier_tiles(folder: Path, options: Options) -> Iterable[Path]:
    tiles = folder.glob("content/*.glb") if (folder / "tileset.json").is_file() else ()
    return (path for path in tiles if path.stem.isdecimal())


def _sizes(scene: Scene) -> Floats:
    return lengths(scene.element_bounds[:, 1] - scene.element_bounds[:, 0])


class _Tiler:
    def __init__(self, scene: Scene, folder: Path, options: Options) -> None:
        self._scene, self._folder, self._plain = scene, folder, options.plain
        # Positions that share a model's axes repeat their digits, and so compress well.
        self.frame = Frame.of(scene, along_model=True)
        self._with_properties = options.properties
        self._metadata = Metadata(scene, with_properties=options.properties)
        self._names = (Path("content", f"{number}.glb") for number in count())
        self._middles = scene.element_bounds.mean(axis=1)
        self._sizes = _sizes(scene)
        triangles = [sum(len(part.shape.faces) for part in e.parts) for e in scene.elements]
        self._costs = np.array(triangles) + _COST_OF_ELEMENT

    def tile(self, numbers: Ints, budget: float) -> tuple[Tile, Floats]:
        """Write the largest elements as one tile, and the others in two halves under it."""
        numbers = numbers[np.argsort(-self._sizes[numbers], kind="stable")]
        totals = np.cumsum(self._costs[numbers])
        # A little over is better than a tile of crumbs.
        fitting = len(numbers) if totals[-1] < 1.25 * budget else np.searchsorted(totals, budget)
        is_own = np.arange(len(numbers)) < max(1, fitting)
        is_own &= lengths(self._middles[numbers] - self._middles[numbers[0]]) < _REACH_OF_TILE_M
        own, rest = numbers[is_own], numbers[~is_own]
        error = _ERROR_PER_SIZE * float(self._sizes[rest[0]]) if len(rest) else 0.0
        uri, bounds = self._content(self._scene, np.sort(own).tolist(), self._metadata)
        children = [self.tile(half, TRIANGLES_PER_TILE) for half in self._halves(rest)]
        return _tile(uri, bounds, error, "ADD", children)

    def stand_in(self, scene: Scene, error: float, near: Tile, box: Floats) -> tuple[Tile, Floats]:
        """Write a scene as a tile that `near` replaces."""
        metadata = Metadata(scene, with_properties=self._with_properties)
        uri, bounds = self._content(scene, [*range(len(scene.elements))], metadata)
        _cap_errors(near, error)
        return _tile(uri, bounds, error, "REPLACE", [(near, box)])

    def _content(self, scene: Scene, numbers: list[int], metadata: Metadata) -> tuple[Path, Floats]:
        uri = next(self._names)
        content, bounds = tile_content(scene, numbers, self.frame, metadata, plain=self._plain)
        (self._folder / uri).write_bytes(content)
        return uri, bounds

    def _halves(self, numbers: Ints) -> list[Ints]:
        if len(numbers) < 2 or self._costs[numbers].sum() < 1.25 * TRIANGLES_PER_TILE:
            return [numbers] if len(numbers) else []
        middles = self._middles[numbers]
        order = np.argsort(middles[:, np.ptp(middles, axis=0).argmax()], kind="stable")
        return np.array_split(numbers[order], 2)


def _tile(
    uri: Path,
    bounds: Floats,
    error: float,
    refine: Literal["ADD", "REPLACE"],
    children: list[tuple[Tile, Floats]],
) -> tuple[Tile, Floats]:
    corners = np.concatenate([bounds, *(box for _, box in children)])
    bounds = np.array([corners.min(axis=0), corners.max(axis=0)])
    tile = Tile(
        geometric_error=error,
        bounding_volume=BoundingVolumeBox.from_mins_maxs((bounds + _MARGIN).ravel()),
        refine_mode=refine,
        content_uri=uri,
    )
    tile.children = [child for child, _ in children]
    return tile, bounds


def _cap_errors(tile: Tile, most: float) -> None:
    tile.geometric_error = min(tile.geometric_error, most)
    for child in tile.children:
        _cap_errors(child, most)
