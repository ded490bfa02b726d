"""Synthetic sites, and checks on a model that use none of its own arithmetic."""

import numpy as np
import pytest
import shapely

from geomodel import Borehole, Interval, Measurement, Site, Unit, Water, build_ground_model
from tests.samples import EASTING, NORTHING

CORNERS = [(0, 0), (100, 0), (100, 100), (0, 100)]
SQUARE = shapely.box(EASTING, NORTHING, EASTING + 100, NORTHING + 100)


def logged(x, y, runs, level=50, **more):
    """`runs` has each unit with its thickness."""
    depths = np.cumsum([0, *(thickness for _, thickness in runs)]).tolist()
    log = (Interval(depths[n], depths[n + 1], unit) for n, (unit, _) in enumerate(runs))
    log = tuple(interval for interval in log if interval.base > interval.top)
    return Borehole(f"{x:g}/{y:g}", EASTING + x, NORTHING + y, level, log, **more)


def hole(x, y, level=50, **thicknesses):
    return logged(x, y, list(thicknesses.items()), level)


def scattered(count, seed=1):
    """The corners of the square, and more points in it."""
    return [
        *CORNERS,
        *np.random.default_rng(seed).uniform(0, 100, (count - 4, 2)).round(1).tolist(),
    ]


def model_of(*holes, **options):
    return build_ground_model(Site(holes, "EPSG:27700"), **options)


def on_map(*points):
    return [(EASTING + x, NORTHING + y, *rest) for x, y, *rest in points]


def runs_at(model, x, y):
    return [(i.unit, i.top, i.base) for i in model.probe(on_map((x, y)))[0]]


def log_at(model, x, y):
    return {unit: (top, base) for unit, top, base in runs_at(model, x, y)}


def volumes_of(model):
    return {stratum.name: stratum.volume_m3 for stratum in model.strata}


def assert_fills_its_block(model):
    """Each solid is a manifold, and together they have the volume under the top."""
    meshes = [element.mesh for element in model.scene().elements]
    for mesh in (mesh.welded(1e-5) for mesh in meshes):
        assert mesh.is_closed
        assert mesh.volume > 0
        assert set(np.unique(np.sort(mesh.edges) @ [1 << 30, 1], return_counts=True)[1]) == {2}
    plan = model.block.plan
    areas = shapely.area(shapely.polygons(plan.points[plan.triangles]))
    block = areas @ (model.block.levels[0] - model.base_level)[plan.triangles].mean(axis=1)
    assert areas.sum() == pytest.approx(model.outline().area)
    assert sum(mesh.volume for mesh in meshes) == pytest.approx(block)
    assert sum(volumes_of(model).values()) == pytest.approx(block)


def missed_length(each, log):
    """The most that a predicted log lacks of any interval of a vertical hole."""
    return max(
        i.base
        - i.top
        - sum(max(0, min(i.base, p.base) - max(i.top, p.top)) for p in log if p.unit == i.unit)
        for i in each.intervals
        if i.unit
    )


def flat_model(tests=lambda x, y: (), **options):
    """The square from level 50 to 30: 2 m of FILL, 6 m of CLAY, and 12 m of ROCK."""
    runs = [("FILL", 2), ("CLAY", 6), ("ROCK", 10)]
    spots = [(x, y) for x in range(0, 101, 25) for y in range(0, 101, 25)]
    holes = (logged(x, y, runs, measurements=tuple(tests(x, y))) for x, y in spots)
    return model_of(*holes, outline=SQUARE, base=30, method="tin", **options)


def dipping_model():
    """The same square, with CLAY from 4 m thick in the west to 14 m in the east, over ROCK."""
    holes = (hole(x, y, CLAY=4 + x / 10, ROCK=3) for x, y in CORNERS)
    return model_of(*holes, outline=SQUARE, base=30, method="tin")


def varied_model():
    """It has a cavity, a parent unit, water, tests, and a name that markup could trip on."""
    values = {
        "cohesion": (25, "kPa"),
        "friction_angle": (28, "°"),
        "moisture_content": (30, "%"),
        "Lead": (7, "mg/kg"),
    }
    tests = tuple(Measurement(name, 2, value=float(v), unit=u) for name, (v, u) in values.items())
    runs, more = (
        [("CLAY", 5), ("R&ß<", 3), ("VOID", 1), ("R&ß<", 5)],
        {"water": (Water(2),), "client": "Port & Co"},
    )
    holes = (
        *(logged(x, y, runs[:2]) for x, y in CORNERS),
        logged(50, 50, runs, measurements=tests, **more),
    )
    units = (Unit("CLAY", "Soft clay", parent="Drift"), Unit("R&ß<", kind="rock"))
    return build_ground_model(Site(holes, "EPSG:27700", units=units), outline=SQUARE, base=30)
