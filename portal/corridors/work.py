"""Reads alignments, in a job's child process."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from geomodel.core.crs import WGS84, reproject
from geomodel.core.errors import LimitExceeded
from geomodel.core.report import Problem
from geomodel.corridors.passage import at_depth
from geomodel.corridors.reading import read_alignments
from geomodel.ground.storage import load_ground
from portal.jobs.workbench import Workbench

Way = tuple[str, float, list[list[float]]]
"""A name, a first chainage, and rows of longitude, latitude and level."""

MOST_POINTS = 20_000

_MOST_WAYS = 20
_STAND_IN_DEPTH = 10


def read_ways(
    bench: Workbench, ground_file: Path, crs: str | None
) -> tuple[list[Way], list[Problem]]:
    ground, ways = load_ground(ground_file), list[Way]()
    alignments, problems = read_alignments(bench.files[0], crs := crs or ground.crs)
    if len(alignments) > _MOST_WAYS:
        raise LimitExceeded(
            f"It has {len(alignments)} alignments, and {_MOST_WAYS} are taken at once."
        )
    for each in alignments:
        if len(each.points) > MOST_POINTS:
            raise LimitExceeded(
                f"{each.name} has over {MOST_POINTS:,} points. Thin it, or split it."
            )
        way = replace(each, points=reproject(each.points, crs, ground.crs))
        if not ground.covers(way.at(np.linspace(0, way.length, 500))[:, :2]).any():
            problems.append(Problem("warning", way.name, "It does not cross the ground model."))
        if not way.has_levels:
            way = at_depth(way, ground, _STAND_IN_DEPTH)
            words = f"It has no levels, so its ends were put {_STAND_IN_DEPTH} m deep. Edit them."
            problems.append(Problem("warning", way.name, words))
        ways.append((way.name, way.start, reproject(way.points, ground.crs, WGS84).tolist()))
    return ways, problems
