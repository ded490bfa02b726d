"""The shapes of a published layer, from its shapefile."""

import json
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyogrio.raw
from django.core.files.storage import default_storage

from geomodel.core.arrays import Floats, Ints, distinct_rows
from geomodel.core.caps import caps_of
from geomodel.core.colour import Colour
from geomodel.core.crs import crs_code, metres_per_unit
from geomodel.core.globe import earth_centred, east_north_up
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.formats.multipatch import read_shapes
from portal.layers.drawing import COLOURS_FILE
from portal.layers.models import Layer

_COLUMNS = {"GLOBALID": "global_id", "NAME": "name", "UNIT": "unit", "TOP": "top"}
_UNKNOWN_COLOUR = "#b0aca4"


@dataclass(frozen=True, slots=True, eq=False)
class Shapes:
    """One Earth-centred mesh. `owners` has the number of the feature of each face."""

    mesh: Mesh
    geodetic: Floats
    owners: Ints
    features: list[dict[str, Any]]

    def seen_from(self, origin: Floats, turn_deg: float = 0) -> Mesh:
        """Return the mesh in metres east, north and up, with those axes turned anticlockwise."""
        frame, (cos, sin) = east_north_up(origin), np.cos(np.radians([turn_deg, turn_deg - 90]))
        axes = frame[:3, :3] @ [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]
        return Mesh((self.mesh.vertices - frame[:3, 3]) @ axes, self.mesh.faces)

    def face_colours(self) -> Floats:
        return np.array([Colour.from_hex(each["colour"])[:3] for each in self.features])[
            self.owners
        ]

    def cut(self, origin: Floats, turn: float, low: Floats, high: Floats) -> list[dict[str, Any]]:
        return [
            self.features[cap.owner]
            | {"normal": cap.normal.tolist(), "triangles": cap.triangles.round(4).ravel().tolist()}
            for cap in caps_of(self.seen_from(origin, turn), self.owners, low, high)
        ]

    def extremes(self, global_ids: Collection[str]) -> Floats:
        """Return the points of some features that lie farthest in each of 26 directions."""
        is_wanted = np.array([each["global_id"] in global_ids for each in self.features])
        used = np.unique(self.mesh.faces[is_wanted[self.owners]])
        if not len(used):
            return np.empty((0, 3))
        local = self.seen_from(self.geodetic[used[0]]).vertices[used]
        farthest = {(local @ np.subtract(way, 1)).argmax() for way in np.ndindex(3, 3, 3)}
        return np.asarray(self.geodetic[used[sorted(farthest)]])


def shapes_of(layer: Layer) -> Shapes:
    return _read(folder_of(layer))


def folder_of(layer: Layer) -> Path:
    return Path(default_storage.path(layer.folder))


@contextmanager
def shapefile(folder: Path) -> Iterator[tuple[IO[bytes], str]]:
    """Yield the .shp of the layer in a folder, and its CRS."""
    with zipfile.ZipFile(folder / "multipatch.zip") as archive:
        names = {Path(name).suffix: name for name in archive.namelist()}
        with archive.open(names[".shp"]) as file:
            yield file, crs_code(archive.read(names[".prj"]).decode())


# A published file never changes.
@lru_cache(maxsize=12)
def _read(folder: Path) -> Shapes:
    with shapefile(folder) as (file, crs):
        corners, features = [*read_shapes(file, lambda *_: True)], _features(folder, file.name)
    points = np.concatenate(corners) * metres_per_unit(crs)
    firsts, faces = distinct_rows(points.view(np.int64))
    geodetic = Placement(crs).to_geodetic(points[firsts])
    owners = np.repeat(np.arange(len(corners)), [len(each) // 3 for each in corners])
    mesh = Mesh(earth_centred(geodetic), faces.reshape(-1, 3)).flipped()
    return Shapes(mesh, geodetic, owners, features)


def _features(folder: Path, shp: str) -> list[dict[str, Any]]:
    path = f"/vsizip/{folder}/multipatch.zip/{shp}"
    about, _, _, columns = pyogrio.raw.read(path, columns=[*_COLUMNS], read_geometry=False)
    values = {_COLUMNS[n]: each.tolist() for n, each in zip(about["fields"], columns, strict=True)}
    file = folder / COLOURS_FILE
    values["colour"] = (
        json.loads(file.read_text()) if file.exists() else [_UNKNOWN_COLOUR] * len(columns[0])
    )
    blank = {"name": "", "unit": "", "top": None}
    rows = (zip(values, cells, strict=True) for cells in zip(*values.values(), strict=True))
    return [blank | {name: cell for name, cell in row if cell is not None} for row in rows]
