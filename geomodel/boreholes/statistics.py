"""What tests have measured in each unit."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from geomodel.boreholes.paths import offsets_along
from geomodel.boreholes.quantities import QUANTITIES, label_of
from geomodel.boreholes.records import Borehole, Measurement


@dataclass(frozen=True, slots=True)
class Reading:
    """A result with a value, in the unit that the log has at its depth, or in none."""

    hole: Borehole
    measurement: Measurement
    stratum: str
    level: float | None


@dataclass(frozen=True, slots=True)
class Statistics:
    """Of one property in one stratum. Refusals are only lower limits, and are counted apart."""

    name: str
    label: str
    unit: str
    stratum: str
    count: int
    refusals: int
    least: float | None
    median: float | None
    mean: float | None
    greatest: float | None
    deviation: float | None


def readings_in(holes: Iterable[Borehole]) -> Iterator[Reading]:
    for hole in holes:
        results = [m for m in hole.measurements if m.value is not None or m.is_refusal]
        tops = [interval.top for interval in hole.intervals]
        rises = offsets_along(hole, [each.depth for each in results])[:, 2].tolist()
        for each, rise in zip(results, rises, strict=True):
            interval = (
                hole.intervals[index - 1] if (index := bisect_right(tops, each.depth)) else None
            )
            stratum = interval.unit if interval and each.depth <= interval.base else None
            level = None if hole.ground_level is None else round(hole.ground_level + rise, 3)
            yield Reading(hole, each, stratum or "", level)


def property_statistics(holes: Iterable[Borehole]) -> list[Statistics]:
    """Return the known quantities in their usual order, and then the extra properties."""
    groups: defaultdict[tuple[str, str, str], list[Measurement]] = defaultdict(list)
    for reading in readings_in(holes):
        each = reading.measurement
        groups[each.name, each.unit, reading.stratum].append(each)
    rank = {name: index for index, name in enumerate(QUANTITIES)}
    keys = sorted(groups, key=lambda key: (rank.get(key[0], len(rank)), key))
    return [_statistics(*key, groups[key]) for key in keys]


def _statistics(name: str, unit: str, stratum: str, results: list[Measurement]) -> Statistics:
    values = np.array([each.value for each in results if not each.is_refusal], dtype=np.float64)
    least, median, mean, greatest = (
        float(of(values)) if len(values) else None for of in (np.min, np.median, np.mean, np.max)
    )
    deviation = float(values.std(ddof=1)) if len(values) > 1 else None
    counts = len(values), len(results) - len(values)
    return Statistics(
        name, label_of(name), unit, stratum, *counts, least, median, mean, greatest, deviation
    )
