"""Rays against triangles, by Möller and Trumbore, with none of the product's code."""

import numpy as np


def first_hits(scene, starts, directions):
    """Return how far each ray goes before it meets an element, or infinity."""
    corners = np.concatenate([e.mesh.vertices[e.mesh.faces] for e in scene.elements])
    first, (one, other) = corners[:, 0], (corners[:, n] - corners[:, 0] for n in (1, 2))
    found = []
    for start, way in zip(starts, directions, strict=True):
        across, arm = np.cross(way, other), start - first
        turned, scale = np.cross(arm, one), (across * one).sum(axis=1)
        with np.errstate(all="ignore"):
            u, v = (across * arm).sum(axis=1) / scale, turned @ way / scale
            reach = (turned * other).sum(axis=1) / scale
            found.append(
                reach[(u >= 0) & (v >= 0) & (u + v <= 1) & (reach > 0)].min(initial=np.inf)
            )
    return np.array(found)


def gaps(scene, low, high, count=3000):
    """Return how many rays from outside reach the points that they aim at, in a box indoors."""
    random = np.random.default_rng(5)
    aims, ways = random.uniform(low, high, (count, 3)), random.normal(size=(count, 3))
    # Half of them are nearly level, to find a slit between storeys.
    ways[::2, 2] /= 50
    ways /= np.linalg.norm(ways, axis=1)[:, None]
    return int((first_hits(scene, aims - 200 * ways, ways) > 200).sum())
