"""Coloured meshes as glTF primitives: small and compressed, or plain for any reader."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import meshopt
import numpy as np
from numpy.typing import NDArray

from geomodel.core.arrays import Floats, Ints
from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.formats.gltf import Y_UP, Glb, Json, limits, linear
from geomodel.formats.shading import split_at_creases

# Positions are whole multiples of a power of two. The finest is a quarter of a millimetre.
_FINEST_POWER, _COARSEST_SHORT_POWER = -12, -10
_OPAQUE, _CLEAR = Colour(1, 1, 1), Colour(1, 1, 1, 0.99999)


@dataclass(frozen=True, slots=True, eq=False)
class Batch:
    """Meshes joined for drawing, in glTF's axes, with the piece that each vertex came from."""

    positions: Floats
    normals: Floats
    faces: Ints
    pieces: Ints

    @classmethod
    def of(cls, mesh: Mesh, sizes: Sequence[int]) -> "Batch":
        """`sizes` is the number of vertices of each piece that was joined into the mesh."""
        sources, faces, normals = split_at_creases(mesh)
        pieces = np.repeat(np.arange(len(sizes)), sizes)[sources]
        return cls(mesh.vertices[sources] @ Y_UP, normals @ Y_UP, faces, pieces)

    def split(self, labels: Ints) -> Iterator[tuple[int, "Batch"]]:
        """Yield each label that the pieces have, with their faces in an order that packs well."""
        of_face = labels[self.pieces[self.faces[:, 0]]]
        order = np.argsort(of_face, kind="stable")
        starts = np.flatnonzero(np.diff(of_face[order], prepend=-1))
        for label, faces in zip(of_face[order[starts]], np.split(order, starts[1:]), strict=True):
            used, local = np.unique(self.faces[faces].ravel(), return_inverse=True)
            indices, places, _ = meshopt.reorder_mesh(local.astype(np.uint32), True, True)
            kept = np.empty_like(used)
            kept[places] = used
            ordered = indices.reshape(-1, 3).astype(np.int64)
            yield (
                int(label),
                Batch(self.positions[kept], self.normals[kept], ordered, self.pieces[kept]),
            )


@dataclass(frozen=True, slots=True, eq=False)
class Drawn:
    """Primitives whose positions, times `scale` and plus `offset`, are those of their batch."""

    primitives: list[Json]
    offset: Floats
    scale: float


def compact(glb: Glb, batch: Batch, colours: Sequence[Colour], features: Ints | None) -> Drawn:
    """Draw a batch in one call, and one more for what is not opaque. `features` is per piece."""
    low, high = batch.positions.min(axis=0), batch.positions.max(axis=0)
    reach = float((high - low).max()) / 2 + 0.01
    power = max(math.ceil(math.log2(reach / 0x7FFF)), _FINEST_POWER)
    is_short = power <= _COARSEST_SHORT_POWER
    if not is_short:
        power = max(math.ceil(math.log2(reach / 0x7FFFFF)), _COARSEST_SHORT_POWER)
    step = 2.0**power
    offset = np.round((low + high) / 2 / step) * step
    palette = np.array(colours, dtype=np.float64)
    shades = np.round(linear(palette) * 0xFFFF).astype(np.uint16)
    primitives = []
    for is_clear, part in batch.split((palette[:, 3] < 1).astype(np.int64)):
        cells = np.round((part.positions - offset) / step).astype(np.int32)
        normals = meshopt.encode_filter_oct(np.pad(part.normals, ((0, 0), (0, 1))), 4, 8)
        attributes = {
            "POSITION": glb.attribute(cells.astype(np.int16), **limits(cells))
            if is_short
            else glb.filtered(
                cells & 0xFFFFFF | power << 24, "EXPONENTIAL", "float32", **limits(cells * step)
            ),
            "NORMAL": glb.filtered(normals, "OCTAHEDRAL", "int8", normalized=True),
        }
        own = {colours[piece] for piece in np.unique(part.pieces)}
        if len(own) > 1:
            attributes["COLOR_0"] = glb.attribute(shades[part.pieces], normalized=True)
        colour = own.pop() if len(own) == 1 else _CLEAR if is_clear else _OPAQUE
        ids = None if features is None else features[part.pieces].astype(np.uint16)
        primitives.append(_primitive(glb, attributes, part.faces, colour, ids))
    return Drawn(primitives, offset, step if is_short else 1.0)


def plain(glb: Glb, batch: Batch, colours: Sequence[Colour], features: Ints | None) -> Drawn:
    """Draw a batch in floats, with a material for each colour: some readers know no other kind."""
    offset = (batch.positions.min(axis=0) + batch.positions.max(axis=0)) / 2
    palette = list(dict.fromkeys(colours))
    labels = {colour: label for label, colour in enumerate(palette)}
    primitives = []
    for label, part in batch.split(np.array([labels[colour] for colour in colours])):
        positions = (part.positions - offset).astype(np.float32)
        attributes = {
            "POSITION": glb.attribute(positions, **limits(positions)),
            "NORMAL": glb.attribute(part.normals.astype(np.float32)),
        }
        ids = None if features is None else features[part.pieces].astype(np.float32)
        primitives.append(_primitive(glb, attributes, part.faces, palette[label], ids))
    return Drawn(primitives, offset, 1.0)


def feature_ids(ids: NDArray[Any]) -> Json:
    """Return what says that an attribute `_FEATURE_ID_0` gives rows of the property table."""
    return {
        "featureIds": [{"featureCount": len(np.unique(ids)), "attribute": 0, "propertyTable": 0}]
    }


def _primitive(
    glb: Glb, attributes: Json, faces: Ints, colour: Colour, ids: NDArray[Any] | None
) -> Json:
    primitive = {
        "attributes": attributes,
        "indices": glb.indices(faces),
        "material": glb.material(colour),
    }
    if ids is None:
        return primitive
    attributes["_FEATURE_ID_0"] = glb.attribute(ids)
    return primitive | {"extensions": {"EXT_mesh_features": feature_ids(ids)}}
