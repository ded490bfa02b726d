"""Makes closed, outward-facing solids of meshes that were meant to be such."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from geomodel.core.arrays import Floats, Ints, components, cross, distinct_rows, lengths
from geomodel.core.mesh import Mesh, has_three_corners
from geomodel.core.polygons import Tangled, fill_polygon

_SAME_POINT = 1e-6
# Widths in metres. A gap is closed only as a last resort, since it may be the edge of a thin plate.
_CRACKS, _GAP = (1e-5, 1e-4), 2e-3

# Of a mesh's area. A cube without one side is filled; a sheet, a hill or a channel never is.
_MOST_HOLE_SHARE = 0.21
# Holes up to this size in metres, such as the ends of a pipe bend, are filled in all but a sheet.
_SMALL_HOLE, _MOST_SMALL_HOLE_SHARE = 0.12, 0.8


@dataclass(frozen=True, slots=True, eq=False)
class _Patches(Mesh):
    """A mesh that knows which of several meshes each face came from."""

    sources: Ints

    def with_faces(self, faces: Ints, parents: Ints) -> "_Patches":
        """`parents` gives the present face whose place each new one takes."""
        whole = has_three_corners(faces)
        return _Patches(self.vertices, faces[whole], self.sources[parents][whole])


def mended(meshes: Sequence[Mesh], *, fill_holes: bool = False) -> list[Mesh] | None:
    """Return meshes that together are a closed solid, one for each given, or None if they are not.

    Merges coincident vertices, makes the winding agree, and closes cracks and T-junctions.
    """
    whole = Mesh.joined(meshes)
    sources = np.repeat(np.arange(len(meshes)), [len(mesh.faces) for mesh in meshes])
    first, merged = distinct_rows(np.round(whole.vertices / _SAME_POINT).astype(np.int64))
    patches = _Patches(whole.vertices[first], whole.faces, sources)
    patches = patches.with_faces(merged[whole.faces], np.arange(len(sources)))
    closed = patches if patches.is_closed else _closed(patches, fill_holes)
    if closed is None or not len(closed.faces):
        return None
    faces = _facing_outward(closed)
    return [
        Mesh(closed.vertices, faces[closed.sources == n]).compacted() for n in range(len(meshes))
    ]


def _closed(patches: _Patches, fill_holes: bool) -> _Patches | None:
    if (wound := _wound_alike(patches)).is_closed:
        return wound
    once, _ = distinct_rows(np.sort(patches.faces, axis=1))
    best = _wound_alike(patches.with_faces(patches.faces[once], once))
    for crack in _CRACKS:
        best = _sealed(best, crack)
    if fill_holes and not (best := _filled(best)).is_closed:
        best = _filled(_sealed(best, _GAP))
    return best if best.is_closed else None


def _sealed(patches: _Patches, width: float) -> _Patches:
    """Close cracks and T-junctions up to a width, if that leaves fewer edges open."""
    if patches.is_closed or width > np.ptp(patches.vertices, axis=0).max() / 50:
        return patches
    sealed = _stitched(patches, width)
    if not sealed.is_closed:
        sealed = _wound_alike(_without_t_junctions(sealed, width))
    is_better = len(sealed.faces) and len(_open_edges(sealed)) < len(_open_edges(patches))
    return sealed if is_better else patches


def _edge_groups(mesh: Mesh) -> tuple[Ints, Ints, Ints]:
    """Return the edges sorted so that those between the same vertices adjoin, with the start and
    the size of each such run. Edge i belongs to face i // 3."""
    start, end = mesh.edges.T
    keys = np.minimum(start, end) * len(mesh.vertices) + np.maximum(start, end)
    order = np.argsort(keys)
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    return order, starts, np.diff(starts, append=len(keys))


def _open_edges(mesh: Mesh) -> Ints:
    """Return the numbers of the edges that have no other running back against them."""
    order, starts, sizes = _edge_groups(mesh)
    start, end = mesh.edges[order].T
    signs = np.where(start < end, 1, -1)
    surplus = np.repeat(np.add.reduceat(signs, starts), sizes) * signs
    counts = np.cumsum(surplus > 0)
    rank = counts - np.repeat((counts - (surplus > 0))[starts], sizes)
    return np.asarray(order[(surplus > 0) & (rank <= surplus)])


