"""A finite-element mesh: blocks of cells on shared nodes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from geomodel.core.arrays import Floats, Ints, cross

Shape = Literal["solid", "shell", "beam", "bar"]

EDGES = {
    "solid": np.array([[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]]),
    "shell": np.array([[0, 1], [1, 2], [2, 0]]),
    "beam": np.array([[0, 1]]),
    "bar": np.empty((0, 2), dtype=np.int64),
}
"""The edges that have a middle node in a mesh of the second order, in VTK's order."""


@dataclass(frozen=True, slots=True, eq=False)
class Cells:
    """Cells of one shape. `parts` numbers what each belongs to, and `stages` when it changes."""

    shape: Shape
    nodes: Ints
    parts: Ints
    stages: Ints


def tetrahedron_volumes(points: Floats, nodes: Ints) -> Floats:
    a, b, c, d = points[nodes[:, :4].T]
    return np.asarray((cross(b - a, c - a) * (d - a)).sum(axis=1) / 6)


def tetrahedron_quality(points: Floats, nodes: Ints) -> Floats:
    """Return each volume over that of a regular one with the same root mean square edge."""
    squares = sum(
        ((points[nodes[:, a]] - points[nodes[:, b]]) ** 2).sum(1) for a, b in EDGES["solid"]
    )
    return np.asarray(6 * np.sqrt(2) * tetrahedron_volumes(points, nodes) / (squares / 6) ** 1.5)


def with_middle_nodes(
    points: Floats, blocks: Mapping[str, Cells]
) -> tuple[Floats, dict[str, Cells]]:
    """Return the mesh with a node in the middle of each edge, shared by all cells that have it."""
    ends = [np.sort(each.nodes[:, EDGES[each.shape]], axis=2) for each in blocks.values()]
    keys = np.concatenate([(each @ [len(points), 1]).ravel() for each in ends])
    edges, numbers = np.unique(keys, return_inverse=True)
    middles = points[np.array(np.divmod(edges, len(points)))].mean(axis=0)
    shares = np.split(len(points) + numbers, np.cumsum([each.size // 2 for each in ends])[:-1])
    raised = {
        name: replace(each, nodes=np.hstack([each.nodes, own.reshape(pairs.shape[:2])]))
        for (name, each), own, pairs in zip(blocks.items(), shares, ends, strict=True)
    }
    return np.vstack([points, middles]), raised
