"""Reads outputs back by their specifications, with none of the code that wrote them."""

import csv
import json
import re
import struct
import subprocess
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import meshopt
import numpy as np
import pyogrio.raw
import pyproj
import pytest
import shapefile
from scipy.spatial.transform import Rotation

from tests.programs import need_program

_TYPES = {5120: "i1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}


@dataclass
class Shape:
    """`triangles` is n by 3 by 3, counter-clockwise from outside."""

    fields: dict
    triangles: np.ndarray
    colours: frozenset = frozenset()
    is_instanced: bool = False

    @property
    def points(self):
        return self.triangles.reshape(-1, 3)

    @property
    def volume(self):
        return float(np.linalg.det(self.triangles - self.points[0]).sum() / 6)

    @property
    def is_closed(self):
        _, numbers = np.unique(self.points + 0.0, axis=0, return_inverse=True)
        starts = numbers.reshape(-1, 3)
        ends, size = np.roll(starts, 1, axis=1), starts.size
        return np.array_equal(
            np.sort(starts * size + ends, None), np.sort(ends * size + starts, None)
        )

    @property
    def area(self):
        a, b, c = self.triangles.transpose(1, 0, 2)
        return float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2)


def fans(rings):
    """Return triangles that enclose what the rings do. Those over a hole or a bay cancel out."""
    return np.array([[r[0], r[n], r[n + 1]] for r in rings for n in range(1, len(r) - 1)])


def read_multipatch(path: Path) -> list[Shape]:
    with shapefile.Reader(path) as reader:
        assert reader.shapeType == shapefile.MULTIPATCH
        return [Shape(e.record.as_dict(), _patches(e.shape)) for e in reader.iterShapeRecords()]


def _patches(shape):
    points = np.column_stack([shape.points, shape.z])
    if set(shape.partTypes) == {shapefile.TRIANGLE_FAN}:
        return points.reshape(-1, 3, 3)[:, ::-1]
    parts = zip(np.split(points, shape.parts[1:]), shape.partTypes, strict=True)
    return fans(part if kind == shapefile.TRIANGLE_FAN else part[:-1] for part, kind in parts)[
        :, ::-1
    ]


def gml_rings(node):
    texts = (each.text for each in node.iter("{*}posList"))
    rings = [np.array(text.split(), float).reshape(-1, 3) for text in texts]
    assert all(len(ring) > 3 and (ring[0] == ring[-1]).all() for ring in rings)
    return [ring[:-1] for ring in rings]


def cityjson_rings(city, nested):
    if isinstance(nested[0], int):
        points = np.array([city["vertices"][number] for number in nested])
        return [points * city["transform"]["scale"] + city["transform"]["translate"]]
    return [ring for inner in nested for ring in cityjson_rings(city, inner)]


def read_table(path: Path, layer=None) -> list[dict]:
    """Return the rows of a .dbf or of a geodatabase's table, as GDAL reads them."""
    meta, _, _, columns = pyogrio.raw.read(path, layer=layer, read_geometry=False)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [dict(zip(meta["fields"], row, strict=True)) for row in rows]


def read_geodatabase(path: Path, layer: str, scratch: Path) -> list[Shape]:
    """pyogrio cannot open a layer of triangles, so ogr2ogr writes it as text."""
    command = [need_program("ogr2ogr"), "-f", "CSV", "-lco", "GEOMETRY=AS_WKT"]
    subprocess.run([*command, scratch / f"{layer}.csv", path, layer], check=True)
    csv.field_size_limit(1 << 30)
    with (scratch / f"{layer}.csv").open(encoding="utf-8") as file:
        rows = [(re.findall(r"-?\d[\d.e+-]*", row.pop("WKT")), row) for row in csv.DictReader(file)]
    return [
        Shape(fields, np.array(numbers, dtype=float).reshape(-1, 4, 3)[:, 2::-1])
        for numbers, fields in rows
    ]


def read_tiles(folder: Path) -> list[Shape]:
    """Return the features in Earth-centred metres, having checked that their boxes hold them."""
    root = json.loads((folder / "tileset.json").read_text())["root"]
    frame = np.reshape(root.get("transform", np.eye(4)), (4, 4))
    return [
        replace(shape, triangles=shape.triangles @ frame[:3, :3] + frame[3, :3])
        for shape in _tile(folder, root)
    ]


def geodetic(points):
    """Return longitude, latitude and ellipsoidal height for Earth-centred points."""
    transformer = pyproj.Transformer.from_crs(4978, 4979, always_xy=True)
    return np.column_stack(transformer.transform(*points.T))


