"""From boreholes to a ground model."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from geomodel.boreholes.collars import placed
from geomodel.boreholes.palette import unit_colours
from geomodel.boreholes.principal import kinds_of_units
from geomodel.boreholes.records import Borehole, Site, Unit
from geomodel.boreholes.statistics import property_statistics
from geomodel.core.arrays import Floats
from geomodel.core.errors import InvalidOption, LimitExceeded, MissingCrs, UnusableData
from geomodel.core.progress import Progress, silent
from geomodel.core.report import Report, counted, some_of
from geomodel.core.terrain import Terrain
from geomodel.ground.block import Block, Kind
from geomodel.ground.estimation.fitting import MEMBERS, Geology
from geomodel.ground.estimation.stations import (
    Stations,
    leaders_of,
    runs_downward,
    stations_of,
)
from geomodel.ground.estimation.validation import cross_validate
from geomodel.ground.evidence import Evidence, materials_of
from geomodel.ground.inclusions import hosted, room_for, shape_inclusions
from geomodel.ground.model import GroundModel
from geomodel.ground.order_checks import checked_order, report_contradictions, report_misses
from geomodel.ground.sightings import kind_by_name, shaping_points, sightings_of
from geomodel.ground.solids import stack_levels
from geomodel.ground.surfaces import Top, water_levels
from geomodel.ground.ties import tied_to_logs
from geomodel.ground.triangulation import buffered_hull, plan_over

METHODS = ("auto", *MEMBERS)
_BASE_MARGIN = 1.0
_WIDEST = 200_000.0
_TERRAIN_NODES = 8_000


def build_ground_model(
    site: Site,
    *,
    order: Sequence[str] | None = None,
    method: str = "auto",
    colours: Mapping[str, str] | None = None,
    terrain: Terrain | None = None,
    outline: shapely.Polygon | None = None,
    margin: float | None = None,
    base: float | None = None,
    progress: Progress = silent,
) -> GroundModel:
    """Fill the ground around a site's boreholes with closed solids that honour their logs.

    `order` lists the units from the top down, and is inferred from the logs if left out. The model
    covers `outline`, in map metres, or else the holes' hull and a `margin`, down to the level
    `base`. Its `problems` say which holes it could not honour.
    """
    if method not in METHODS:
        raise InvalidOption(f"'{method}' is not a method. Choose one of {', '.join(METHODS)}.")
    site = placed(site, terrain)
    if site.crs is None:
        raise MissingCrs(
            "The boreholes' coordinate system is not known. Name it, such as EPSG:27700 (--crs)."
        )
    report = Report(list(site.problems))
    holes = _usable_holes(site, report)
    units = _described(checked_order(holes, order, report), site, colours)
    names = [hole.id for hole in holes], [unit.code for unit in units]
    # Holes without a log still show where the ground is.
    top = Top(site, terrain, report)
    stations = stations_of(holes, names[1], top)
    outline = _extent(stations, outline, margin)

    kinds = _inclusions_by_name(units, stations)
    layers = [number for number in range(len(units)) if number not in kinds]
    report_contradictions(stations, layers, names, report)
    geology = Geology(layers, len(units), may_repeat=method in ("auto", "lithology"))
    given = None if method == "auto" else np.eye(len(MEMBERS))[MEMBERS.index(method)]
    choice, validation = cross_validate(
        stations, geology, given, names, lambda share, step: progress(0.6 * share, step)
    )

    progress(0.6, "Joining contacts")
    fit, leaders = geology.fit(stations), leaders_of(stations.positions, stations.ends)
    is_node = leaders == np.arange(len(stations))
    is_node &= shapely.contains_xy(outline, *stations.positions.T)
    is_rock = np.array([unit.kind == "rock" for unit in units])
    seen = sightings_of(stations, fit.picks, is_node, kinds, (is_rock, is_rock[fit.sequence]))
    spots, more = stations.positions[np.unique(leaders)], shaping_points(seen, stations.positions)
    plan = plan_over(outline, spots, more, _TERRAIN_NODES if terrain else 0)
    ground = top(plan.points)
    estimates = fit.estimates(plan.points, ground, choice.weights)
    depths = fit.open_ended(estimates, choice.weights)
    base = _base(base, ground, stations, depths)
    depths = tied_to_logs(depths.clip(0, ground[:, None] - base), plan, fit, leaders)

    progress(0.9, "Closing solids")
    seen = hosted(seen, plan, stations.positions, depths)
    room = room_for(seen, plan, stations.positions, len(fit.sequence))
    levels = stack_levels(plan, ground, depths.T, base, room)
    block = Block(plan, levels, tuple(names[1][unit] for unit in fit.sequence))
    block = replace(block, inclusions=shape_inclusions(block, seen, stations, is_node, names))
    report_misses(block, stations, names, report)
    weights = {m: round(w, 3) for m, w in zip(MEMBERS, choice.weights.tolist(), strict=True) if w}
    used = set(names[0])
    evidence = Evidence(
        tuple(holes),
        tuple(s for s in property_statistics(holes) if s.stratum),
        choice.widening * estimates.spreads(choice.weights).T,
        water_levels(site.boreholes, plan.points, ground),
        materials_of(holes),
        tuple(h for h in site.boreholes if h.measurements and h.id not in used),
    )
    chosen = next(iter(weights)) if len(weights) == 1 else "blend"
    return GroundModel(
        site.crs, chosen, weights, units, validation, block, evidence, tuple(report.problems)
    )


def _usable_holes(site: Site, report: Report) -> list[Borehole]:
    holes, uncoded = [], []
    for hole in sorted(site.boreholes, key=lambda hole: hole.id):
        if not any(each.unit and each.base > max(each.top, 0) for each in hole.intervals):
            uncoded.append(hole.id)
        elif runs_downward(hole):
            holes.append(hole)
        else:
            report.warn(hole.id, "It runs level or upward, so its log is not in the model.")
    if not holes:
        raise UnusableData(
            "No downward borehole with a position has an interval with a unit code, so there are "
            "no strata to model. Fill in the 'unit' column, or GEOL_GEOL in an AGS file."
        )
    if uncoded:
        report.warn(
            "ground model",
            f"{counted(len(uncoded), 'hole')} without a unit code gave only the ground level: "
            f"{some_of(uncoded)}.",
        )
    return holes


def _described(
    order: Sequence[str], site: Site, colours: Mapping[str, str] | None
) -> tuple[Unit, ...]:
    listed = {unit.code: unit for unit in site.units}
    chosen = unit_colours(
        order, {u.code: u.colour for u in site.units if u.colour} | {**(colours or {})}
    )
    kinds: Mapping[str, Any] = kinds_of_units(
        interval for hole in site.boreholes for interval in hole.intervals
    )
    units = (listed.get(code, Unit(code)) for code in order)
    return tuple(
        replace(u, colour=chosen[u.code], kind=u.kind or kinds.get(u.code, "")) for u in units
    )


def _inclusions_by_name(units: Sequence[Unit], stations: Stations) -> dict[int, Kind]:
    """Boulders that most holes meet are a bed like any other."""
    kinds, count = {}, len(np.unique(stations.holes))
    for number, unit in enumerate(units):
        met = len(np.unique(stations.holes[(stations.units == number).any(axis=1)]))
        kind = kind_by_name(unit.code, unit.name)
        if kind == "cavity" or (kind and met <= max(2, count / 2)):
            kinds[number] = kind
    return kinds if len(kinds) < len(units) else {}


def _extent(
    stations: Stations, outline: shapely.Polygon | None, margin: float | None
) -> shapely.Polygon:
    if (width := np.ptp(stations.positions, axis=0).max()) > _WIDEST:
        raise LimitExceeded(
            f"The boreholes are spread over {width / 1000:,.0f} km, which is no one site. Check "
            "their coordinates, or model each site by itself."
        )
    if margin is not None and not 1 <= margin <= _WIDEST:
        raise InvalidOption(f"A margin of {margin:g} m cannot be used. Give 1 m to 200 km.")
    hull = buffered_hull(stations.positions, margin)
    if outline is None:
        return hull
    if outline.geom_type != "Polygon" or not outline.is_valid or outline.area < 1:
        raise InvalidOption("The outline crosses itself or has no area. Draw it again.")
    if not outline.intersects(hull) or outline.length > 4 * _WIDEST:
        raise InvalidOption(
            "The outline is not where the boreholes are. Check its coordinates, or draw it again."
        )
    return shapely.force_2d(outline)


def _base(chosen: float | None, ground: Floats, stations: Stations, depths: Floats) -> float:
    if chosen is None:
        # A bed that goes on for good has no contact to make room for.
        contacts = ground[:, None] - np.nan_to_num(depths, posinf=0).clip(0, stations.ends.max())
        lowest = min(ground.min(), (stations.ground - stations.ends).min())
        return float(np.floor(contacts.min(initial=lowest) - _BASE_MARGIN))
    if not -20_000 < chosen <= ground.min() - 0.1:
        raise InvalidOption(
            f"The base is a level, and {chosen:g} m is not one under the ground, which falls to "
            f"{ground.min():.2f} m. Give a lower one."
        )
    return chosen
