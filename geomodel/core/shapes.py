"""Simple closed solids."""

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.mesh import Mesh


def cylinder(start: Floats, end: Floats, radius: float, sides: int = 16) -> Mesh:
    """Return a capped cylinder around the line from `start` to `end`, which must differ."""
    axis = (end - start) / np.linalg.norm(end - start)
    across = np.cross(axis, np.eye(3)[np.argmin(np.abs(axis))])
    across /= np.linalg.norm(across)
    angles = np.linspace(0, 2 * np.pi, sides, endpoint=False)[:, None]
    ring = radius * (np.cos(angles) * across + np.sin(angles) * np.cross(axis, across))

    here = np.arange(sides)
    ahead = (here + 1) % sides
    fan = np.column_stack([np.zeros(sides - 2, dtype=np.int64), here[1:-1], here[2:]])
    faces = [
        np.column_stack([here, ahead, ahead + sides]),
        np.column_stack([here, ahead + sides, here + sides]),
        fan[:, ::-1],
        fan + sides,
    ]
    return Mesh(np.vstack([start + ring, end + ring]), np.vstack(faces))