def _tile(folder, tile):
    shapes = Gltf(folder / tile["content"]["uri"]).features()
    for child in tile.get("children", []):
        assert child["geometricError"] <= tile["geometricError"]
        shapes += _tile(folder, child)
    centre, *axes = np.reshape(tile["boundingVolume"]["box"], (4, 3))
    points = (np.concatenate([shape.points for shape in shapes]) - centre) @ np.linalg.inv(axes)
    slack = (1 - np.array([points.max(axis=0), -points.min(axis=0)])) * np.linalg.norm(axes, axis=1)
    assert slack.min() >= 0, "The box does not hold its content."
    assert slack.max() < 0.02, "The box is larger than its content."
    return shapes


class Gltf:
    def __init__(self, path: Path):
        glb = path.read_bytes()
        magic, _, length, text_length = struct.unpack_from("<4sIII", glb)
        assert (magic, length) == (b"glTF", len(glb))
        self.document, self._binary = (
            json.loads(glb[20 : 20 + text_length]),
            glb[28 + text_length :],
        )

    def features(self) -> list[Shape]:
        """Return the rows of the property table, each with its triangles."""
        (table,) = self.document["extensions"]["EXT_structural_metadata"]["propertyTables"]
        found = [[] for _ in range(table["count"])]
        for node in self.document["nodes"]:
            for owners, triangles, colours in self._drawn(node):
                for row in np.unique(owners):
                    own = owners == row
                    found[int(row)].append((triangles[own], colours[own], "extensions" in node))
        columns = {name: self._column(each) for name, each in table["properties"].items()}
        return [
            _shape({name: column[row] for name, column in columns.items()}, pieces)
            for row, pieces in enumerate(found)
        ]

    def nodes(self) -> list[Shape]:
        return [
            _shape(node["extras"], [(t, c, False) for _, t, c in self._drawn(node)])
            for node in self.document["nodes"]
        ]

    def _drawn(self, node):
        """Yield the feature id, the corners with z up, and the colour of each triangle."""
        instancing = node.get("extensions", {}).get("EXT_mesh_gpu_instancing")
        for primitive in self.document["meshes"][node["mesh"]]["primitives"]:
            values = {name: self._array(n) for name, n in primitive["attributes"].items()}
            faces = self._array(primitive["indices"]).astype(int).reshape(-1, 3)
            material = self.document["materials"][primitive["material"]]
            shades = values.get("COLOR_0", np.ones((faces.max() + 1, 4)))[faces[:, 0]]
            colours = shades * material["pbrMetallicRoughness"]["baseColorFactor"]
            assert np.linalg.norm(values["NORMAL"], axis=1) == pytest.approx(1, abs=0.02)
            owners = values.get("_FEATURE_ID_0", np.zeros((faces.max() + 1, 1)))[faces[:, 0], 0]
            copies = [(owners, values["POSITION"])]
            if instancing:
                names = ("_FEATURE_ID_0", "TRANSLATION", "ROTATION", "SCALE")
                columns = (self._array(instancing["attributes"][name]) for name in names)
                copies = [
                    (
                        owners + row,
                        Rotation.from_quat(turn).apply(values["POSITION"] * scale) + move,
                    )
                    for row, move, turn, scale in zip(*columns, strict=True)
                ]
            for rows, points in copies:
                x, y, z = (points * node.get("scale", 1) + node["translation"]).T
                yield rows, np.column_stack([x, -z, y])[faces], colours

    def _view(self, index):
        entry = self.document["bufferViews"][index]
        packed = entry.get("extensions", {}).get("EXT_meshopt_compression")
        start = (packed or entry)["byteOffset"]
        data = self._binary[start : start + (packed or entry)["byteLength"]]
        if packed is None:
            return data
        shape = packed["count"], packed["byteStride"], packed["mode"], packed.get("filter")
        return meshopt.decode_gltf_buffer(data, *shape).tobytes()

    def _array(self, index):
        entry = self.document["accessors"][index]
        values = np.frombuffer(self._view(entry["bufferView"]), _TYPES[entry["componentType"]])
        rows = values.reshape(entry["count"], -1)[:, : _WIDTHS[entry["type"]]].astype(float)
        if "min" in entry:
            assert [entry["min"], entry["max"]] == [rows.min(0).tolist(), rows.max(0).tolist()]
        return rows / np.iinfo(values.dtype).max if entry.get("normalized") else rows

    def _column(self, column):
        values = self._view(column["values"])
        if "stringOffsets" not in column:
            return np.frombuffer(values, "<f8").tolist()
        offsets = np.frombuffer(self._view(column["stringOffsets"]), "<u4")
        return [values[start:end].decode() for start, end in pairwise(offsets)]


def _shape(fields, pieces):
    triangles, colours, instanced = zip(*pieces, strict=True)
    distinct = np.unique(np.concatenate(colours).round(2), axis=0)
    return Shape(fields, np.concatenate(triangles), frozenset(map(tuple, distinct)), any(instanced))
