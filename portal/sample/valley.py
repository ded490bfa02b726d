"""The synthetic ground: a river valley cut through till into mudstone and sandstone.

Here and in the structures, x runs along the bridge, y across it, and z is the level.
"""

import csv
from pathlib import Path

import numpy as np

from geomodel.core.placement import Placement

PLACEMENT = Placement("EPSG:27700", (481_650.0, 378_300.0, 0.0), 6.0)
SYNTHETIC = "Synthetic sample data. It describes no real site or structure."
RIVER_LEVEL = 5.6

# The colour and the description of each unit, from the top down.
UNITS = {
    "Topsoil": ("#8a9f62", "Soft dark brown sandy CLAY with rootlets"),
    "Alluvium": ("#d9c595", "Soft grey-brown silty CLAY with bands of fine sand"),
    "Peat": ("#43332b", "Spongy black fibrous PEAT with wood fragments"),
    "River gravel": ("#d6993c", "Dense orange-brown sandy rounded GRAVEL"),
    "Glacial till": ("#7f9bb0", "Stiff blue-grey gravelly CLAY with cobbles"),
    "Mudstone": ("#99574a", "Very weak red-brown MUDSTONE, weathered at the top"),
    "Sandstone": ("#e0cfb4", "Medium strong pale yellow fine-grained SANDSTONE"),
}

# SPT N and moisture content in %, at the top of each unit that is tested.
_TESTED = {"Alluvium": (5, 42), "Peat": (2, 240), "River gravel": (28, 9), "Glacial till": (24, 16)}

# Lines of holes along the valley, closer together where the ground is steep.
_LINES = (-160, -138, -118, -98, -76, -54, -34, -20, 0, 20, 34, 54, 76, 98, 118, 134, 150, 164, 178)
_ROWS = (-80, -49, -17, 17, 49, 80)
_BANKS = (0, 54, 76, 98, 118)
_SEED = 114


def meander(y: float) -> float:
    """Return the x of the valley's middle."""
    return float(13 * np.sin(y / 55))


def _levels(x: float, y: float) -> list[float]:
    """Return the ground level, then the base of each unit but the last."""
    signed = x - meander(y)
    out = abs(signed)
    ground = np.interp(out, (0, 20, 34, 76, 98, 118, 210), (1.4, 2.4, 7.0, 8.2, 14.5, 19.3, 21.0))
    ground += (0.9 * np.sin(x / 47 + y / 38) + y / 90) * np.interp(out, (118, 160), (0, 1))
    topsoil = ground - np.interp(out, (24, 34), (0, 1.0))
    alluvium = min(topsoil, np.interp(out, _BANKS, (-0.8, 1.5, 3.5, 15, 30)))
    peat = alluvium - max(0, 3.4 * (1 - ((signed + 52) / 40) ** 2 - ((y + 70) / 150) ** 2))
    gravel = min(peat, np.interp(out, _BANKS, (-7.5, -6.0, -1.0, 15, 30)) + np.sin(y / 40))
    till = min(gravel, np.interp(out, (34, 76, 118, 210), (0, -5.0, 0.5, 6.0)) + x / 70)
    mudstone = min(till, -11.0 + x / 24 + 1.5 * np.sin(x / 60 - y / 70))
    return [float(level) for level in (ground, topsoil, alluvium, peat, gravel, till, mudstone)]


def _tests(unit: str, top: float, base: float, random: np.random.Generator) -> list[list[object]]:
    """Return a depth, N and a moisture content for every second metre. N grows with depth."""
    if unit not in _TESTED:
        return []
    blows, moisture = _TESTED[unit]
    rows: list[list[object]] = []
    for depth in np.arange(top + 0.5, base - 0.5, 2.0):
        n = round(blows * (1 + (depth - top) / 14) * random.lognormal(0, 0.18))
        wet = round(moisture * random.lognormal(0, 0.1), 1)
        rows.append([round(depth, 1), n if n <= 50 else ">50", wet])
    return rows


def write_boreholes(folder: Path) -> list[Path]:
    """Write tables of collars, intervals and tests."""
    random, scatter = np.random.default_rng(_SEED), np.random.default_rng(_SEED + 1)
    collars: list[list[object]] = [["id", "x", "y", "z", "water depth (m)"]]
    tests: list[list[object]] = [["id", "test depth (m)", "SPT N", "moisture content (%)"]]
    intervals: list[list[object]] = [["id", "top", "base", "unit", "description"]]
    for number, (row, line) in enumerate(((r, c) for r in _ROWS for c in _LINES), start=1):
        y = row + random.uniform(-2.5, 2.5)
        x = line + meander(y) * np.interp(abs(line), (98, 150), (1, 0)) + random.uniform(-2, 2)
        levels = np.array(_levels(x, y))
        thickness = -np.diff(levels) * random.uniform(0.92, 1.08, len(levels) - 1)
        thickness = np.append(np.where(thickness < 0.3, 0, thickness), random.uniform(4, 8))
        depths = np.cumsum([0, *thickness]).round(2)
        name = f"BH{number:03}"
        collar = PLACEMENT.to_map(np.array([[x, y, levels[0]]]))[0].round(2)
        collars.append([name, *collar, round(max(0, levels[0] - RIVER_LEVEL) * 0.55, 2)])
        for (unit, (_, text)), top, base in zip(UNITS.items(), depths, depths[1:], strict=False):
            if base > top:
                intervals.append([name, top, base, unit, text])
                tests += [[name, *row] for row in _tests(unit, top, base, scatter)]

    paths = [folder / f"synthetic-{table}.csv" for table in ("collars", "intervals", "tests")]
    for path, rows in zip(paths, (collars, intervals, tests), strict=True):
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return paths
