"""Ties estimated contacts to the logs, which a vote or a blend meets only roughly."""

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.ground.estimation.correlation import LEFT_OVER
from geomodel.ground.estimation.fitting import Fit
from geomodel.ground.estimation.idw import nearest
from geomodel.ground.estimation.stations import ONE_SPOT
from geomodel.ground.plan import Plan


def tied_to_logs(depths: Floats, plan: Plan, fit: Fit, leaders: Ints) -> Floats:
    """Make the contacts at each hole's node those of its log. At one spot the deepest prevails.

    What that moves fades out around the hole, and is nothing halfway to the next.
    """
    tied = depths.copy()
    distances, found = nearest(plan.points, fit.stations.positions[leaders], 1)
    nodes, is_inside = found[:, 0], distances[:, 0] < ONE_SPOT
    is_leader = leaders == np.arange(len(leaders))
    for rows in (np.flatnonzero(each & is_inside) for each in (~is_leader, is_leader)):
        tied[nodes[rows]] = _honoured(tied[nodes[rows]], fit, rows)
    if not len(holes := np.unique(nodes[is_inside])):
        return tied
    away, rows = nearest(plan.points[holes], plan.points, 2)
    shares = 1 - away[:, 0] / away[:, 1] if len(holes) > 1 else np.ones(len(away))
    return np.asarray(depths + shares[:, None] ** 2 * (tied - depths)[holes[rows[:, 0]]])


def _honoured(depths: Floats, fit: Fit, rows: Ints) -> Floats:
    """A log that has only boulders and cavities is put into a single bed, to be their host."""
    depths, ends = fit.picks.honoured(depths, rows), fit.stations.ends[rows, None]
    has_no_bed = (fit.picks.hosts[rows] == LEFT_OVER).all(axis=1, keepdims=True)
    return np.where(has_no_bed, np.where(depths < ends / 2, 0, np.maximum(depths, ends)), depths)
