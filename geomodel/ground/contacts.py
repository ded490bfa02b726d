"""Estimates the contacts that a hole ends too soon to meet."""

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.ground.logs import Stacks
from geomodel.ground.tin import interpolate


def complete_contacts(stacks: Stacks) -> Floats:
    """Return the depth of every contact at every hole, never decreasing downward.

    An unseen contact is interpolated between the holes that saw it. Where that would put it
    above a hole's end, it is pushed down to the end, and that hole then counts as having seen it.
    A contact that no hole saw lies at the deepest end.
    """
    depths = stacks.contacts.copy()
    above = np.zeros(len(depths))
    for column in depths.T:
        limit = np.maximum(stacks.ends, above)
        if np.isnan(column).all():
            column[:] = limit.max()
        while (unseen := np.flatnonzero(np.isnan(column))).size:
            seen = ~np.isnan(column)
            estimate = interpolate(
                stacks.positions[seen], column[seen, None], stacks.positions[unseen]
            )[:, 0]
            too_shallow = unseen[estimate < limit[unseen]]
            if too_shallow.size:
                column[too_shallow] = limit[too_shallow]
            else:
                column[unseen] = estimate
        above = np.maximum(column, above, out=column)
    return depths
