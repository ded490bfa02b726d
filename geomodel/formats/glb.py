"""A whole scene as one plain glTF file, with a named node for each element."""

from pathlib import Path

from geomodel.core.crs import WGS84
from geomodel.core.mesh import Mesh
from geomodel.core.report import Report
from geomodel.core.scene import Element, Scene
from geomodel.formats import primitives
from geomodel.formats.frame import Frame
from geomodel.formats.gltf import Glb, Json
from geomodel.formats.options import Options


def write_glb(scene: Scene, path: Path, options: Options, report: Report) -> None:
    """A placed scene is centred, with x to the east. The file's extras say where that is."""
    frame, glb = Frame.of(scene, along_model=False), Glb(compress=False)
    nodes: list[Json] = []
    meshes: list[Json] = []
    for element in scene.elements:
        parts = [frame.bendable(part.mesh) for part in element.parts]
        whole = Mesh.joined(parts)
        whole = Mesh(frame.points(whole.vertices), whole.faces)
        batch = primitives.Batch.of(whole, [len(part.vertices) for part in parts])
        drawn = primitives.plain(glb, batch, [part.colour for part in element.parts], None)
        nodes.append(
            {
                "name": element.name or element.ifc_class,
                "mesh": len(meshes),
                "translation": drawn.offset.tolist(),
                "extras": _values(element, options.properties),
            }
        )
        meshes.append({"primitives": drawn.primitives})
    scenes = [{"name": scene.name, "nodes": list(range(len(nodes)))}]
    document = {"scene": 0, "scenes": scenes, "nodes": nodes, "meshes": meshes}
    path.write_bytes(glb.pack(document, _origin(scene)))


def _values(element: Element, with_properties: bool) -> Json:
    values: Json = {"globalId": element.id, "ifcClass": element.ifc_class, "name": element.name}
    for each in element.properties if with_properties else ():
        values[each.label] = each.value
    return values | dict(element.attributes)


def _origin(scene: Scene) -> Json | None:
    if scene.placement.crs is None:
        return None
    position = scene.placement.to_map(scene.middle[None], WGS84)[0]
    return {"origin": dict(zip(("longitude", "latitude", "level"), position.tolist(), strict=True))}
