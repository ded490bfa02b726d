"""Finds the parts of a tile that are best sent once and drawn many times."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from geomodel.core.arrays import Floats, Ints, lengths
from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Element, Part
from geomodel.formats.frame import Frame

LEAST_TRIANGLES_SAVED = 600
"""What a repeated shape must save to be worth a draw call of its own."""

# An instance is straight, while the map bends and stretches what lies on it.
_MOST_MISFIT_M = 0.001

Use = tuple[int, Part]
"""A part, and the number of its element in the tile."""


@dataclass(frozen=True, slots=True, eq=False)
class Instances:
    """Meshes that repeat together, such as a window's frame and glass, around their own origin.

    Each instance is stretched along its own axes, then turned, then moved into the frame.
    """

    meshes: list[Mesh]
    colours: list[Colour]
    features: Ints
    stretches: Floats
    turns: Floats
    origins: Floats

    @property
    def bounds(self) -> Floats:
        vertices = Mesh.joined(self.meshes).vertices.T
        reached = (turn @ vertices for turn in self.turns * self.stretches[:, None])
        boxes = np.array([(each.min(axis=1), each.max(axis=1)) for each in reached])
        boxes += self.origins[:, None]
        return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])


def find_instances(elements: Sequence[Element], frame: Frame) -> tuple[list[Instances], list[Use]]:
    """Return the sets of instances, and the parts that are in none."""
    kinds: defaultdict[tuple[Mesh, Colour], list[Use]] = defaultdict(list)
    for number, element in enumerate(elements):
        for part in element.parts:
            kinds[part.shape, part.colour].append((number, part))
    found, single = [], []
    assemblies: defaultdict[tuple[int, ...], list[list[list[Use]]]] = defaultdict(list)
    for uses in kinds.values():
        if len(uses) == 1:
            single += uses
            continue
        candidates = assemblies[tuple(number for number, _ in uses)]
        if assembly := next(
            (each for each in candidates[:8] if _move_together(each[0], uses)), None
        ):
            assembly.append(uses)
        else:
            candidates.append([uses])
    for assembly in (each for candidates in assemblies.values() for each in candidates):
        saved = (len(assembly[0]) - 1) * sum(len(uses[0][1].shape.faces) for uses in assembly)
        if saved >= LEAST_TRIANGLES_SAVED and (instances := _instances(assembly, frame)):
            found.append(instances)
        else:
            single += [use for uses in assembly for use in uses]
    return found, sorted(single, key=lambda use: use[0])


def _matrices(uses: list[Use]) -> Floats:
    return np.array([part.matrix for _, part in uses])


def _move_together(one: list[Use], other: list[Use]) -> bool:
    leads, follows = _matrices(one), _matrices(other)
    expected = leads @ np.linalg.solve(leads[0], follows[0])
    corners = np.column_stack([_corners(other[0][1].shape.bounds), np.ones(8)])
    return bool(np.abs((expected - follows) @ corners.T).max() < 1e-4)


def _instances(assembly: list[list[Use]], frame: Frame) -> Instances | None:
    leads = _matrices(assembly[0])
    parts = [uses[0][1] for uses in assembly]
    meshes = [part.shape.transformed(np.linalg.solve(leads[0], part.matrix)) for part in parts]
    low, high = Mesh.joined(meshes).bounds
    middle, half = (low + high) / 2, np.maximum((high - low) / 2, 0.5)
    probes = np.vstack([np.zeros(3), np.diag(half), -np.diag(half), _corners([low, high]) - middle])
    in_scene = (probes + middle) @ leads[:, :3, :3].mT + leads[:, None, :3, 3]
    landed = frame.points(in_scene.reshape(-1, 3)).reshape(in_scene.shape)
    origins, axes = landed[:, 0], (landed[:, 1:4] - landed[:, 4:7]) / (2 * half[:, None])
    left, _, right = np.linalg.svd(axes.mT)
    turns, stretches = left @ right, lengths(axes)
    fitted = (probes[7:] * stretches[:, None]) @ turns.mT + origins[:, None]
    if np.abs(fitted - landed[:, 7:]).max() > _MOST_MISFIT_M or (np.linalg.det(turns) < 0).any():
        return None
    return Instances(
        [Mesh(mesh.vertices - middle, mesh.faces) for mesh in meshes],
        [part.colour for part in parts],
        np.array([number for number, _ in assembly[0]]),
        stretches,
        turns,
        origins,
    )


def _corners(bounds: Floats | list[Floats]) -> Floats:
    return np.array(list(product(*np.transpose(bounds))))


def quaternions(turns: Floats) -> Floats:
    """Return x, y, z and w for each rotation matrix."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = turns.transpose(1, 2, 0)
    products = np.array(
        [
            [1 + xx - yy - zz, xy + yx, xz + zx, zy - yz],
            [xy + yx, 1 - xx + yy - zz, yz + zy, xz - zx],
            [xz + zx, yz + zy, 1 - xx - yy + zz, yx - xy],
            [zy - yz, xz - zx, yx - xy, 1 + xx + yy + zz],
        ]
    ).transpose(2, 0, 1)
    # Each row is a multiple of the quaternion, and the largest is the most exact.
    rows = products[np.arange(len(turns)), products.diagonal(axis1=1, axis2=2).argmax(axis=1)]
    return np.asarray(rows / lengths(rows)[:, None])