def _wound_alike(patches: _Patches) -> _Patches:
    """Turn faces over until neighbours agree. In each connected patch, the larger area stays."""
    order, starts, sizes = _edge_groups(patches)
    one, other = order[starts[sizes == 2]], order[starts[sizes == 2] + 1]
    disagree = (patches.edges[one, 0] == patches.edges[other, 0]).astype(np.int64)
    if not disagree.any():
        return patches
    # Each face has a node for its front and one for its back. Sides that continue are linked.
    front, beside = one // 3 * 2, other // 3 * 2 + disagree
    sides = components(
        2 * len(patches.faces),
        np.concatenate([front, front + 1]),
        np.concatenate([beside, beside ^ 1]),
    )
    fronts, backs = sides[::2], sides[1::2]
    areas = np.bincount(fronts, lengths(patches.face_normals), len(sides))
    turn = (areas[fronts] < areas[backs]) | ((areas[fronts] == areas[backs]) & (fronts > backs))
    faces = np.where(turn[:, None], patches.faces[:, ::-1], patches.faces)
    return _Patches(patches.vertices, faces, patches.sources)


def _near(points: Floats, starts: Floats, ends: Floats, reach: float) -> tuple[Ints, Ints, Floats]:
    """Return the pairs of a point and a segment within reach, and how far along the point lies."""
    import shapely  # Late, as most models need no repair.

    # Seen from a skew direction, so that upright and level edges do not pile up in the index.
    view = np.array([[0.8, -0.36], [0.6, 0.48], [0.0, 0.8]])
    segments = shapely.linestrings(np.stack([starts @ view, ends @ view], axis=1))
    segment, point = shapely.STRtree(shapely.points(points @ view)).query(
        segments, "dwithin", reach
    )
    along, offset = (ends - starts)[segment], points[point] - starts[segment]
    share = ((offset * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-30)).clip(0, 1)
    close = lengths(offset - share[:, None] * along) <= reach
    return point[close], segment[close], share[close]


def _stitched(patches: _Patches, reach: float) -> _Patches:
    """Merge the vertices of open edges that are within reach of each other."""
    rim = np.unique(patches.edges[_open_edges(patches)])
    points = patches.vertices[rim]
    one, other, _ = _near(points, points, points + 1e-12, reach)
    merged = components(len(patches.vertices), rim[one], rim[other])
    return patches.with_faces(merged[patches.faces], np.arange(len(patches.faces)))


