"""The top, the sides and the base of a model, and its groundwater."""

from dataclasses import replace

import numpy as np
import pytest
import rasterio
import shapely

from geomodel import Measurement, Water, read_terrain
from geomodel.core import errors
from tests.ground_sites import (
    CORNERS,
    assert_fills_its_block,
    hole,
    log_at,
    model_of,
    on_map,
    volumes_of,
)
from tests.samples import EASTING, NORTHING, geotiff

FLAT = [hole(x, y, CLAY=2, SAND=3, ROCK=4) for x, y in CORNERS]


def hill(tmp_path, gap=slice(0), **more):
    """10 m high in the middle of the site, and 1 m under the collars around that."""
    x, y = np.meshgrid(*[np.arange(-49.0, 150, 2)] * 2)
    levels = 49 + (10 - np.hypot(x - 50, y - 50) / 4).clip(0)
    levels[:, gap] = -9999
    return read_terrain(geotiff(tmp_path, levels, cell=2, nodata=-9999, **more))


def test_the_top_follows_the_terrain_tied_to_the_collars(tmp_path):
    model = model_of(*FLAT, terrain=hill(tmp_path))

    assert model.ground_levels(on_map((0, 0), (50, 30))) == pytest.approx([50, 55], abs=0.1)
    assert log_at(model, 50, 30)["CLAY"] == (0, 2)


def test_where_the_terrain_has_no_data_the_collars_stand_in(tmp_path):
    model = model_of(*FLAT, terrain=hill(tmp_path, gap=slice(70, None)))

    assert model.ground_levels(on_map((100, 0), (50, 30))) == pytest.approx([50, 55], abs=0.1)
    assert 50 <= model.ground_levels(on_map((100, 50)))[0] < 50.5
    assert "no data at 2 boreholes" in model.problems[0].message


@pytest.mark.parametrize("mark", [-9999, -999, 0])
def test_a_gap_that_the_terrain_does_not_declare_is_no_pit(tmp_path, mark):
    levels = np.full((100, 100), 50.0)
    levels[40:60, 40:60] = mark

    model = model_of(*FLAT, terrain=read_terrain(geotiff(tmp_path, levels, cell=2)))

    assert model.ground_levels(on_map((50, 50))) == pytest.approx([50])


def test_the_sea_beside_a_shore_is_no_gap(tmp_path):
    levels = np.tile(np.arange(-50.0, 50).clip(0), (100, 1))

    terrain = read_terrain(geotiff(tmp_path, levels, cell=2))

    assert terrain.levels(np.array(on_map((1, 0), (101, 0))), "EPSG:27700").tolist() == [0, 25]


@pytest.mark.parametrize(
    ("unit", "metres"),
    [("cm", 0.01), ("International foot", 0.3048), ("Foot_US", 1200 / 3937), ("metre", 1)],
)
def test_the_terrain_is_read_in_the_unit_of_its_band(tmp_path, unit, metres):
    path = geotiff(tmp_path, np.ones((4, 4)))
    with rasterio.open(path, "r+") as raster:
        raster.units = (unit,)

    assert read_terrain(path).metres == metres


def test_a_terrain_that_misses_the_site_is_refused(tmp_path):
    with pytest.raises(errors.UnusableData, match="no level at any borehole"):
        model_of(*FLAT, terrain=hill(tmp_path, corner=(EASTING + 9000, NORTHING)))


def test_a_concave_outline_with_a_courtyard_is_filled_down_to_a_chosen_base():
    ring = on_map((0, 0), (90, 0), (90, 30), (30, 30), (30, 90), (0, 90))
    outline = shapely.Polygon(ring, [on_map((10, 10), (20, 10), (20, 20), (10, 20))])

    model = model_of(*FLAT, outline=outline, base=47)

    assert volumes_of(model) == pytest.approx({"CLAY": 2 * 4400, "SAND": 4400})
    assert model.covers(on_map((15, 15), (60, 60), (60, 15))).tolist() == [False, False, True]
    assert_fills_its_block(model)


def test_holes_on_the_outline_are_honoured():
    on_rim = [hole(37, 0, CLAY=6, ROCK=4), hole(100, 61.3, CLAY=7, ROCK=4)]

    model = model_of(*FLAT, *on_rim, outline=shapely.Polygon(on_map(*CORNERS)), method="kriging")

    assert [log_at(model, 37, 0)["CLAY"], log_at(model, 100, 61.3)["CLAY"]] == [(0, 6), (0, 7)]
    assert model.problems == ()
    assert_fills_its_block(model)


def test_a_bed_that_goes_on_for_good_does_not_lower_the_base():
    hill = [hole(0, 0, 90, SHALE=45), hole(0, 100, 90, GRANITE=5)]
    valley = [hole(100, y, 50, SHALE=5) for y in (0, 100)]

    assert 35 < model_of(*hill, *valley, order=["SHALE", "GRANITE"]).base_level < 45


def test_the_margin_is_as_wide_as_asked():
    assert model_of(*FLAT, margin=20).outline().bounds == pytest.approx(
        np.ravel(on_map((-20, -20), (120, 120)))
    )


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"base": 60}, "Give a lower one"),
        ({"base": float("nan")}, "Give a lower one"),
        ({"margin": 0}, "margin"),
        ({"outline": shapely.box(0, 0, 9, 9)}, "not where the boreholes are"),
        ({"outline": shapely.Polygon(on_map((0, 0), (9, 9), (9, 0), (0, 9)))}, "crosses itself"),
    ],
)
def test_an_extent_that_cannot_be_is_refused(options, says):
    with pytest.raises(errors.InvalidOption, match=says):
        model_of(*FLAT, **options)


def test_groundwater_meets_the_standing_levels_or_else_the_strikes():
    waters = [(Water(4, "strike"), Water(1), Water(2), Water(9)), (Water(6, "strike"),), (), ()]

    model = model_of(*(replace(h, water=w) for h, w in zip(FLAT, waters, strict=True)))

    assert model.water_levels(on_map((0, 0), (50, 0), (100, 0))) == pytest.approx(
        [48, 46, 44], abs=0.02
    )
    assert model.scene().companions["contacts"].elements[-1].name == "Groundwater"
    assert model_of(*FLAT).water_levels(on_map((0, 0))) is None


def test_a_stratum_carries_its_depths_and_its_tests():
    tests = tuple(Measurement("spt_n", depth, value=n) for depth, n in ((1, 4), (3, 20), (4, 30)))

    sand = model_of(replace(FLAT[0], measurements=tests), *FLAT[1:]).strata[1]

    assert (sand.least_depth_m, sand.mean_thickness_m, sand.greatest_depth_m) == pytest.approx(
        (2, 3, 5)
    )
    assert [(each.count, each.mean) for each in sand.statistics] == [(2, 25)]
