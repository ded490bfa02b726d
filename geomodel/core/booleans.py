"""Differences, unions and intersections of closed meshes, by manifold3d."""

from collections.abc import Sequence

import numpy as np
import shapely
from manifold3d import CrossSection, Manifold, Mesh64, OpType

from geomodel.core.arrays import Floats, Mask, lengths
from geomodel.core.mesh import Mesh

FLUSH = 2e-5
"""Faces this close, in metres, were meant to lie in one plane."""

_PARALLEL = 1 - 1e-8
# Merges what a cut leaves of faces in one plane, and moves nothing further than this.
_TIDY = 1e-7


def difference(host: Mesh, cutters: Sequence[Mesh]) -> Mesh:
    """Return the host less the cutters, with no film left where a cutter ends flush with it."""
    origin = host.vertices[0]
    host, *cutters = (Mesh(mesh.vertices - origin, mesh.faces) for mesh in (host, *cutters))
    boxes = np.array([cutter.bounds for cutter in cutters])
    planes = [_planes(cutter) for cutter in cutters]
    of_host = _planes(host)
    solids = [_solid(host)]
    for number, cutter in enumerate(cutters):
        near = np.flatnonzero(overlap(boxes[:number], boxes[number], FLUSH))
        # Where two cutters touch, the host's face after the first cut is the reverse of that one's.
        walls = np.concatenate([of_host, *(planes[each] * [[-1], [1]] for each in near)])
        solids.append(_solid(_pushed_through(cutter, planes[number], walls)))
    return _mesh(Manifold.batch_boolean(solids, OpType.Subtract), origin)


def union(one: Mesh, other: Mesh) -> Mesh:
    return _mesh(_solid(one) + _solid(other))


def intersection(one: Mesh, other: Mesh) -> Mesh:
    return _mesh(_solid(one) ^ _solid(other))


def cut_out(host: Mesh, cutters: Sequence[Mesh]) -> Mesh | None:
    """Return the plain difference, or None if any of them is no manifold."""
    origin = host.vertices[0]
    solids = [_solid(Mesh(mesh.vertices - origin, mesh.faces)) for mesh in (host, *cutters)]
    if any(solid.is_empty() for solid in solids):
        return None
    return _mesh(Manifold.batch_boolean(solids, OpType.Subtract), origin)


def fused(solids: Sequence[Mesh]) -> Mesh | None:
    """Return the union, or None if any of them is no manifold."""
    origin = solids[0].vertices[0]
    each = [_solid(Mesh(mesh.vertices - origin, mesh.faces)) for mesh in solids]
    if any(solid.is_empty() for solid in each):
        return None
    return _mesh(Manifold.batch_boolean(each, OpType.Add), origin)


def slice_at(solid: Mesh, level: float) -> shapely.Geometry:
    """Return what a level plane cuts of a solid, in plan."""
    near, origin = _near_origin(solid)
    return _area(near.slice(level), origin)


def shadow_of(solid: Mesh) -> shapely.Geometry:
    """Return all of a solid, in plan."""
    near, origin = _near_origin(solid)
    return _area(near.project(), origin)


def silhouette(triangles: Floats) -> shapely.Geometry:
    """Return the area that flat triangles cover, whichever way they turn."""
    origin = triangles[0, 0]
    (ax, ay), (bx, by) = (triangles[:, 1:] - triangles[:, :1]).transpose(1, 2, 0)
    areas = ax * by - ay * bx
    turned = np.where(areas[:, None, None] < 0, triangles[:, ::-1], triangles) - origin
    return _area(CrossSection([*turned[np.abs(areas) > 1e-10]]), origin)


def hull(points: Floats) -> Mesh:
    """Return the convex hull, which has no faces if the points are flat."""
    return _mesh(Manifold.hull_points(points - points[0]), points[0])


def volume_in_prism(solid: Mesh, outline: shapely.Geometry, above: float | None) -> float:
    (near, origin), (low, high) = _near_origin(solid), solid.bounds[:, 2] + [-1, 1]
    if (low := low if above is None else above) >= high:
        return 0.0
    return float((near ^ _prism(outline, low, high, origin)).volume())


