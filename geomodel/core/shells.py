"""A closed mesh as separate solids, each with the hollows inside it."""

import numpy as np

from geomodel.core.arrays import Ints, components
from geomodel.core.mesh import Mesh
from geomodel.core.rays import Rays


def solids_of(mesh: Mesh) -> list[list[Mesh]]:
    """Return each outer shell followed by its inner ones, which face into their hollows."""
    shells = shells_of(mesh)
    outer = sorted((shell for shell in shells if shell.volume >= 0), key=lambda s: -s.volume)
    inner = [shell for shell in shells if shell.volume < 0]
    if not outer:
        return [[shell.flipped()] for shell in inner]
    solids = [[shell] for shell in outer]
    for shell, owner in zip(inner, _owners(inner, outer), strict=True):
        solids[owner].append(shell)
    return solids


def shells_of(mesh: Mesh) -> list[Mesh]:
    """Faces are joined by their edges, as two shells may touch at a corner."""
    keys = np.sort(mesh.edges, axis=1) @ [len(mesh.vertices), 1]
    order = np.argsort(keys, kind="stable")
    is_shared = np.diff(keys[order]) == 0
    labels = components(len(mesh.faces), order[:-1][is_shared] // 3, order[1:][is_shared] // 3)
    order = np.argsort(labels, kind="stable")
    groups = np.split(mesh.faces[order], np.flatnonzero(np.diff(labels[order])) + 1)
    return [Mesh(mesh.vertices, faces).compacted() for faces in groups]


def _owners(inner: list[Mesh], outer: list[Mesh]) -> Ints:
    """Return the smallest outer shell around each inner one."""
    owners = np.zeros(len(inner), dtype=np.int64)
    if inner and len(outer) > 1:
        points = np.array([shell.vertices[shell.faces[0]].mean(axis=0) for shell in inner])
        spans = Rays(outer).spans(points[:, :2])
        levels = points[spans.points, 2]
        holds = (spans.bases <= levels) & (levels <= spans.tops)
        np.maximum.at(owners, spans.points[holds], spans.solids[holds])
    return owners
