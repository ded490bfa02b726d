"""What a model has under a point: its log, and how sure each part of that is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from geomodel.boreholes.records import Interval
from geomodel.core.arrays import Floats
from geomodel.ground.block import Block
from geomodel.ground.plan import Located

# The films that part an inclusion from its neighbours are no part of a log.
FILM = 0.0075


@dataclass(frozen=True, slots=True)
class Stretch:
    """A part of a predicted log, in depths. It lies in the body of that number."""

    top: float
    base: float
    body: int


def stretches_at(block: Block, at: Located, depths: Floats | None = None) -> list[list[Stretch]]:
    """`depths` overrules the block's top, contacts and base, with a row per point."""
    levels = at.values(block.levels).T
    plain = levels[:, :1] - levels
    depths = plain if depths is None else depths

    inclusions: dict[tuple[int, int | None], list[Stretch]] = {}
    for each in block.crossed(at):
        if (host := block.bodies[each.body].host) is not None:
            for point, *ends in zip(each.points.tolist(), each.tops, each.bases, strict=True):
                top, base = np.interp(levels[point, 0] - ends, plain[point], depths[point]).tolist()
                inclusions.setdefault((point, host), []).append(Stretch(top, base, each.body))
    logs = []
    for point, limits in enumerate(depths.tolist()):
        log = []
        for bed, (top, base) in enumerate(pairwise(limits)):
            for inner in inclusions.get((point, bed), ()):
                log += [Stretch(top, inner.top, bed), inner]
                top = inner.base
            log.append(Stretch(top, base, bed))
        logs.append(_without_films(log))
    return logs


def _without_films(log: Sequence[Stretch]) -> list[Stretch]:
    kept: list[Stretch] = []
    for each in log:
        if each.base - each.top > FILM:
            kept.append(Stretch(kept[-1].base if kept else 0.0, round(each.base, 3), each.body))
    return kept


def intervals_of(block: Block, log: Sequence[Stretch]) -> list[Interval]:
    """Join the stretches of one unit that touch."""
    intervals: list[Interval] = []
    for each in log:
        unit = block.bodies[each.body].unit
        if intervals and intervals[-1].unit == unit:
            intervals[-1] = replace(intervals[-1], base=each.base)
        else:
            intervals.append(Interval(each.top, each.base, unit))
    return intervals
