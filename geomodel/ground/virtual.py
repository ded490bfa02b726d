"""A virtual borehole: the predicted log at a point, with how sure each part is."""

from dataclasses import dataclass

import numpy as np

from geomodel.ground.base import Ground
from geomodel.ground.columns import stretches_at
from geomodel.ground.model import GroundModel

_LOOKS = (np.arange(9) + 0.5) / 9


@dataclass(frozen=True, slots=True)
class Predicted:
    """`probability` is the unit's mean over it, and `margin_m` half the 90% interval of its top."""

    top: float
    base: float
    unit: str
    kind: str
    probability: float | None
    margin_m: float | None


@dataclass(frozen=True, slots=True)
class VirtualHole:
    x: float
    y: float
    ground_level: float
    water_depth: float | None
    is_inside: bool
    intervals: tuple[Predicted, ...]


def virtual_hole(model: Ground, x: float, y: float) -> VirtualHole:
    """Outside the model, it has the log of the nearest point of its edge."""
    if not isinstance(model, GroundModel):
        kinds = {mass.unit: mass.kind for mass, _ in reversed(model.solids)}
        logged = ((each.top, each.base, each.unit or "") for each in model.probe([x, y])[0])
        found = tuple(Predicted(*each, kinds[each[2]], None, None) for each in logged)
        level = round(float(model.ground_levels([x, y])[0]), 3)
        return VirtualHole(x, y, level, None, bool(model.covers([x, y])[0]), found)
    block, margins, water = model.block, model.evidence.margins, model.evidence.water
    at = block.plan.locate(np.array([[x, y]]))
    ground, (log,) = float(at.values(block.levels[0])[0]), stretches_at(block, at)
    levels = np.ravel([ground - each.top - (each.base - each.top) * _LOOKS for each in log])
    spot = at.values(block.plan.points.T).T.repeat(len(levels), axis=0)
    chances = model.probabilities(np.column_stack([spot, levels]))
    intervals: list[Predicted] = []
    for number, each in enumerate(log):
        body = block.bodies[each.body]
        margin = None
        if number and margins is not None and log[number - 1].body < each.body < len(block.beds):
            margin = round(float(at.values(margins[each.body - 1])[0]), 2)
        chance = round(float(chances[body.unit].reshape(len(log), -1)[number].mean()), 3)
        intervals.append(Predicted(each.top, each.base, body.unit, body.kind, chance, margin))
    wet = None if water is None else round(ground - float(at.values(water)[0]), 3)
    return VirtualHole(x, y, round(ground, 3), wet, bool(at.is_inside[0]), tuple(intervals))
