"""The binary glTF container."""

import json
import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

Json = dict[str, Any]

VERTICES, INDICES = 34962, 34963
_COMPONENTS = {"uint16": 5123, "uint32": 5125, "float32": 5126}
_SHAPES = {1: "SCALAR", 3: "VEC3", 4: "VEC4"}


class Glb:
    """Collects arrays in one buffer, and packs them with the JSON that refers to them."""

    def __init__(self) -> None:
        self._buffer = bytearray()
        self._views: list[Json] = []
        self._accessors: list[Json] = []

    def view(self, data: bytes, target: int | None = None) -> int:
        # A buffer view may not be empty, and metadata needs eight-byte alignment.
        data = data or b"\0"
        view = {"buffer": 0, "byteOffset": len(self._buffer), "byteLength": len(data)}
        self._views.append(view if target is None else view | {"target": target})
        self._buffer += data + bytes(-len(data) % 8)
        return len(self._views) - 1

    def accessor(self, array: NDArray[Any], target: int = VERTICES, **more: object) -> int:
        self._accessors.append(
            {
                "bufferView": self.view(np.ascontiguousarray(array).tobytes(), target),
                "componentType": _COMPONENTS[array.dtype.name],
                "count": len(array),
                "type": _SHAPES[1 if array.ndim == 1 else array.shape[1]],
                **more,
            }
        )
        return len(self._accessors) - 1

    def pack(self, document: Json) -> bytes:
        whole = {
            "asset": {"version": "2.0", "generator": "Lithospan"},
            **document,
            "accessors": self._accessors,
            "bufferViews": self._views,
            "buffers": [{"byteLength": len(self._buffer)}],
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
