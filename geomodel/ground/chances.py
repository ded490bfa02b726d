"""The probability of each unit at a point."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from geomodel.core.arrays import Floats
from geomodel.ground.block import Block
from geomodel.ground.estimation.lithology import Vote
from geomodel.ground.plan import Located
from geomodel.ground.scores import COVERAGE

_DEVIATIONS = ndtri(0.5 + COVERAGE / 2)


def chances_at(
    block: Block,
    margins: Floats | None,
    units: Sequence[str],
    spots: Floats,
    levels: Floats,
    voting: tuple[Vote, float] | None,
) -> Floats:
    """Mix normal errors on the contacts with a share of a vote, by unit, spot and level.

    `levels` has a row for each spot, or one for all.
    """
    at = block.plan.locate(spots)
    depths = at.values(block.levels[0])[:, None] - levels
    chances = _of_contacts(block, margins, units, at, levels)
    if voting and len(spots):
        vote, weight = voting
        # Taken at the plan's nodes, which are far fewer than a voxel model's columns.
        nodes, corners = np.unique(at.corners, return_inverse=True)
        shares = vote.shares(block.plan.points[nodes], block.levels[0, nodes])
        shares = np.einsum("scdu,sc->usd", shares[corners], at.weights)
        cells = vote.edges[1:-1].searchsorted(depths)
        votes = np.take_along_axis(shares, cells[None], 2) * (weight * (depths < vote.edges[-1]))
        chances += votes - votes.sum(axis=0) * chances
    return np.asarray(chances * (depths >= -1e-9))


def _of_contacts(
    block: Block, margins: Floats | None, units: Sequence[str], at: Located, levels: Floats
) -> Floats:
    limits = at.values(block.levels)[:, :, None]
    levels = levels.clip(limits[-1] + 1e-6, limits[0] - 1e-6)
    deviations = 1e-9 + (0 if margins is None else at.values(margins)[:, :, None]) / _DEVIATIONS
    under = np.minimum.accumulate(ndtr((limits[1:-1] - levels) / deviations))
    # Unequal errors of its two contacts must not make a bed where there is none.
    of_beds = -np.diff(under, axis=0, prepend=1, append=0) * (np.diff(limits, axis=0) < 0)
    of_beds /= of_beds.sum(axis=0) + 1e-300
    chances = np.zeros((len(units), *levels.shape))
    for each in block.crossed(at):
        body = block.bodies[each.body]
        if body.host is None:
            chances[units.index(body.unit)] += of_beds[each.body]
        else:
            own = levels[each.points]
            is_inside = (each.bases[:, None] < own) & (own <= each.tops[:, None])
            taken = of_beds[body.host, each.points] * is_inside
            chances[units.index(body.unit), each.points] += taken
            chances[units.index(block.beds[body.host]), each.points] -= taken
    return chances.clip(0)
