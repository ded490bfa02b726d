"""The meshes of a representation's items, closed together and with openings cut."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import ifcopenshell
import numpy as np

from geomodel.core import booleans
from geomodel.core.colour import Colour
from geomodel.core.congruence import Pose, pose_of
from geomodel.core.mesh import Mesh
from geomodel.ifc.meshing.faces import Patch, Shell, Styles
from geomodel.ifc.meshing.items import (
    BOOLEANS,
    ItemMesher,
    as_solid,
    closed,
    closed_if_possible,
    cut,
)
from geomodel.ifc.meshing.reference import kernel_element
from geomodel.ifc.meshing.scale import Scale

# Copies of such plain shapes are not worth finding, as they cost a tile less than an instance does.
_MOST_PLAIN_FACES = 20

Matrix = tuple[float, ...]
"""A 4 by 4 matrix, row by row, in a form that can be a key."""


@dataclass(frozen=True, slots=True)
class Body:
    """Items in one frame, and the items that cut them, each with its matrix into that frame.

    Elements with equal bodies share their meshes. `is_solid` allows holes to be filled.
    """

    items: tuple[int, ...]
    cutters: tuple[tuple[int, Matrix], ...] = ()
    is_solid: bool = True


@dataclass(frozen=True, slots=True, eq=False)
class Piece:
    mesh: Mesh
    colour: Colour | None
    pose: Pose | None


@dataclass(frozen=True, slots=True)
class Meshed:
    """`invalid` has the ids of items that gave nothing, and `is_uncut` says that cutting failed."""

    pieces: list[Piece]
    invalid: tuple[int, ...] = ()
    is_uncut: bool = False
    is_filled: bool = False


class BodyMesher:
    def __init__(self, model: ifcopenshell.file, scale: Scale, styles: Styles) -> None:
        self._model, self._styles = model, styles
        self._items = ItemMesher(scale, styles)

    def mesh(self, body: Body) -> Meshed:
        shells, invalid, is_uncut = [], [], False
        for number in body.items:
            try:
                shells += self._coloured_shells(number)
            except Exception:
                invalid.append(number)
        shells, is_filled = _closed_together(shells, body.is_solid)
        if body.cutters:
            try:
                shells = list(self._cut(shells, body))
            except Exception:
                is_uncut = True
        return Meshed(_pieces(shells), tuple(invalid), is_uncut, is_filled)

    def mesh_by_kernel(self, task: tuple[int, tuple[int, ...], bool]) -> Meshed:
        """Mesh a whole element by OpenCASCADE, given its id, its bodies' and if it is a solid."""
        element, representations, is_solid = task
        for number in representations:
            with suppress(RuntimeError):
                found = kernel_element(self._model.by_id(element), self._model.by_id(number))
                shells, is_filled = _closed_together([*map(closed_if_possible, found)], is_solid)
                if shells:
                    return Meshed(_pieces(shells), is_filled=is_filled)
        return Meshed([])

    def _coloured_shells(self, number: int) -> list[Shell]:
        item = styled = self._model.by_id(number)
        shells = self._items.shells(item)
        while styled.id() not in self._styles and styled.is_a() in (*BOOLEANS, "IfcCsgSolid"):
            styled = styled.FirstOperand if styled.is_a() in BOOLEANS else styled.TreeRootExpression
        if not shells and item.is_a() not in (*BOOLEANS, "IfcCsgSolid"):
            raise ValueError("the item has no faces")
        colour = self._styles.get(styled.id())
        return [[Patch(p.mesh, p.colour or colour) for p in shell] for shell in shells]

    def _cut(self, shells: list[Shell], body: Body) -> Iterator[Shell]:
        cutters = [
            solid.transformed(np.reshape(matrix, (4, 4)))
            for number, matrix in body.cutters
            for solid in self._items.solids(self._model.by_id(number))
        ]
        boxes = np.array([cutter.bounds for cutter in cutters]).reshape(-1, 2, 3)
        for shell in shells:
            if not booleans.overlap(boxes, Mesh.joined([p.mesh for p in shell]).bounds).any():
                yield shell
                continue
            colour = max(shell, key=lambda patch: patch.mesh.area).colour
            yield from ([Patch(rest, colour)] for rest in cut(as_solid(shell), cutters))


def _closed_together(shells: list[Shell], may_fill: bool) -> tuple[list[Shell], bool]:
    """Close the open shells with each other's help, else by filling. Say if any was filled."""
    solid, rest = _parted(shells)
    if len(rest) > 1 and (joint := closed([patch for shell in rest for patch in shell])):
        return [*solid, joint], False
    if not (rest and may_fill):
        return shells, False
    filled, rest = _parted([closed(shell, fill_holes=True) or shell for shell in rest])
    if len(rest) > 1 and (joint := closed([p for s in rest for p in s], fill_holes=True)):
        filled, rest = [*filled, joint], []
    return [*solid, *filled, *rest], bool(filled)


def _parted(shells: list[Shell]) -> tuple[list[Shell], list[Shell]]:
    """Return the closed shells, and the open ones."""
    groups: tuple[list[Shell], list[Shell]] = [], []
    for shell in shells:
        whole = Mesh.joined([patch.mesh for patch in shell])
        groups[not (whole if len(shell) == 1 else whole.welded()).is_closed].append(shell)
    return groups


def _pieces(shells: list[Shell]) -> list[Piece]:
    """Keep each closed patch apart, and join the others by colour."""
    patches = [patch for shell in shells for patch in shell]
    loose: defaultdict[Colour | None, list[Mesh]] = defaultdict(list)
    for patch in patches:
        if not patch.mesh.is_closed:
            loose[patch.colour].append(patch.mesh)
    # Only solids are shared. A copy may differ by a hair, which would open an open patch's seams.
    solids = [
        Piece(p.mesh, p.colour, pose_of(p.mesh) if len(p.mesh.faces) > _MOST_PLAIN_FACES else None)
        for p in patches
        if p.mesh.is_closed
    ]
    rest = [Piece(Mesh.joined(meshes).welded(), colour, None) for colour, meshes in loose.items()]
    return [piece for piece in (*solids, *rest) if len(piece.mesh.faces)]
