"""From boreholes to a ground model."""

from collections.abc import Mapping, Sequence

import numpy as np

from geomodel.boreholes.collars import placed
from geomodel.boreholes.order import infer_order
from geomodel.boreholes.palette import unit_colours
from geomodel.boreholes.records import Borehole, Site
from geomodel.core.errors import InvalidOption, LimitExceeded, MissingCrs, UnusableData
from geomodel.core.report import Report, counted, some_of
from geomodel.core.terrain import Terrain
from geomodel.ground.contacts import complete_contacts
from geomodel.ground.logs import coded_intervals, in_order, read_stacks
from geomodel.ground.model import GroundModel
from geomodel.ground.plan import plan_around
from geomodel.ground.solids import stack_levels
from geomodel.ground.tin import interpolate
from geomodel.ground.validation import cross_validate

METHODS = ("auto", "tin")
MOST_UNITS = 200
_BASE_MARGIN = 1.0
_WIDEST = 200_000.0


def build_ground_model(
    site: Site,
    *,
    order: Sequence[str] | None = None,
    method: str = "auto",
    colours: Mapping[str, str] | None = None,
    terrain: Terrain | None = None,
) -> GroundModel:
    """Join the contacts of a site's boreholes into a stack of strata.

    `order` lists the units from the top down, and is inferred from the logs if left out.
    The model's `problems` say which holes it could not honour.
    """
    if method not in METHODS:
        raise InvalidOption(f"'{method}' is not a method. Choose one of {', '.join(METHODS)}.")
    site = placed(site, terrain)
    if site.crs is None:
        raise MissingCrs(
            "The boreholes' coordinate system is not known. Name it, such as EPSG:27700 (--crs)."
        )
    report = Report(list(site.problems))
    holes = _coded_holes(site, report)
    order = _checked_order(holes, order, report)
    _report_contradictions(holes, order, report)

    stacks = read_stacks(holes, order)
    if (width := np.ptp(stacks.positions, axis=0).max()) > _WIDEST:
        raise LimitExceeded(
            f"The boreholes are spread over {width / 1000:,.0f} km, which is no one site. Check "
            "their coordinates, or model each site by itself."
        )
    # Holes without a log still show where the ground is.
    collars = np.array([(hole.x, hole.y, hole.ground_level) for hole in site.boreholes])
    plan = plan_around(stacks.positions)
    ground = interpolate(collars[:, :2], collars[:, 2:], plan.points)[:, 0]
    at_holes = np.column_stack([complete_contacts(stacks), stacks.ends])
    depths = interpolate(stacks.positions, at_holes, plan.points).T
    base = float(np.floor((ground - depths).min() - _BASE_MARGIN))

    chosen = unit_colours(order, colours)
    return GroundModel(
        site.crs,
        "tin",
        {unit: chosen[unit] for unit in order},
        cross_validate(holes, stacks, order),
        plan,
        stack_levels(plan, ground, depths[:-1], base),
        tuple(report.problems),
    )


def _coded_holes(site: Site, report: Report) -> list[Borehole]:
    holes = [hole for hole in site.boreholes if coded_intervals(hole)]
    if not holes:
        raise UnusableData(
            "No borehole with a position has an interval with a unit code, so there are no strata "
            "to model. Fill in the 'unit' column, or GEOL_GEOL in an AGS file."
        )
    if uncoded := [hole.id for hole in site.boreholes if not coded_intervals(hole)]:
        report.warn(
            "ground model",
            f"{counted(len(uncoded), 'hole')} without a unit code gave only the ground level: "
            f"{some_of(uncoded)}.",
        )
    if inclined := [hole.id for hole in holes if hole.direction[2] > -1]:
        report.warn(
            "ground model",
            f"Contacts in inclined holes are put straight under the collar: {some_of(inclined)}.",
        )
    return holes


def _checked_order(holes: list[Borehole], given: Sequence[str] | None, report: Report) -> list[str]:
    logged = {interval.unit for hole in holes for interval in hole.intervals if interval.unit}
    if len(logged) > MOST_UNITS:
        raise LimitExceeded(
            f"The logs have {len(logged)} different units, and a model takes {MOST_UNITS}. "
            "Check that the unit column holds codes and not descriptions."
        )
    if given is None:
        return infer_order(holes)
    if len(set(given)) < len(given):
        raise InvalidOption("The order names a unit twice. Name each once, from the top down.")
    if unlisted := sorted(logged - set(given)):
        raise InvalidOption(f"The order lacks {some_of(unlisted)}. Name every unit that is logged.")
    if unlogged := [unit for unit in given if unit not in logged]:
        report.warn("ground model", f"No hole meets {some_of(unlogged)}, so it has no stratum.")
    return [unit for unit in given if unit in logged]


def _report_contradictions(holes: list[Borehole], order: list[str], report: Report) -> None:
    for hole in holes:
        intervals = coded_intervals(hole)
        honoured = set(in_order(intervals, order))
        if spans := [f"{i.unit} {i.top:g} to {i.base:g} m" for i in intervals if i not in honoured]:
            report.warn(
                hole.id, f"Out of the model's order, and so not in it: {some_of(spans, 4)}."
            )
