"""Reads outputs back by their specifications, with none of the code that wrote them."""

import json
import struct
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyproj
import shapefile

_TYPES = {5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}


@dataclass
class Shape:
    """`triangles` is n by 3 by 3, counter-clockwise from outside."""

    fields: dict
    triangles: np.ndarray

    @property
    def points(self):
        return self.triangles.reshape(-1, 3)

    @property
    def volume(self):
        return float(np.linalg.det(self.triangles - self.points[0]).sum() / 6)

    @property
    def is_closed(self):
        edges = [(tuple(t[i]), tuple(t[i - 1])) for t in self.triangles for i in range(3)]
        return sorted(edges) == sorted((end, start) for start, end in edges)


def read_multipatch(path: Path) -> list[Shape]:
    with shapefile.Reader(path) as reader:
        assert reader.shapeType == shapefile.MULTIPATCH
        return [
            Shape(
                each.record.as_dict(),
                np.column_stack([each.shape.points, each.shape.z]).reshape(-1, 3, 3)[:, ::-1],
            )
            for each in reader.iterShapeRecords()
        ]


def read_tiles(folder: Path) -> list[Shape]:
    """Return the features in Earth-centred metres, having checked that their boxes hold them."""
    root = json.loads((folder / "tileset.json").read_text())["root"]
    frame = np.reshape(root.get("transform", np.eye(4)), (4, 4))
    return [
        Shape(shape.fields, shape.triangles @ frame[:3, :3] + frame[3, :3])
        for shape in _tile(folder, root)
    ]


def geodetic(points):
    """Return longitude, latitude and ellipsoidal height for Earth-centred points."""
    transformer = pyproj.Transformer.from_crs(4978, 4979, always_xy=True)
    return np.column_stack(transformer.transform(*points.T))


def _tile(folder, tile):
    shapes = _content((folder / tile["content"]["uri"]).read_bytes())
    shapes += [shape for child in tile.get("children", []) for shape in _tile(folder, child)]
    centre, *axes = np.reshape(tile["boundingVolume"]["box"], (4, 3))
    for shape in shapes:
        assert (np.abs((shape.points - centre) @ np.linalg.inv(axes)) <= 1).all()
    return shapes


def _content(glb):
    magic, _, length, text_length = struct.unpack_from("<4sIII", glb)
    assert (magic, length) == (b"glTF", len(glb))
    document, binary = json.loads(glb[20 : 20 + text_length]), glb[28 + text_length :]

    def view(index):
        entry = document["bufferViews"][index]
        return binary[entry["byteOffset"] :][: entry["byteLength"]]

    def array(index):
        entry = document["accessors"][index]
        values = np.frombuffer(view(entry["bufferView"]), _TYPES[entry["componentType"]])
        return values.reshape(entry["count"], _WIDTHS[entry["type"]])

    def cell(column, row):
        if "stringOffsets" not in column:
            return float(np.frombuffer(view(column["values"]), "<f8")[row])
        start, end = np.frombuffer(view(column["stringOffsets"]), "<u4")[row : row + 2]
        return view(column["values"])[start:end].decode()

    (node,), (mesh,) = document["nodes"], document["meshes"]
    triangles, owners = [], []
    for primitive in mesh["primitives"]:
        faces = array(primitive["indices"]).reshape(-1, 3)
        x, y, z = (array(primitive["attributes"]["POSITION"]) + np.array(node["translation"])).T
        triangles.append(np.column_stack([x, -z, y])[faces])
        owners.append(array(primitive["attributes"]["_FEATURE_ID_0"])[faces[:, 0], 0])
    (table,) = document["extensions"]["EXT_structural_metadata"]["propertyTables"]
    triangles, owners = np.concatenate(triangles), np.concatenate(owners)
    return [
        Shape(
            {name: cell(c, row) for name, c in table["properties"].items()},
            triangles[owners == row],
        )
        for row in range(table["count"])
    ]
