"""The probability of each unit at a point."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from geomodel.core.arrays import Floats
from geomodel.ground.block import Block
from geomodel.ground.estimation.lithology import Vote
from geomodel.ground.plan import Located
from geomodel.ground.scores import COVERAGE

_AT_ONCE = 500
_DEVIATIONS = ndtri(0.5 + COVERAGE / 2)


def chances_at(
    block: Block,
    margins: Floats | None,
    units: Sequence[str],
    points: Floats,
    voting: tuple[Vote, float] | None,
) -> Floats:
    """Return a row per point: a mixture of normal errors on the contacts, and a share of a vote."""
    spots, spot_of = np.unique(points[:, :2], axis=0, return_inverse=True)
    at = block.plan.locate(spots)
    ground = at.values(block.levels[0])
    depths = ground[spot_of] - points[:, 2]
    chances = _of_contacts(block, margins, units, at.select(spot_of), points[:, 2])
    if voting:
        vote, weight = voting
        for start in range(0, len(spots), _AT_ONCE):
            shares = vote.shares(spots[start : start + _AT_ONCE], ground[start : start + _AT_ONCE])
            rows = (spot_of // _AT_ONCE == start // _AT_ONCE) & (depths < vote.edges[-1])
            votes = shares[spot_of[rows] - start, vote.edges[1:].searchsorted(depths[rows])]
            chances[rows] += weight * (votes - votes.sum(axis=1, keepdims=True) * chances[rows])
    return np.asarray(chances * (depths >= -1e-9)[:, None])


def _of_contacts(
    block: Block, margins: Floats | None, units: Sequence[str], at: Located, levels: Floats
) -> Floats:
    limits = at.values(block.levels)
    levels = levels.clip(limits[-1] + 1e-6, limits[0] - 1e-6)
    deviations = 1e-9 + (0 if margins is None else at.values(margins)) / _DEVIATIONS
    under = np.minimum.accumulate(ndtr((limits[1:-1] - levels) / deviations))
    # Unequal errors of its two contacts must not make a bed where there is none.
    of_beds = -np.diff(under, axis=0, prepend=1, append=0) * (np.diff(limits, axis=0) < 0)
    of_beds /= of_beds.sum(axis=0) + 1e-300
    chances = np.zeros((len(levels), len(units)))
    for each in block.crossed(at):
        body, own = block.bodies[each.body], levels[each.points]
        if body.host is None:
            chances[:, units.index(body.unit)] += of_beds[each.body]
        else:
            rows = each.points[(each.bases < own) & (own <= each.tops)]
            chances[rows, units.index(body.unit)] += of_beds[body.host, rows]
            chances[rows, units.index(block.beds[body.host])] -= of_beds[body.host, rows]
    return chances.clip(0)
