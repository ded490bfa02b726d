"""A ground model's accuracy and speed, beside GemPy, LoopStructural and PyKrige."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.data import public_data
from benchmarks.processes import peer_programs, wall_seconds
from benchmarks.reporting import Target, print_table
from benchmarks.sites import synthetic_site
from geomodel import Borehole, Site, build_ground_model, read_boreholes
from geomodel.boreholes.order import infer_order
from geomodel.core.arrays import Floats

# From a site, the order of its units, and rows of x, y, ground level and depth, to the number of
# the unit at each row and the seconds taken.
Predictor = Callable[[Site, list[str], Floats], tuple[Floats, float]]

_PEERS = {"gempy": "2026.0.3", "LoopStructural": "1.9.0", "pykrige": "1.7.3"}
_LEAST_ACCURACY = {"kaitak": 81, "peterhead": 78, "wigan": 67, "forth": 74}
# Its 15 surfaces take minutes for each fold.
_TOO_SLOW = ("gempy", "forth")
_FOLDS = 5
_STEP_M = 0.1
_CELLS = 50


def run(scratch: Path) -> list[Target]:
    python = peer_programs("geology", *(f"{name}=={v}" for name, v in _PEERS.items())) / "python"
    peers = {name: partial(_peer, python, name, scratch) for name in _PEERS}
    predictors: dict[str, Predictor] = {"Lithospan": _ours, **peers}
    sites = {name: (site, order) for name, site, order in _sites()}

    shares = {
        name: [
            None if (who, name) == _TOO_SLOW else _accuracy(predict, *site)
            for who, predict in predictors.items()
        ]
        for name, site in sites.items()
    }
    site, order = next(iter(sites.values()))
    seconds = [predict(site, order, _grid(site))[1] for predict in predictors.values()]
    rows = [
        [f"{name}: right (%)", *("not run" if s is None else f"{s:.1f}" for s in each)]
        for name, each in shares.items()
    ]
    print_table(["", *predictors], [*rows, ["Grid (s)", *(f"{s:.2f}" for s in seconds)]])
    return [
        Target("times as fast as GemPy", seconds[1] / seconds[0], at_least=20),
        *(
            Target(f"% right on {n}", shares[n][0] or 0, v)
            for n, v in _LEAST_ACCURACY.items()
            if n in sites
        ),
    ]


def _sites() -> Iterator[tuple[str, Site, list[str]]]:
    if not (tidy := public_data("boreholes/tidy")):
        site = synthetic_site(80)
        yield "synthetic", site, [unit for unit in infer_order(site.boreholes) if unit]
        return
    for name in _LEAST_ACCURACY:
        crs = "EPSG:2326" if name == "kaitak" else "EPSG:27700"
        site = read_boreholes(sorted((tidy / name).glob("*.csv")), crs=crs)
        yield name, site, (tidy / name / "order.txt").read_text().split()


def _accuracy(predict: Predictor, site: Site, order: list[str]) -> float:
    """Predict each fifth of the holes from the others, in steps of about 10 cm."""
    holes, right, whole = sorted(site.boreholes, key=lambda hole: hole.id), 0.0, 0.0
    for fold in range(_FOLDS):
        samples = np.array([*_samples(holes[fold::_FOLDS], order)])
        others = tuple(hole for number, hole in enumerate(holes) if number % _FOLDS != fold)
        units = predict(replace(site, boreholes=others), order, samples[:, :4])[0]
        right += samples[units == samples[:, 4], 5].sum()
        whole += samples[:, 5].sum()
    return 100 * right / whole


def _samples(holes: Sequence[Borehole], order: list[str]) -> Iterator[list[float | None]]:
    """Yield a point, the unit that is logged there, and the length that it stands for."""
    for hole in holes:
        for each in hole.intervals:
            if each.unit and (length := each.base - each.top) > 0:
                count = int(np.ceil(length / _STEP_M))
                for depth in each.top + length * (np.arange(count) + 0.5) / count:
                    yield [
                        hole.x,
                        hole.y,
                        hole.ground_level,
                        depth,
                        order.index(each.unit),
                        length / count,
                    ]


def _grid(site: Site) -> Floats:
    holes = np.array([(h.x, h.y, h.ground_level, h.intervals[-1].base) for h in site.boreholes])
    (west, south, _, _), (east, north, _, deepest) = holes.min(axis=0), holes.max(axis=0)
    axes = [np.linspace(a, b, _CELLS) for a, b in ((west, east), (south, north), (0, deepest))]
    x, y, depth = (axis.ravel() for axis in np.meshgrid(*axes, indexing="ij"))
    return np.column_stack([x, y, np.full(len(x), holes[:, 2].mean()), depth])


def _ours(site: Site, order: list[str], points: Floats) -> tuple[Floats, float]:
    """The whole of a default build, with its cross-validation, and then a log for each column."""
    start = time.perf_counter()
    starts = np.flatnonzero(np.diff(points[:, :3], axis=0, prepend=np.inf).any(axis=1))
    logs = build_ground_model(site, order=order).probe(points[starts, :2], points[starts, 2])
    units = [
        np.array([order.index(each.unit or "") for each in log])[
            np.searchsorted([each.base for each in log[:-1]], depths)
        ]
        for log, depths in zip(logs, np.split(points[:, 3], starts[1:]), strict=True)
    ]
    return np.concatenate(units), time.perf_counter() - start


def _peer(
    python: Path, name: str, scratch: Path, site: Site, order: list[str], points: Floats
) -> tuple[Floats, float]:
    question, answer = scratch / "question.npz", scratch / "answer.npz"
    contacts = np.array([row for hole in site.boreholes for row in _contacts(hole, order)])
    # Near the origin, where no peer loses digits.
    origin = np.append(contacts[:, :2].mean(axis=0), [0] * 4)
    np.savez(question, contacts=contacts - origin, points=points - origin[:4])
    wall_seconds([python, Path(__file__).with_name("geology_peers.py"), name, question, answer])
    with np.load(answer) as found:
        return found["units"], float(found["seconds"])


def _contacts(hole: Borehole, order: list[str]) -> Iterator[list[float | None]]:
    """Yield those at which the log first reaches a unit that is lower in the order."""
    reached = 0
    for upper, lower in pairwise(each for each in hole.intervals if each.unit):
        reached, below = max(reached, order.index(upper.unit or "")), order.index(lower.unit or "")
        if below > reached:
            yield [hole.x, hole.y, hole.ground_level, lower.top, reached, below]
