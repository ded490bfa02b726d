"""The boreholes that benchmarks run on."""

from dataclasses import replace

import numpy as np

from geomodel import Borehole, Interval, Measurement, Site

_SPACING = 40.0
_THICKNESSES = {"Fill": 1.5, "Clay": 5.0, "Peat": 0.3, "Sand": 6.0, "Till": 8.0, "Rock": 30.0}


def synthetic_site(count: int, *, has_tests: bool = False) -> Site:
    """Return holes about 40 m apart in six wavy layers, which pinch out in places."""
    random, holes = np.random.default_rng(count), []
    for number, (x, y) in enumerate(random.uniform(0, _SPACING * np.sqrt(count), (count, 2))):
        turns = np.arange(len(_THICKNESSES))
        waves = np.sin(x / (70 + 20 * turns) + turns) * np.cos(y / (150 - 15 * turns))
        thickness = np.array([*_THICKNESSES.values()]) + 3 * waves + random.normal(0, 0.2, 6)
        depths = np.minimum(np.cumsum([0, *thickness.clip(0)]), random.uniform(12, 35)).round(2)
        log = (
            Interval(top, base, unit, f"Synthetic {unit.lower()}")
            for unit, top, base in zip(
                _THICKNESSES, depths.tolist(), depths[1:].tolist(), strict=False
            )
            if base > top
        )
        place = np.round([400_000 + x, 300_000 + y, 50 + 6 * np.sin(x / 300 + y / 210)], 2).tolist()
        tested = np.arange(1, depths[-1] * has_tests, 1.5).tolist()
        tests = (
            Measurement("spt_n", d, value=round(d * random.lognormal(0.7, 0.3))) for d in tested
        )
        hole = Borehole(f"BH{number:05}", place[0], place[1], place[2], tuple(log))
        holes.append(replace(hole, measurements=tuple(tests)))
    return Site(tuple(holes), "EPSG:27700")
