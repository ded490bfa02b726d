"""What IfcOpenShell's OpenCASCADE kernel makes of a file, to hold our own meshing against."""

from dataclasses import dataclass

import ifcopenshell.geom
import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from geomodel.core.report import Report
from geomodel.ifc.opening import open_ifc
from tests.readback import Shape


@dataclass
class Reference:
    """`volumes` are the least and the most that its shells can enclose, or None if it is open.

    They differ where there are several in one item: the kernel leaves some of those inside out.
    """

    bounds: np.ndarray
    area: float
    volumes: tuple[float, float] | None


def references(path) -> dict[str, Reference]:
    model = open_ifc(path, Report()).model
    settings = ifcopenshell.geom.settings()
    settings.set("reorient-shells", True)
    settings.set("no-normals", True)
    elements = [e for e in model.by_type("IfcElement") if not e.is_a("IfcOpeningElement")]
    found = {}
    for shape in ifcopenshell.geom.iterate(settings, model, 2, include=elements):
        matrix = np.reshape(shape.transformation.matrix, (4, 4))
        points = np.frombuffer(shape.geometry.verts_buffer).reshape(-1, 3)
        faces = np.frombuffer(shape.geometry.faces_buffer, np.int32).reshape(-1, 3)
        if len(faces):
            found[shape.guid] = _measured(points @ matrix[:3, :3] + matrix[3, :3], faces)
    return found


def differences(scene, expected: dict[str, Reference], volume=0.02, bounds_m=0.005) -> list[str]:
    """Return a line for each element whose volume or bounds are not those of its reference."""
    assert {element.id for element in scene.elements} == expected.keys()
    found = []
    for element, bounds in zip(scene.elements, scene.element_bounds, strict=True):
        reference = expected[element.id]
        if np.abs(bounds - reference.bounds).max() > bounds_m:
            found.append(f"{element.id}: bounds")
        elif reference.volumes:
            least, most = reference.volumes
            if element.volume is None:
                found.append(f"{element.id}: open")
            elif not least * (1 - volume) - 1e-9 <= element.volume <= most * (1 + volume) + 1e-9:
                found.append(f"{element.id}: volume {element.volume:g}, not {reference.volumes}")
    return found


def _measured(points, faces):
    whole = Shape({}, points[faces])
    bounds = np.array([whole.points.min(axis=0), whole.points.max(axis=0)])
    links = faces[:, :2].ravel(), faces[:, 1:].ravel()
    graph = coo_array((np.ones(len(links[0])), links), shape=(len(points),) * 2)
    labels = connected_components(graph, directed=False)[1][faces[:, 0]]
    shells = [Shape({}, whole.triangles[labels == label]) for label in np.unique(labels)]
    if not all(shell.is_closed for shell in shells):
        return Reference(bounds, whole.area, None)
    most = sum(abs(shell.volume) for shell in shells)
    return Reference(bounds, whole.area, (abs(whole.volume), most))
