"""A tile's content: elements as glTF, with feature ids and a table of their names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Element
from geomodel.formats.glb import INDICES, Glb, Json
from geomodel.formats.shading import split_at_creases

_Y_UP = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])
_NO_NUMBER = -1e300


@dataclass(frozen=True, slots=True, eq=False)
class Feature:
    """An element, with a mesh for each of its parts in the tileset's frame."""

    element: Element
    meshes: list[Mesh]
    bounds: Floats
    triangles: int


def tile_content(features: Sequence[Feature], attributes: Mapping[str, type]) -> bytes:
    """Return a glb with one draw call for what is opaque and one for what is not."""
    glb = Glb()
    centre = np.concatenate([feature.bounds for feature in features]).mean(axis=0)
    primitives: list[Json] = []
    materials: list[Json] = []
    for opaque in (True, False):
        pieces = [
            (number, mesh, part.colour)
            for number, feature in enumerate(features)
            for part, mesh in zip(feature.element.parts, feature.meshes, strict=True)
            if (part.colour.alpha == 1) == opaque
        ]
        if pieces:
            primitives.append(_primitive(glb, pieces, centre) | {"material": len(materials)})
            materials.append(_material(opaque))
    metadata = _metadata(glb, [feature.element for feature in features], attributes)
    return glb.pack(
        {
            "extensionsUsed": ["EXT_mesh_features", "EXT_structural_metadata"],
            "extensions": {"EXT_structural_metadata": metadata},
            "scene": 0,
            "scenes": [{"nodes": [0]}],
            "nodes": [{"mesh": 0, "translation": (centre @ _Y_UP).tolist()}],
            "meshes": [{"primitives": primitives}],
            "materials": materials,
        }
    )


def _primitive(glb: Glb, pieces: list[tuple[int, Mesh, Colour]], centre: Floats) -> Json:
    numbers, meshes, colours = zip(*pieces, strict=True)
    mesh = Mesh.joined(meshes)
    sources, faces, normals = split_at_creases(mesh)
    piece = np.repeat(np.arange(len(meshes)), [len(m.vertices) for m in meshes])[sources]
    positions = ((mesh.vertices[sources] - centre) @ _Y_UP).astype(np.float32)
    limits = {"min": positions.min(axis=0).tolist(), "max": positions.max(axis=0).tolist()}
    feature_ids = {"featureCount": len(set(numbers)), "attribute": 0, "propertyTable": 0}
    index_type = np.uint16 if len(positions) < 0xFFFF else np.uint32
    return {
        "attributes": {
            "POSITION": glb.accessor(positions, **limits),
            "NORMAL": glb.accessor((normals @ _Y_UP).astype(np.float32)),
            "COLOR_0": glb.accessor(_linear(np.array(colours))[piece], normalized=True),
            "_FEATURE_ID_0": glb.accessor(np.array(numbers, dtype=np.float32)[piece]),
        },
        "indices": glb.accessor(faces.ravel().astype(index_type), INDICES),
        "extensions": {"EXT_mesh_features": {"featureIds": [feature_ids]}},
    }


def _linear(colours: Floats) -> np.ndarray[tuple[int, ...], np.dtype[np.uint16]]:
    """glTF's vertex colours are linear, not sRGB."""
    rgb = colours[:, :3]
    rgb = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return np.asarray(np.round(np.column_stack([rgb, colours[:, 3]]) * 0xFFFF), dtype=np.uint16)


def _material(opaque: bool) -> Json:
    return {
        "pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 0.9},
        "alphaMode": "OPAQUE" if opaque else "BLEND",
        # Surfaces such as terrain have no inside, and are seen from below too.
        "doubleSided": True,
    }


def _metadata(glb: Glb, elements: list[Element], attributes: Mapping[str, type]) -> Json:
    texts = {
        "globalId": [element.id for element in elements],
        "ifcClass": [element.ifc_class for element in elements],
        "name": [element.name for element in elements],
    }
    classes: Json = {}
    columns: Json = {}
    for name, kind in attributes.items():
        if kind is str:
            texts[name] = [str(element.attributes.get(name, "")) for element in elements]
        else:
            values = [element.attributes.get(name, _NO_NUMBER) for element in elements]
            classes[name] = {"type": "SCALAR", "componentType": "FLOAT64", "noData": _NO_NUMBER}
            columns[name] = {"values": glb.view(np.array(values, dtype="<f8").tobytes())}
    for name, column in texts.items():
        encoded = [text.encode(errors="replace") for text in column]
        offsets = np.cumsum([0, *map(len, encoded)]).astype("<u4")
        classes[name] = {"type": "STRING"}
        columns[name] = {
            "values": glb.view(b"".join(encoded)),
            "stringOffsets": glb.view(offsets.tobytes()),
        }
    return {
        "schema": {"id": "lithospan", "classes": {"element": {"properties": classes}}},
        "propertyTables": [{"class": "element", "count": len(elements), "properties": columns}],
    }
