"""The faces of a building that are seen from outside, as walls, roofs and ground."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from geomodel.core import facilities as classes
from geomodel.core import sight
from geomodel.core.arrays import Mask, lengths
from geomodel.core.facets import Facet, facets_of
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Element

_OF_SHELL = ("wall", "roof", "base slab", "floor", "door", "window")
_AXES, _STEEP, _NEAR_M, _MANY_FACES = 20, 0.17, 0.3, 30_000
# A face counts as seen if its middle is, or a spot near a corner.
_SPOTS = np.vstack([np.full(3, 1 / 3), 0.02 + 0.94 * np.eye(3)])


@dataclass(frozen=True, slots=True, eq=False)
class Surface:
    """`kind` is such as "Wall", "Roof", "Ground" or "Door". `facets` are of `mesh`."""

    kind: str
    element: Element
    mesh: Mesh
    facets: list[Facet]
    fillings: list["Surface"] = field(default_factory=list)


def role_of(element: Element) -> str:
    """Return what simplifying has found, or else what the class suggests."""
    if role := element.attributes.get("role"):
        return str(role)
    if element.ifc_class in classes.SLABS:
        is_roof = classes.stated(element.properties, "PredefinedType") == "ROOF"
        return "roof" if is_roof or element.ifc_class == "IfcRoof" else "floor"
    by_class = {"wall": classes.WALLS, "door": classes.DOORS, "window": classes.WINDOWS}
    return next((role for role, own in by_class.items() if element.ifc_class in own), "other")


def outer_surfaces(elements: Sequence[Element]) -> list[Surface]:
    """A face that is partly seen is taken whole. Doors and windows lie in the nearest surface."""
    shell = [each for each in elements if role_of(each) in _OF_SHELL]
    if not any(role_of(each) == "wall" for each in shell):
        return []
    meshes = [each.mesh for each in shell]
    is_seen = np.split(_seen(meshes), np.cumsum([len(mesh.faces) for mesh in meshes])[:-1])
    lowest = min(mesh.bounds[0, 2] for mesh in meshes)
    found = [
        surface
        for each, mesh, own in zip(shell, meshes, is_seen, strict=True)
        if own.any()
        for surface in _surfaces(each, mesh, own, lowest)
    ]
    fillings = [each for each in found if each.kind in ("Door", "Window")]
    hosts = [each for each in found if each.kind in ("Wall", "Roof")]
    if hosts:
        numbers = nearest([each.element for each in fillings], [each.element for each in hosts])
        for filling, number in zip(fillings, numbers, strict=True):
            hosts[number].fillings.append(filling)
    return [each for each in found if each.kind not in ("Door", "Window")]


def nearest(fillings: Sequence[Element], hosts: Sequence[Element]) -> Iterator[int]:
    """Yield the number of each one's host: that which it names, or which holds most of its box."""
    boxes, numbers = np.array([each.mesh.bounds for each in hosts]), dict[str | float, int]()
    for number, each in enumerate(hosts):
        numbers.setdefault(each.id, number)
    for each in fillings:
        low, high = each.mesh.bounds
        shared = np.minimum(boxes[:, 1], high) - np.maximum(boxes[:, 0], low) + _NEAR_M
        fits = shared.clip(0).prod(axis=1) + shared.clip(max=0).sum(axis=1)
        yield numbers.get(each.attributes.get("host", ""), int(fits.argmax()))


def _seen(meshes: Sequence[Mesh]) -> Mask:
    whole = Mesh.joined(meshes)
    normals, spots = whole.face_normals, _SPOTS[: 1 if len(whole.faces) > _MANY_FACES else None]
    lifts = sight.LIFT_M * normals / lengths(normals).clip(1e-30)[:, None]
    points = (spots @ whole.vertices[whole.faces] + lifts[:, None]).reshape(-1, 3)
    is_open = np.isinf(sight.reaches(meshes, points, sight.axes(_AXES)))
    return np.asarray(is_open.reshape(len(whole.faces), -1).any(axis=1))


def _surfaces(element: Element, mesh: Mesh, is_seen: Mask, lowest: float) -> Iterator[Surface]:
    role, normals = role_of(element), mesh.face_normals
    by_kind: dict[str, list[Facet]] = {"Roof" if role == "roof" else "Wall": []}
    for facet in (each for each in facets_of(mesh) if is_seen[each.faces].any()):
        normal = normals[facet.faces].sum(axis=0)
        is_low = mesh.vertices[facet.rings[0], 2].max() < lowest + _NEAR_M
        kind = _kind(role, normal[2] / max(float(lengths(normal)), 1e-30), is_low=is_low)
        by_kind.setdefault(kind, []).append(facet)
    return (Surface(kind, element, mesh, own) for kind, own in by_kind.items() if own)


def _kind(role: str, rise: float, *, is_low: bool) -> str:
    if role in ("door", "window"):
        return role.title()
    if rise > _STEEP:
        return "Roof" if role == "roof" or rise < 0.99 else "OuterFloor"
    if rise < -_STEEP:
        return "Ground" if role == "base slab" or (is_low and rise < -0.99) else "OuterCeiling"
    return "Wall"
