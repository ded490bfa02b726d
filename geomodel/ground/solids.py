"""Closed solids between two surfaces on one plan: step 3 of Algorithm 1 in Khan et al. (2023)."""

import numpy as np

from geomodel.core.arrays import Floats, Ints, Mask
from geomodel.core.mesh import Mesh
from geomodel.ground.plan import Plan, edges_of, rim_of

THINNEST = 0.002
"""A body is either absent from a node or at least this thick, in metres."""


def stack_levels(
    plan: Plan, ground: Floats, depths: Floats, base: float, least: Floats | float = 0.0
) -> Floats:
    """Return a row of levels for the ground, each contact and the base, none above the last.

    `depths` has a row per contact. Where one rises above the contact over it, the bed between
    them has pinched out and gets zero thickness. So has a bed that lies under the base. `least`
    has the few millimetres that a bed must keep at a node all the same.
    """
    height = ground - base
    limits = np.maximum.accumulate(np.vstack([0 * height, depths.clip(0, height), height]))
    thickness = np.maximum(np.diff(limits, axis=0), least)
    thickness[thickness < THINNEST] = 0
    for bed in thickness:
        # Holes come first in a plan, so the later end of a seam is less likely to be one.
        while len(found := seams(plan.triangles, bed > 0)):
            bed[found[:, 1]] = THINNEST
    thickness[thickness.argmax(axis=0), np.arange(len(ground))] += height - thickness.sum(axis=0)
    below = np.cumsum(thickness[::-1], axis=0)[::-1]
    return np.vstack([base + below, np.full(len(ground), base)])


def seams(triangles: Ints, is_thick: Mask) -> Ints:
    """Return the edges along which a body is absent, while it is present on both sides.

    Four faces would meet on such an edge, and other programs refuse that in a solid.
    """
    edges = edges_of(triangles[is_thick[triangles].sum(axis=1) == 1])
    flat = np.sort(edges[~is_thick[edges].any(axis=1)], axis=1)
    keys, uses = np.unique(flat @ [len(is_thick), 1], return_counts=True)
    return np.column_stack(np.divmod(keys[uses > 1], len(is_thick)))


def solid_between(points: Floats, triangles: Ints, top: Floats, bottom: Floats) -> Mesh:
    """Return the closed solid where `top` is above `bottom`, which it must be somewhere."""
    thick = top > bottom
    upper = triangles[thick[triangles].any(axis=1)]
    count = len(points)
    # Where the body has pinched out, its two surfaces share a vertex.
    below = np.arange(count) + count * thick
    start, end = rim_of(upper).T
    faces = [
        upper,
        below[upper][:, ::-1],
        np.column_stack([start, below[start], below[end]])[thick[start]],
        np.column_stack([start, below[end], end])[thick[end]],
    ]
    vertices = np.vstack([np.column_stack([points, level]) for level in (top, bottom)])
    return Mesh(vertices, np.vstack(faces)).compacted()
