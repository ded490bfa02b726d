"""Refines a plan until the strata that it carries have their volumes."""

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.excavation.mesh.contacts import without_films
from geomodel.excavation.mesh.grading import Paving
from geomodel.excavation.mesh.strata import Strata
from geomodel.ground.plan import Plan

_CLOSE_ENOUGH = 0.003
_MOST_ROUNDS, _MOST_GROWTH = 12, 4
_REFINED_SHARE = 0.1
# A bed is no thinner than this share of the elements' width, unless it is that thin all over.
_THINNEST = 0.06


def fitted_plan(
    paving: Paving, strata: Strata, volumes: Floats, finest: float
) -> tuple[Plan, Floats]:
    """Return the plan, and the contacts at its nodes. `volumes` has each unit's in the model."""
    plan = paving.plan()
    most = _MOST_GROWTH * len(plan.points)
    for _ in range(_MOST_ROUNDS):
        contacts = _contacts(plan, strata)
        carried = strata.thicknesses(plan.points, contacts)
        is_off = (np.abs(carried @ plan.node_areas - volumes) > _CLOSE_ENOUGH * volumes) & (
            volumes > 0
        )
        if not strata.is_layered or not is_off.any() or len(plan.points) > most:
            return plan, contacts
        middles, widths = plan.points[plan.triangles].mean(axis=1), np.sqrt(2 * plan.areas)
        true = strata.thicknesses(middles, strata.contacts(middles))[is_off]
        errors = np.abs(true - carried[is_off][:, plan.triangles].mean(axis=2)) * plan.areas
        errors *= widths > finest
        is_worst = (errors > _REFINED_SHARE * errors.max(axis=1, keepdims=True)).any(axis=0)
        if not paving.add(middles[is_worst], widths[is_worst] / 2):
            return plan, contacts
        plan = paving.plan()
    return plan, _contacts(plan, strata)


def _contacts(plan: Plan, strata: Strata) -> Floats:
    contacts = strata.contacts(plan.points)
    thickness = contacts[:-1] - contacts[1:]
    usual = thickness @ plan.node_areas / ((thickness > 0.01) @ plan.node_areas + 1e-9)
    thinnest = np.minimum(_THINNEST * np.sqrt(plan.node_areas), usual[:, None] / 2)
    return without_films(contacts, np.maximum(thinnest, 0.01), plan.node_areas)
