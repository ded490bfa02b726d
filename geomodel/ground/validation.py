"""How well a model predicts boreholes that it has not seen."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.boreholes.records import Borehole
from geomodel.ground.contacts import complete_contacts
from geomodel.ground.logs import Stacks, coded_intervals
from geomodel.ground.tin import interpolate

_FOLDS = 5


@dataclass(frozen=True, slots=True)
class Validation:
    """The share of logged length predicted right, and the contacts' root mean square error.

    Either is None where there are too few holes or contacts to measure it.
    """

    accuracy: float | None
    contact_rmse_m: float | None


def cross_validate(holes: Sequence[Borehole], stacks: Stacks, order: Sequence[str]) -> Validation:
    """Predict each fifth of the holes from the others, given the order and their ground levels.

    A hole's fold is its position among the sorted ids, modulo five.
    """
    if len(holes) < 2:
        return Validation(None, None)
    folds = np.argsort(np.argsort([hole.id for hole in holes])) % _FOLDS
    predicted = np.zeros_like(stacks.contacts)
    for fold in np.unique(folds) if len(order) > 1 else ():
        held_out = folds == fold
        others = stacks.select(~held_out)
        predicted[held_out] = interpolate(
            others.positions, complete_contacts(others), stacks.positions[held_out]
        )

    rank = {unit: number for number, unit in enumerate(order)}
    right = logged = 0.0
    for hole, contacts in zip(holes, predicted, strict=True):
        limits = [0.0, *contacts, np.inf]
        for interval in coded_intervals(hole):
            own = rank[interval.unit or ""]
            right += max(0.0, min(interval.base, limits[own + 1]) - max(interval.top, limits[own]))
            logged += interval.base - interval.top
    errors = (predicted - stacks.contacts)[stacks.contacts > 0]
    rmse = float(np.sqrt(np.mean(errors**2))) if errors.size else None
    return Validation(float(right / logged), rmse)
