"""A tile's content: elements as glTF, with feature ids and a table of their values."""

from collections.abc import Sequence

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Scene
from geomodel.formats import primitives
from geomodel.formats.frame import Frame
from geomodel.formats.gltf import MESHOPT, Y_UP, Glb, Json
from geomodel.formats.instancing import Instances, Use, find_instances, quaternions
from geomodel.formats.primitives import Batch
from geomodel.formats.tile_metadata import Metadata

_INSTANCING = "EXT_mesh_gpu_instancing"


def tile_content(
    scene: Scene, numbers: Sequence[int], frame: Frame, metadata: Metadata, *, plain: bool
) -> tuple[bytes, Floats]:
    """Return a glb of some elements, and their bounds in the frame."""
    glb, elements = Glb(compress=not plain), [scene.elements[number] for number in numbers]
    repeated: list[Instances] = []
    if plain:
        single = [(row, part) for row, element in enumerate(elements) for part in element.parts]
    else:
        repeated, single = find_instances(elements, frame)
    drawn = [_merged(glb, single, frame, plain)] if single else []
    drawn += [_instanced(glb, instances) for instances in repeated]
    nodes, meshes, boxes = zip(*drawn, strict=True)

    required = [] if plain else ["KHR_mesh_quantization", MESHOPT]
    required += [_INSTANCING] if repeated else []
    optional = ["EXT_mesh_features"] * bool(single) + ["EXT_instance_features"] * bool(repeated)
    document = {
        "extensionsUsed": [*required, *optional, "EXT_structural_metadata"],
        **({"extensionsRequired": required} if required else {}),
        "extensions": {"EXT_structural_metadata": metadata.table(glb, numbers)},
        "scene": 0,
        "scenes": [{"nodes": list(range(len(nodes)))}],
        "nodes": [node | {"mesh": number} for number, node in enumerate(nodes)],
        "meshes": [{"primitives": each} for each in meshes],
    }
    corners = np.concatenate(boxes)
    return glb.pack(document), np.array([corners.min(axis=0), corners.max(axis=0)])


def _merged(
    glb: Glb, uses: list[Use], frame: Frame, plain: bool
) -> tuple[Json, list[Json], Floats]:
    meshes = [frame.bendable(part.mesh) for _, part in uses]
    whole = Mesh.joined(meshes)
    whole = Mesh(frame.points(whole.vertices), whole.faces)
    batch = Batch.of(whole, [len(mesh.vertices) for mesh in meshes])
    draw = primitives.plain if plain else primitives.compact
    drawn = draw(glb, batch, [part.colour for _, part in uses], np.array([row for row, _ in uses]))
    node = {"translation": drawn.offset.tolist()}
    return (
        node | ({} if drawn.scale == 1 else {"scale": [drawn.scale] * 3}),
        drawn.primitives,
        whole.bounds,
    )


def _instanced(glb: Glb, instances: Instances) -> tuple[Json, list[Json], Floats]:
    batch = Batch.of(Mesh.joined(instances.meshes), [len(m.vertices) for m in instances.meshes])
    drawn = primitives.compact(glb, batch, instances.colours, None)
    turns = Y_UP.T @ instances.turns @ Y_UP
    stretches = instances.stretches @ np.abs(Y_UP)
    # A node's own transform comes after an instance's, so the instance undoes the quantising.
    origins = instances.origins @ Y_UP + (turns @ (stretches * drawn.offset)[:, :, None])[:, :, 0]
    middle = origins.mean(axis=0).round()
    columns = {
        "TRANSLATION": _shortened(origins - middle, 13),
        "ROTATION": _shortened(quaternions(turns), 22),
        "SCALE": _shortened(stretches, 20) * drawn.scale,
        "_FEATURE_ID_0": instances.features,
    }
    attributes = {
        name: glb.attribute(rows.astype(np.float32), per_instance=True)
        for name, rows in columns.items()
    }
    extensions = {
        _INSTANCING: {"attributes": attributes},
        "EXT_instance_features": primitives.feature_ids(instances.features),
    }
    node = {"translation": middle.tolist(), "extensions": extensions}
    return node, drawn.primitives, instances.bounds


def _shortened(values: Floats, bits: int) -> Floats:
    """Keep so many bits after the point. The rest is noise, which does not compress."""
    return np.round(values * 2.0**bits) / 2.0**bits + 0.0
