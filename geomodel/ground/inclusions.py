"""Gives lenses, boulders and cavities their shapes, each wholly inside its host."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from geomodel.core.arrays import Floats, Ints, Mask
from geomodel.ground.block import Block, Body
from geomodel.ground.estimation import idw
from geomodel.ground.estimation.correlation import LEFT_OVER
from geomodel.ground.estimation.stations import Stations
from geomodel.ground.plan import Plan, rim_of
from geomodel.ground.sightings import Sighting
from geomodel.ground.solids import THINNEST, seams

_LINK_WIDTH = 0.35


@dataclass(slots=True, eq=False)
class _Draft:
    """`corners` are the triangles' corners among `nodes`, to which the other arrays belong."""

    sighting: Sighting
    host: int
    triangles: Ints
    nodes: Ints
    corners: Ints
    is_thick: Mask
    tops: Floats
    bases: Floats


def hosted(
    sightings: Sequence[Sighting], plan: Plan, positions: Floats, depths: Floats
) -> list[Sighting]:
    """Put each one whose log has no bed into the bed that the contacts at `depths` have there."""
    nodes = idw.nearest(plan.points, positions, 1)[1][:, 0]

    def host_of(each: Sighting) -> int:
        return int((depths[nodes[each.rows[0]]] < (each.tops[0] + each.bases[0]) / 2).sum())

    return [replace(s, host=host_of(s)) if s.host == LEFT_OVER else s for s in sightings]


def room_for(sightings: Sequence[Sighting], plan: Plan, positions: Floats, beds: int) -> Floats:
    """Return how thick each bed has to be at each node, to wrap the bodies in it."""
    room, tree = np.zeros((beds, len(plan.points))), KDTree(plan.points)
    counts = Counter(row for each in sightings for row in each.rows.tolist())
    for each in sightings:
        for row, radius in zip(each.rows.tolist(), each.radii, strict=True):
            near = tree.query_ball_point(positions[row], 1.01 * radius)
            room[each.host, near] = THINNEST * (2 * counts[row] + 3)
    return room


def shape_inclusions(
    block: Block,
    sightings: Sequence[Sighting],
    stations: Stations,
    is_node: Mask,
    names: tuple[Sequence[str], Sequence[str]],
) -> tuple[Body, ...]:
    """Return the bodies, from the top down. `names` are those of the holes and of the units.

    A body keeps to the nodes that are nearer to its own holes than to any other, so it changes no
    other log. A film of its host parts it from everything else.
    """
    if not sightings:
        return ()
    shaper = _Shaper(block, stations, is_node, sightings)
    drafts = [draft for draft in map(shaper.draft, sightings) if draft]
    _keep_apart(drafts, block.levels)
    return tuple(
        Body(
            names[1][each.sighting.unit],
            each.sighting.kind,
            each.triangles,
            each.tops[each.corners],
            each.bases[each.corners],
            each.host,
            tuple(names[0][hole] for hole in np.unique(stations.holes[each.sighting.rows])),
        )
        for each in drafts
    )


class _Shaper:
    def __init__(
        self, block: Block, stations: Stations, is_node: Mask, sightings: Sequence[Sighting]
    ) -> None:
        self._plan, self._levels, self._positions = block.plan, block.levels, stations.positions
        points, rows = block.plan.points, np.flatnonzero(is_node)
        self._owners = rows[idw.nearest(stations.positions[rows], points, 1)[1][:, 0]]
        self._by_owner = defaultdict(list)
        for node, owner in enumerate(self._owners.tolist()):
            self._by_owner[owner].append(node)
        self._node_of = KDTree(points).query(stations.positions)[1]
        counts = np.bincount(np.concatenate([s.rows for s in sightings]), minlength=len(stations))
        self._has_room = -np.diff(block.levels, axis=0) > THINNEST * (2 * counts + 2)[self._owners]
        self._is_on_rim = np.isin(np.arange(len(points)), rim_of(block.plan.triangles))

    def draft(self, sighting: Sighting) -> _Draft | None:
        own = self._node_of[sighting.rows]
        host, depths = sighting.host, self._levels[0, own] - self._levels[:, own]
        near = np.array([n for row in sighting.rows.tolist() for n in self._by_owner[row]], int)
        near = np.sort(near[self._has_room[host, near]])
        fullness = self._fullness(sighting, self._plan.points[near])
        thick = _enclosed(self._plan, near[(fullness > 0.1) & ~self._is_on_rim[near]], near, own)
        if not len(thick):
            return None
        triangles = self._plan.around(thick)
        nodes, corners = np.unique(self._plan.triangles[triangles], return_inverse=True)
        is_thick = np.isin(nodes, thick)

        # Its middle keeps its share of the way through the host, and so dips as that does.
        through = np.maximum(depths[host + 1] - depths[host], THINNEST)
        shares = ((sighting.tops + sighting.bases) / 2 - depths[host]) / through
        known = np.column_stack([shares, (sighting.bases - sighting.tops) / 2])
        share, half = idw.interpolate(self._plan.points[own], known, self._plan.points[nodes]).T
        top, base = self._levels[host, nodes], self._levels[host + 1, nodes]
        middles = top + share * (base - top)
        half = half * fullness[near.searchsorted(nodes)] * is_thick
        tops, bases = middles + half, middles - half
        return _Draft(sighting, host, triangles, nodes, corners, is_thick, tops, bases)

    def _fullness(self, sighting: Sighting, points: Floats) -> Floats:
        """Return 1 at its holes and between them, falling to 0 as an ellipse does."""
        away = np.linalg.norm(points[:, None] - self._positions[sighting.rows], axis=2)
        away = (away / sighting.radii).min(axis=1, initial=1)
        if len(sighting.links):
            links = shapely.linestrings(self._positions[sighting.links])
            web = shapely.union_all([*links, *shapely.get_parts(shapely.polygonize(links))])
            width = _LINK_WIDTH * shapely.length(links).mean()
            away = np.minimum(away, shapely.distance(web, shapely.points(points)) / width)
        return np.asarray(np.sqrt(1 - away**2))


def _enclosed(plan: Plan, thick: Ints, allowed: Ints, holes: Ints) -> Ints:
    """Return the thick nodes whose neighbours are all allowed, less some to leave no seam."""
    corners = plan.triangles[plan.around(thick)]
    thick = np.setdiff1d(thick, corners[~np.isin(corners, allowed).all(axis=1)])
    nodes, corners = np.unique(corners, return_inverse=True)
    is_thick, is_hole = np.isin(nodes, thick), np.isin(nodes, holes)
    while len(found := seams(corners, is_thick)):
        beside = corners[np.isin(corners, found[0]).sum(axis=1) == 2]
        tips = beside[is_thick[beside]]
        is_thick[tips[np.argmin(is_hole[tips])]] = False
    return np.asarray(nodes[is_thick])


def _keep_apart(drafts: Sequence[_Draft], levels: Floats) -> None:
    """Push each body under the one above it, and then each over the one below."""
    ceilings, floors = levels[:-1].copy(), levels[1:].copy()
    for each in drafts:
        each.tops = np.minimum(each.tops, ceilings[each.host, each.nodes] - THINNEST)
        each.bases = np.minimum(each.bases, each.tops - THINNEST * each.is_thick)
        ceilings[each.host, each.nodes] = each.bases
    for each in reversed(drafts):
        each.bases = np.maximum(each.bases, floors[each.host, each.nodes] + THINNEST)
        each.tops = np.maximum(each.tops, each.bases + THINNEST * each.is_thick)
        floors[each.host, each.nodes] = each.tops
