"""Where a model stands now, in the terms in which a user gives it another place."""

import math
from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, true_turn
from geomodel.core.placement import Placement
from portal.projects.heights import level_of
from portal.structures.models import AssetVersion

# A model that is farther from its origin is drawn in map coordinates, and nobody places it by that.
_FARTHEST_ORIGIN_M = 20_000


@dataclass(frozen=True, slots=True)
class Stance:
    """A point of the model, where that is, and the angle from true east to the model's x axis."""

    anchor: list[float]
    longitude: float
    latitude: float
    level: float
    height_m: float
    turn: float


def stances(version: AssetVersion) -> dict[str, Stance | None]:
    """Return how it stands by the middle of its base and, if that is near, by its origin."""
    placement, middle = Placement(**version.placement), version.layer.extent.centroid
    base = np.array([[middle.x, middle.y, level_of(middle, version.layer.bottom_height_m)]])
    anchor = placement.from_map(base, WGS84)[0].round(3)
    is_near = math.hypot(*anchor[:2]) < _FARTHEST_ORIGIN_M
    return {
        "middle": _stance(placement, anchor),
        "origin": _stance(placement, np.zeros(3)) if is_near else None,
    }


def _stance(placement: Placement, anchor: Floats) -> Stance:
    longitude, latitude, level = placement.to_map(anchor[None], WGS84)[0].tolist()
    height = float(placement.to_geodetic(anchor[None])[0, 2])
    on_map = placement.to_map(anchor[None])[0]
    turn = true_turn(placement.crs or WGS84, on_map, placement.rotation_deg)
    return Stance(anchor.tolist(), longitude, latitude, level, height, turn)
