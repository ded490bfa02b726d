"""Where another borehole would help most."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from geomodel.boreholes.records import plan_positions
from geomodel.ground.base import Ground
from geomodel.ground.estimation.idw import nearest
from geomodel.ground.model import GroundModel

_SAMPLES = 1200


@dataclass(frozen=True, slots=True)
class Suggestion:
    """`gain` is roughly the share of the model's doubt that a hole here would remove."""

    x: float
    y: float
    gain: float


def suggest_boreholes(model: Ground, count: int = 5) -> list[Suggestion]:
    """Return places for new holes, the best first, each supposing that those before are drilled.

    The doubt at a point is the sum of the 90% intervals of the contacts under it. A new hole
    removes it with a Gaussian weight, as wide as the way from there to the nearest hole.
    """
    margins, holes = model.evidence.margins, model.evidence.holes
    if not isinstance(model, GroundModel) or margins is None or not len(margins):
        return []
    block = model.block
    is_contact = (block.levels[1:-1] > block.levels[2:]) & (block.levels[1:-1] < block.levels[0])
    doubt = ((margins * is_contact).sum(axis=0) * block.plan.node_areas).cumsum()
    if not doubt[-1]:
        return []
    # Each sample stands for an equal share of the doubt.
    places = block.plan.points[
        doubt.searchsorted((np.arange(_SAMPLES) + 0.5) / _SAMPLES * doubt[-1])
    ]
    apart, left = cdist(places, places), np.full(_SAMPLES, 1 / _SAMPLES)
    reach, found = nearest(plan_positions(holes), places, 1)[0][:, 0] + 1e-3, []
    for _ in range(count):
        removed = np.exp(-((apart / reach) ** 2) * 2)
        best = int(np.argmax(gains := removed @ left))
        x, y = places[best].round(1).tolist()
        found.append(Suggestion(x, y, round(float(gains[best]), 4)))
        left, reach = left * (1 - removed[best]), np.minimum(reach, apart[best] + 1e-3)
    return found
