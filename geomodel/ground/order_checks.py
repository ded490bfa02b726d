"""The order of a model's units, and the logs that the model does not follow."""

from collections.abc import Sequence

import numpy as np

from geomodel.boreholes.order import infer_order
from geomodel.boreholes.records import Borehole
from geomodel.core.arrays import Mask
from geomodel.core.errors import InvalidOption, LimitExceeded
from geomodel.core.report import Report, some_of
from geomodel.ground.block import Block
from geomodel.ground.estimation.correlation import LEFT_OVER, align
from geomodel.ground.estimation.stations import Stations, whole_logs

MOST_UNITS = 200
_TOLERANCE = 0.01


def checked_order(
    holes: Sequence[Borehole], given: Sequence[str] | None, report: Report
) -> list[str]:
    logged = {interval.unit for hole in holes for interval in hole.intervals if interval.unit}
    if len(logged) > MOST_UNITS:
        raise LimitExceeded(
            f"The logs have {len(logged)} different units, and a model takes {MOST_UNITS}. "
            "Check that the unit column holds codes and not descriptions."
        )
    if given is None:
        return [unit for unit in infer_order(holes) if unit]
    if len(set(given)) < len(given):
        raise InvalidOption("The order names a unit twice. Name each once, from the top down.")
    if unlisted := sorted(logged - set(given)):
        raise InvalidOption(f"The order lacks {some_of(unlisted)}. Name every unit that is logged.")
    if unlogged := [unit for unit in given if unit not in logged]:
        report.warn("ground model", f"No hole meets {some_of(unlogged)}, so it has no stratum.")
    return [unit for unit in given if unit in logged]


def report_contradictions(
    stations: Stations,
    layers: Sequence[int],
    names: tuple[Sequence[str], Sequence[str]],
    report: Report,
) -> None:
    logs = whole_logs(stations)[0]
    is_against = (align(logs, np.array(layers))[0] == LEFT_OVER) & np.isin(logs.units, layers)
    words = "Against the order of units, and so a lens or a further bed: {}."
    _report_runs(logs, is_against, names, words, report)


def report_misses(
    block: Block,
    stations: Stations,
    names: tuple[Sequence[str], Sequence[str]],
    report: Report,
) -> None:
    """List the runs inside the model of which more than a centimetre at each end is missing."""
    at = block.plan.locate(stations.positions)
    tops, bases = (stations.ground[:, None] - each for each in (stations.tops, stations.bases))
    bases = bases.clip(block.levels[-1, 0])
    numbers, right = {unit: number for number, unit in enumerate(names[1])}, np.zeros(tops.shape)
    for each in block.crossed(at):
        body, rows = block.bodies[each.body], each.points
        upper = np.minimum(tops[rows], each.tops[:, None])
        shared = (upper - np.maximum(bases[rows], each.bases[:, None])).clip(0)
        right[rows] += shared * (stations.units[rows] == numbers[body.unit])
        if body.host is not None:
            right[rows] -= shared * (stations.units[rows] == numbers[block.beds[body.host]])
    is_missed = (tops - bases - right > 2 * _TOLERANCE) & at.is_inside[:, None]
    words = "The model does not follow the log at {}. Check the holes at or near this spot."
    _report_runs(stations, is_missed, names, words, report)


def _report_runs(
    stations: Stations,
    which: Mask,
    names: tuple[Sequence[str], Sequence[str]],
    words: str,
    report: Report,
) -> None:
    spans: dict[int, list[str]] = {}
    for run in zip(*np.nonzero(which), strict=True):
        top, base = (round(each[run], 2) for each in (stations.tops, stations.bases))
        span = f"{names[1][stations.units[run]]} {top:g} to {base:g} m"
        spans.setdefault(stations.holes[run[0]], []).append(span)
    for hole, each in spans.items():
        report.warn(names[0][hole], words.format(some_of(each, 4)))
