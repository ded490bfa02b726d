"""Where a hole is: its path, and its level where that is missing."""

from math import pi

import numpy as np
import pytest

from geomodel import Borehole, Site, Station, read_terrain
from geomodel.boreholes.collars import placed
from geomodel.boreholes.paths import offsets_along
from geomodel.core import errors
from tests.samples import EASTING, NORTHING, geotiff


def test_between_two_stations_a_hole_is_an_arc_and_below_the_last_it_is_straight():
    # A sixth of a circle with a radius of 100 m, which starts straight down and bends east.
    arc = 100 * pi / 3
    hole = Borehole("A", survey=(Station(10, 90, 0), Station(10 + arc, 30, 90)))

    offsets = offsets_along(hole, [5, 10 + arc / 2, 10 + arc, 20 + arc])

    root = np.sqrt(3) / 2
    assert offsets == pytest.approx(
        np.array(
            [
                (0, 0, -5),
                (100 - 100 * root, 0, -60),
                (50, 0, -10 - 100 * root),
                (50 + 10 * root, 0, -15 - 100 * root),
            ]
        )
    )


def test_a_missing_level_comes_from_the_terrain_or_else_from_the_neighbours(tmp_path):
    levels = np.array([[10.0, 20, -9999], [10, 20, -9999]])
    terrain = read_terrain(geotiff(tmp_path, levels, nodata=-9999))
    holes = [("A", 25, None), ("B", 180, 30), ("C", 200, None), ("D", 220, 40)]
    site = Site(tuple(Borehole(n, EASTING + x, NORTHING, z) for n, x, z in holes), "EPSG:27700")

    found = [(h.ground_level, h.level_source) for h in placed(site, terrain).boreholes]

    assert found == [(12.5, "terrain"), (30, ""), (35, "neighbours"), (40, "")]


def test_a_terrain_may_be_in_another_system_and_in_feet(tmp_path):
    path = geotiff(tmp_path, np.full((4, 4), 100, "int16"), (980e3, 200e3), 5000, crs="EPSG:2263")

    level = read_terrain(path).levels(np.array([[-74.0, 40.7], [0, 0]]), "EPSG:4326")

    assert level == pytest.approx([30.48, np.nan], abs=0.001, nan_ok=True)


def test_a_picture_is_no_terrain(tmp_path):
    with pytest.raises(errors.UnusableData, match="picture"):
        read_terrain(geotiff(tmp_path, np.zeros((2, 2), "uint8")))
