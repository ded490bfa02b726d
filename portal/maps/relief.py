"""The surface of the ground around a site, as a grid in degrees."""

from typing import Any

import numpy as np
from scipy.ndimage import distance_transform_edt, gaussian_filter

from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, reproject
from geomodel.core.geoid import geoid_height
from portal.failures import Conflict
from portal.ground.questions import ground_in
from portal.ground.services import terrain_of
from portal.projects.models import Project

_SIZE = 257
_LEAST_MARGIN_DEG = 0.001
_EASED_CELLS = 12


def relief_of(project: Project) -> dict[str, Any]:
    model, terrain = project.ground_models.first(), terrain_of(project)
    site = model.layer.extent if model else project.outline
    if site is None or not (model or terrain):
        raise Conflict("There is no surface to show. Add boreholes, or a terrain and a structure.")
    low, high = np.reshape(site.extent, (2, 2))
    aspect = np.array([1 / np.cos(np.radians(low[1])), 1])
    margin = max(((high - low) / aspect).max() / 2, _LEAST_MARGIN_DEG) * aspect
    (west, south), (east, north) = (low - margin).tolist(), (high + margin).tolist()
    x, y = np.meshgrid(np.linspace(west, east, _SIZE), np.linspace(north, south, _SIZE))
    points = np.column_stack([(x.ravel() + 180) % 360 - 180, y.ravel()])
    levels = terrain.levels(points, WGS84) if terrain else np.full(len(points), np.nan)
    if model:
        ground = ground_in(model)
        on_map = reproject(points, WGS84, ground.crs)
        is_covered = ground.covers(on_map)
        levels[is_covered] = ground.ground_levels(on_map[is_covered])
    if np.isnan(levels).all():
        raise Conflict("The terrain has no levels at the site. Add one that covers it.")
    heights = _filled(levels.reshape(x.shape)).ravel() + geoid_height(*points.T)
    edges = {"west": west, "south": south, "east": east, "north": north}
    return edges | {"size": _SIZE, "heights_m": heights.round(2).tolist()}


def _filled(levels: Floats) -> Floats:
    """A gap takes the nearest level, and grows smoother away from what is known."""
    distances, nearest = distance_transform_edt(np.isnan(levels), return_indices=True)
    filled, share = levels[tuple(nearest)], (distances / _EASED_CELLS).clip(0, 1)
    return np.asarray(filled + share * (gaussian_filter(filled, _EASED_CELLS) - filled))
