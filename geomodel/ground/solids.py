"""Closed solids between two surfaces on one plan: step 3 of Algorithm 1 in Khan et al. (2023)."""

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.core.mesh import Mesh
from geomodel.ground.plan import Plan

THINNEST = 0.002
"""A unit is either absent from a point or at least this thick, in metres."""


def stack_levels(plan: Plan, ground: Floats, depths: Floats, base: float) -> Floats:
    """Return a row of levels for the ground, each contact and the base, none above the last.

    `depths` has a row per contact. Where one rises above the contact over it, the unit between
    them has pinched out and gets zero thickness.
    """
    levels = [ground]
    for depth in depths:
        thickness = levels[-1] - (ground - depth)
        thickness[thickness < THINNEST] = 0
        levels.append(levels[-1] - _without_seams(plan, thickness))
    return np.array([*levels, np.full(len(ground), base)])


def solid_between(plan: Plan, top: Floats, bottom: Floats) -> Mesh | None:
    """Return the closed solid where `top` is above `bottom`, or None if it nowhere is."""
    thick = top > bottom
    upper = plan.triangles[thick[plan.triangles].any(axis=1)]
    if not len(upper):
        return None
    count = len(plan.points)
    # Where the unit has pinched out, its two surfaces share a vertex.
    below = np.arange(count) + count * thick
    start, end = _edges(upper).T
    on_rim = ~np.isin(start * count + end, end * count + start)
    start, end = start[on_rim], end[on_rim]
    faces = [
        upper,
        below[upper][:, ::-1],
        np.column_stack([start, below[start], below[end]])[thick[start]],
        np.column_stack([start, below[end], end])[thick[end]],
    ]
    vertices = np.vstack([np.column_stack([plan.points, level]) for level in (top, bottom)])
    return Mesh(vertices, np.vstack(faces)).compacted()


def _edges(triangles: Ints) -> Ints:
    return triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)


def _without_seams(plan: Plan, thickness: Floats) -> Floats:
    """Thicken a unit where it is absent along a single edge but present on both sides.

    Four faces would meet on such an edge, and other programs refuse that in a solid.
    """
    while True:
        present = thickness > 0
        edges = _edges(plan.triangles[present[plan.triangles].any(axis=1)])
        flat = np.sort(edges[~present[edges].any(axis=1)], axis=1)
        distinct, uses = np.unique(flat, axis=0, return_counts=True)
        if not (uses > 1).any():
            return thickness
        # Collars come first in a plan, so the later end is less likely to be one.
        thickness[distinct[uses > 1, 1]] = THINNEST