def _without_t_junctions(patches: _Patches, reach: float) -> _Patches:
    """Split each open edge at the vertices of other open edges that lie on it."""
    numbers = _open_edges(patches)
    edges = patches.edges[numbers]
    rim = np.unique(edges)
    starts, ends = patches.vertices[edges.T]
    point, edge, share = _near(patches.vertices[rim], starts, ends, reach)
    own = (patches.faces[numbers[edge] // 3] == rim[point, None]).any(axis=1)
    stops: defaultdict[int, list[int]] = defaultdict(list)
    for pair in np.argsort(share):
        if 0 < share[pair] < 1 and not own[pair]:
            stops[int(numbers[edge[pair]])].append(int(rim[point[pair]]))
    split = sorted({number // 3 for number in stops})
    kept = np.delete(np.arange(len(patches.faces)), split)
    faces, parents = [patches.faces[kept]], [kept]
    for face in split:
        sides = [stops.get(3 * face + side, []) for side in range(3)]
        faces.append(np.array(_split(patches.faces[face].tolist(), sides)))
        parents.append(np.full(len(faces[-1]), face))
    return patches.with_faces(np.concatenate(faces), np.concatenate(parents))


def _split(corners: list[int], stops: list[list[int]]) -> list[list[int]]:
    """Divide a triangle that has further vertices along its sides, each side from its start."""
    side = next((side for side in range(3) if stops[side]), None)
    if side is None:
        return [corners]
    a, b, c = corners[side:] + corners[:side]
    on_ab, on_bc, on_ca = stops[side:] + stops[:side]
    return [
        *_split([a, on_ab[0], c], [[], [], on_ca]),
        *([one, other, c] for one, other in pairwise(on_ab)),
        *_split([on_ab[-1], b, c], [[], on_bc, []]),
    ]


def _filled(patches: _Patches) -> _Patches:
    """Cap every loop of open edges, unless the caps would be a large part of the whole."""
    if patches.is_closed:
        return patches
    numbers = _open_edges(patches)
    loops = _loops(patches.edges[numbers, ::-1])
    try:
        caps = np.concatenate([fill_polygon(patches.vertices, [loop]) for loop in loops])
    except Tangled:
        return patches
    are_small = all(np.ptp(patches.vertices[loop], axis=0).max() < _SMALL_HOLE for loop in loops)
    most = _MOST_SMALL_HOLE_SHARE if are_small else _MOST_HOLE_SHARE
    if Mesh(patches.vertices, caps).area > most * patches.area:
        return patches
    parents = np.append(np.arange(len(patches.faces)), np.full(len(caps), numbers[0] // 3))
    return patches.with_faces(np.concatenate([patches.faces, caps]), parents)


def _loops(edges: Ints) -> list[list[int]]:
    """Chain edges into loops that pass no vertex twice. As many must leave each as reach it."""
    onward: defaultdict[int, list[int]] = defaultdict(list)
    for start, end in edges.tolist():
        onward[start].append(end)
    loops = []
    for start in list(onward):
        path, places = [start], {start: 0}
        while onward[path[-1]]:
            vertex = onward[path[-1]].pop()
            if vertex in places:
                loops.append(path[places[vertex] :])
                for passed in path[places[vertex] + 1 :]:
                    del places[passed]
                del path[places[vertex] + 1 :]
            else:
                places[vertex] = len(path)
                path.append(vertex)
    return loops


def _facing_outward(mesh: Mesh) -> Ints:
    """Turn each shell that is inside out, unless it is a cavity within another."""
    a, b, c = mesh.faces.T
    roots = components(len(mesh.vertices), np.concatenate([a, b]), np.concatenate([b, c]))
    arms = mesh.vertices[a] - mesh.vertices[roots[a]]
    volumes = np.bincount(roots[a], (arms * mesh.face_normals).sum(axis=1), len(roots))
    turn = volumes < 0
    if not turn.any():
        return mesh.faces
    low, high = np.full((len(roots), 3), np.inf), np.full((len(roots), 3), -np.inf)
    np.minimum.at(low, roots, mesh.vertices)
    np.maximum.at(high, roots, mesh.vertices)
    shells = np.unique(roots[a])
    for shell in shells[np.argsort(-np.abs(volumes[shells]))]:
        clearances = np.minimum(low[shell] - low[shells], high[shells] - high[shell])
        around = shells[(clearances > _SAME_POINT).all(axis=1)]
        for outer in around[np.argsort(-np.abs(volumes[around]))]:
            triangles = mesh.vertices[mesh.faces[roots[a] == outer]]
            points = mesh.vertices[roots == shell]
            if all(_encloses(triangles, point) for point in points[:: len(points) // 8 + 1]):
                turn[shell] = turn[outer]
                break
    return np.where(turn[roots[a], None], mesh.faces[:, ::-1], mesh.faces)


def _encloses(triangles: Floats, point: Floats) -> bool:
    """Whether a shell is all around a point, by the solid angle of Van Oosterom and Strackee."""
    a, b, c = (triangles - point).transpose(1, 0, 2)
    la, lb, lc = lengths(a), lengths(b), lengths(c)
    if min(la.min(), lb.min(), lc.min()) < _SAME_POINT:
        return False
    under = la * lb * lc + (a * b).sum(1) * lc + (b * c).sum(1) * la + (c * a).sum(1) * lb
    return bool(abs(np.arctan2((a * cross(b, c)).sum(1), under).sum()) > 1.9 * np.pi)
