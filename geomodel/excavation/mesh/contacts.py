"""The levels of the contacts at a plan's nodes, made fit to mesh."""

import numpy as np

from geomodel.core.arrays import Floats, Ints

_NEAREST_ROUNDS = 3


def without_films(contacts: Floats, thinnest: Floats, areas: Floats) -> Floats:
    """Round each thickness under `thinnest` to that or to nothing, keeping each bed's volume.

    The difference goes to the thickest bed in each column, so the ground and the base stay.
    """
    thickness = contacts[:-1] - contacts[1:]
    rounded = thickness.copy()
    for bed, least in zip(rounded, thinnest, strict=True):
        thin = np.flatnonzero(bed < least)
        thin = thin[np.argsort(-bed[thin] / least[thin], kind="stable")]
        filled = least[thin] * areas[thin]
        bed[thin] = least[thin] * (filled.cumsum() - filled / 2 < bed[thin] @ areas[thin])
    thickest = thickness.argmax(axis=0), np.arange(contacts.shape[1])
    rounded[thickest] += thickness.sum(axis=0) - rounded.sum(axis=0)
    rounded = np.where(rounded[thickest] > 0, rounded, thickness)
    return np.vstack([contacts[-1] + np.cumsum(rounded[::-1], axis=0)[::-1], contacts[-1]])


def onto_planes(
    contacts: Floats, planes: Floats, edges: Ints, applies: Ints, near: float
) -> Floats:
    """Move contacts so that none crosses a level plane between the ends of an edge.

    Then both can be faces of the mesh. Each of the `edges` heeds the first so many `planes` as
    `applies` says. A contact that is `near` a plane moves onto it too, and the base stays.
    """
    moved = contacts[:-1].copy()
    heeding = [edges[applies > number] for number in range(len(planes))]
    for plane, own in zip(planes, heeding, strict=True):
        nodes = np.unique(own)
        moved[:, nodes] = np.where(np.abs(moved[:, nodes] - plane) < near, plane, moved[:, nodes])
    # Moving the nearer end distorts least, but only raising the lower one is sure to end.
    rounds, is_settled = 0, False
    while not is_settled:
        moved, is_settled = np.maximum.accumulate(moved[::-1], axis=0)[::-1], True
        for plane, own in zip(planes, heeding, strict=True):
            heights = moved[:, own] - plane
            contact, edge = np.nonzero(heights.prod(axis=2) < 0)
            ends = heights[contact, edge]
            chosen = (np.abs(ends) if rounds < _NEAREST_ROUNDS else ends).argmin(axis=1)
            moved[contact, own[edge, chosen]] = plane
            is_settled &= not len(edge)
        rounds += 1
    return np.vstack([moved, contacts[-1]])