def prism(outline: shapely.Geometry, base: float, top: float) -> Mesh:
    origin = shapely.get_coordinates(outline)[0]
    return _mesh(_prism(outline, base, top, origin), np.append(origin, 0))


def ball(centre: Floats, radius: float) -> Mesh:
    """Return a faceted one that has the volume of the true one."""
    faceted = _mesh(Manifold.sphere(1, 48))
    scale = radius * (4 / 3 * np.pi / faceted.volume) ** (1 / 3)
    return Mesh(centre + scale * faceted.vertices, faceted.faces)


def _prism(outline: shapely.Geometry, base: float, top: float, origin: Floats) -> Manifold:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(outline)))
    plan = CrossSection([shapely.get_coordinates(ring)[:-1] - origin for ring in rings])
    return plan.extrude(top - base).translate((0, 0, base))


def _near_origin(solid: Mesh) -> tuple[Manifold, Floats]:
    origin = solid.vertices[0] * [1, 1, 0]
    return _solid(Mesh(solid.vertices - origin, solid.faces)), origin[:2]


def _area(section: CrossSection, origin: Floats) -> shapely.Geometry:
    rings = [shapely.LinearRing(ring + origin) for ring in section.to_polygons()]
    return shapely.build_area(shapely.union_all(rings))


def overlap(boxes: Floats, box: Floats, margin: float = 0) -> Mask:
    """Return which boxes reach into another, or come within `margin` of it."""
    meets = (boxes[..., 0, :] < box[1] + margin) & (boxes[..., 1, :] > box[0] - margin)
    return np.asarray(meets.all(axis=-1))


def _planes(mesh: Mesh) -> Floats:
    """Return each face's unit normal and its centre."""
    normals = mesh.face_normals
    sizes = lengths(normals)[:, None]
    directions = np.divide(normals, sizes, out=np.zeros_like(normals), where=sizes > 1e-12)
    return np.stack([directions, mesh.vertices[mesh.faces].mean(axis=1)], axis=1)


def _pushed_through(cutter: Mesh, planes: Floats, walls: Floats) -> Mesh:
    """Move outward those faces of a cutter that are flush with a wall and face the same way.

    They move into empty space, so the result is as exact as if they had been exactly flush.
    """
    normals, centres = planes[:, 0], planes[:, 1]
    is_flush = np.zeros(len(planes))
    for start in range(0, len(walls), step := max(1, 2_000_000 // len(planes))):
        some = walls[start : start + step]
        face, wall = np.nonzero(normals @ some[:, 0].T > _PARALLEL)
        gaps = ((some[wall, 1] - centres[face]) * normals[face]).sum(axis=1)
        is_flush[face[np.abs(gaps) < FLUSH]] = 1
    if not is_flush.any():
        return cutter
    # Each vertex goes where all its faces' planes meet, by least squares.
    matrices = np.zeros((len(cutter.vertices), 3, 3)) + 1e-9 * np.eye(3)
    wanted = np.zeros((len(cutter.vertices), 3))
    np.add.at(matrices, cutter.faces, (normals[:, :, None] * normals[:, None, :])[:, None])
    np.add.at(wanted, cutter.faces, (normals * is_flush[:, None])[:, None])
    moves = np.linalg.solve(matrices, wanted[:, :, None])[:, :, 0]
    return Mesh(cutter.vertices + 2 * FLUSH * moves.clip(-10, 10), cutter.faces)


def _solid(mesh: Mesh) -> Manifold:
    vertices = np.ascontiguousarray(mesh.vertices)
    return Manifold(Mesh64(vertices, np.ascontiguousarray(mesh.faces, dtype=np.uint64)))


def _mesh(solid: Manifold, origin: Floats | float = 0.0) -> Mesh:
    result = solid.as_original().simplify(_TIDY).to_mesh64()
    return Mesh(result.vert_properties[:, :3] + origin, result.tri_verts.astype(np.int64))
