"""The binary glTF container, and its conventions."""

import json
import struct
from typing import Any, Literal

import meshopt
import numpy as np
from numpy.typing import NDArray

from geomodel.core.arrays import Floats, Ints
from geomodel.core.colour import Colour

Json = dict[str, Any]
Filter = Literal["NONE", "OCTAHEDRAL", "EXPONENTIAL"]

Y_UP = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])
"""Rows with z up, times this, are in glTF's axes."""

MESHOPT = "EXT_meshopt_compression"
_VERTICES, _INDICES = 34962, 34963
_COMPONENTS = {"int8": 5120, "int16": 5122, "uint16": 5123, "uint32": 5125, "float32": 5126}
_SHAPES = {1: "SCALAR", 3: "VEC3", 4: "VEC4"}


class Glb:
    """Collects arrays in one buffer, and packs them with the JSON that refers to them."""

    def __init__(self, *, compress: bool) -> None:
        self._compress = compress
        self._buffer = bytearray()
        self._unpacked_bytes = 0
        self._views: list[Json] = []
        self._accessors: list[Json] = []
        self._materials: dict[Colour, int] = {}

    def view(self, data: bytes) -> int:
        self._views.append(self._stored(data))
        return len(self._views) - 1

    def attribute(self, rows: NDArray[Any], *, per_instance: bool = False, **more: object) -> int:
        """Add an accessor with a row for each vertex or instance."""
        rows = rows.reshape(len(rows), -1)
        # Each row must start on a multiple of four bytes.
        padded = np.zeros(
            (len(rows), rows.shape[1] + -rows[0].nbytes % 4 // rows.itemsize), rows.dtype
        )
        padded[:, : rows.shape[1]] = rows
        view = self._rows(padded, "NONE")
        if not per_instance:
            view |= {"target": _VERTICES, "byteStride": padded[0].nbytes}
        return self._accessor(view, rows.dtype.name, len(rows), rows.shape[1], more)

    def filtered(self, rows: NDArray[Any], kind: Filter, component: str, **more: object) -> int:
        """Add a vertex attribute of three components, from rows that a meshopt filter decodes."""
        view = self._rows(rows, kind) | {"target": _VERTICES, "byteStride": rows[0].nbytes}
        return self._accessor(view, component, len(rows), 3, more)

    def indices(self, faces: Ints) -> int:
        array = faces.ravel().astype(np.uint16 if faces.max() < 0xFFFF else np.uint32)
        if self._compress:
            view = self._packed(meshopt.encode_gltf_buffer(array, "TRIANGLES"), array, "TRIANGLES")
        else:
            view = self._stored(array.tobytes())
        return self._accessor(view | {"target": _INDICES}, array.dtype.name, len(array), 1, {})

    def material(self, colour: Colour) -> int:
        return self._materials.setdefault(colour, len(self._materials))

    def pack(self, document: Json, extras: Json | None = None) -> bytes:
        buffers: list[Json] = [{"byteLength": len(self._buffer)}]
        if self._unpacked_bytes:
            fallback = {MESHOPT: {"fallback": True}}
            buffers.append({"byteLength": self._unpacked_bytes, "extensions": fallback})
        asset: Json = {"version": "2.0", "generator": "Lithospan"}
        whole = {
            "asset": asset | {"extras": extras} if extras else asset,
            **document,
            "materials": [_material(colour) for colour in self._materials],
            "accessors": self._accessors,
            "bufferViews": self._views,
            "buffers": buffers,
        }
        text = json.dumps(whole, separators=(",", ":"), allow_nan=False).encode()
        text += b" " * (-(len(text) + 28) % 8)
        return b"".join(
            [
                struct.pack("<4sII", b"glTF", 2, 28 + len(text) + len(self._buffer)),
                struct.pack("<I4s", len(text), b"JSON") + text,
                struct.pack("<I4s", len(self._buffer), b"BIN\0") + self._buffer,
            ]
        )

    def _stored(self, data: bytes) -> Json:
        # A buffer view may not be empty, and metadata needs eight-byte alignment.
        data = data or b"\0"
        view = {"buffer": 0, "byteOffset": len(self._buffer), "byteLength": len(data)}
        self._buffer += data + bytes(-len(data) % 8)
        return view

    def _rows(self, rows: NDArray[Any], kind: Filter) -> Json:
        if not self._compress:
            return self._stored(rows.tobytes())
        view = self._packed(meshopt.encode_gltf_buffer(rows, "ATTRIBUTES"), rows, "ATTRIBUTES")
        if kind != "NONE":
            view["extensions"][MESHOPT]["filter"] = kind
        return view

    def _packed(self, data: bytes, rows: NDArray[Any], mode: str) -> Json:
        source = self._stored(data) | {
            "byteStride": rows[0].nbytes,
            "count": len(rows),
            "mode": mode,
        }
        view = {"buffer": 1, "byteOffset": self._unpacked_bytes, "byteLength": rows.nbytes}
        self._unpacked_bytes += rows.nbytes + -rows.nbytes % 4
        return view | {"extensions": {MESHOPT: source}}

    def _accessor(self, view: Json, component: str, count: int, width: int, more: Json) -> int:
        self._views.append(view)
        self._accessors.append(
            {
                "bufferView": len(self._views) - 1,
                "componentType": _COMPONENTS[component],
                "count": count,
                "type": _SHAPES[width],
                **more,
            }
        )
        return len(self._accessors) - 1


def limits(positions: NDArray[Any]) -> Json:
    """Return what an accessor of positions must state."""
    return {"min": positions.min(axis=0).tolist(), "max": positions.max(axis=0).tolist()}


def linear(colours: Floats) -> Floats:
    """Return rows of sRGB and opacity as glTF has them."""
    rgb = colours[:, :3]
    rgb = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return np.column_stack([rgb, colours[:, 3]])


def _material(colour: Colour) -> Json:
    factor = linear(np.array([colour], dtype=np.float64))[0].round(5).tolist()
    return {
        "pbrMetallicRoughness": {
            "baseColorFactor": factor,
            "metallicFactor": 0,
            "roughnessFactor": 0.9,
        },
        "alphaMode": "OPAQUE" if colour.alpha == 1 else "BLEND",
        # Surfaces such as terrain have no inside, and are seen from below too.
        "doubleSided": True,
    }
