"""The top of a model, and its groundwater."""

from collections.abc import Sequence
from statistics import median

import numpy as np

from geomodel.boreholes.paths import offsets_along
from geomodel.boreholes.records import Borehole, Site
from geomodel.core.arrays import Floats
from geomodel.core.errors import UnusableData
from geomodel.core.report import Report, counted
from geomodel.core.terrain import Terrain
from geomodel.ground.estimation import idw, tin
from geomodel.ground.estimation.kriging import fit_kriging
from geomodel.ground.estimation.stations import leaders_of

_ODD_OFFSET = 2.0


class TerrainMissesSite(UnusableData):
    pass


class Top:
    """The terrain, raised or lowered to meet each collar. Where it has no data, the collars."""

    def __init__(self, site: Site, terrain: Terrain | None, report: Report) -> None:
        self._terrain, self._crs = terrain, site.crs or ""
        collars = np.array([(hole.x, hole.y, hole.ground_level) for hole in site.boreholes])
        depths = np.array([max((i.base for i in h.intervals), default=0) for h in site.boreholes])
        collars = collars[np.unique(leaders_of(collars[:, :2], depths))]
        self._collars, self._levels = collars[:, :2], collars[:, 2]
        if terrain:
            self._offsets = self._levels - terrain.levels(self._collars, self._crs)
            _check_fit(terrain, self._offsets, report)

    def __call__(self, points: Floats) -> Floats:
        joined = tin.interpolate(self._collars, self._levels[:, None], points)[:, 0]
        if not self._terrain:
            return joined
        is_tied = ~np.isnan(self._offsets)
        offsets = idw.interpolate(self._collars[is_tied], self._offsets[is_tied], points)
        levels = self._terrain.levels(points, self._crs) + offsets
        if (is_gap := np.isnan(levels)).any():
            # The gap is stretched between its own edge and the collars in it.
            known = np.vstack([points[~is_gap], self._collars])
            values = np.concatenate([levels[~is_gap], self._levels])[:, None]
            levels[is_gap] = tin.interpolate(known, values, points[is_gap])[:, 0]
        return levels


def _check_fit(terrain: Terrain, offsets: Floats, report: Report) -> None:
    name, is_gap = terrain.path.name, np.isnan(offsets)
    if is_gap.all():
        raise TerrainMissesSite(
            f"{name}: the terrain has no level at any borehole. Check its coordinate system and "
            "that of the boreholes, or take one that covers the site."
        )
    if is_gap.any():
        holes = counted(int(is_gap.sum()), "borehole")
        report.warn(name, f"It has no data at {holes}, so the top joins the collars there.")
    if abs(offset := float(np.nanmedian(offsets))) > _ODD_OFFSET:
        report.warn(
            name,
            f"The collars lie about {abs(offset):.1f} m {'above' if offset > 0 else 'below'} it, "
            "so it was moved to meet them. Check that both have the same vertical datum and unit.",
        )


def water_depth(hole: Borehole) -> float | None:
    """Return the median of the standing levels, or else the first strike, along the hole."""
    standing = [each.depth for each in hole.water if each.kind == "level"]
    return median(standing) if standing else min((each.depth for each in hole.water), default=None)


def water_levels(holes: Sequence[Borehole], points: Floats, ground: Floats) -> Floats | None:
    """Krige the depth of water. It stands no higher above the ground than in any hole."""
    wet = [(hole, depth) for hole in holes if (depth := water_depth(hole)) is not None]
    if not wet:
        return None
    offsets = np.vstack([offsets_along(hole, [depth]) for hole, depth in wet])
    collars = np.array([(hole.x, hole.y, hole.ground_level) for hole, _ in wet])
    kriging = fit_kriging(collars[:, :2] + offsets[:, :2], collars[:, 2], -offsets[:, 2])
    depths = kriging.predict(points, ground)[0]
    return np.asarray(ground - depths.clip(min(0, -offsets[:, 2].max())))
