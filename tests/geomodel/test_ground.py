import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from geomodel import (
    Borehole,
    Interval,
    Site,
    build_ground_model,
    load_ground_model,
    save_ground_model,
)
from geomodel.core import errors
from geomodel.ground.estimation.tin import interpolate
from geomodel.ground.probing import probe_file
from tests.samples import EASTING, NORTHING, write

CORNERS = [(0, 0), (100, 0), (100, 100), (0, 100)]


def hole(x, y, level=50, **thicknesses):
    depths = np.cumsum([0, *thicknesses.values()]).tolist()
    log = [Interval(*span) for span in zip(depths, depths[1:], thicknesses, strict=False)]
    log = tuple(interval for interval in log if interval.base > interval.top)
    return Borehole(f"{x}/{y}", EASTING + x, NORTHING + y, level, log)


def model_of(*holes, **options):
    return build_ground_model(Site(holes, "EPSG:27700"), **options)


def log_at(model, x, y):
    return {i.unit: (i.top, i.base) for i in model.probe([EASTING + x, NORTHING + y])[0]}


def test_level_strata_have_the_volume_of_thickness_times_area():
    model = model_of(*(hole(x, y, CLAY=2, SAND=3, ROCK=4) for x, y in CORNERS))
    clay, sand, _ = model.strata

    assert (clay.volume_m3, sand.volume_m3) == pytest.approx(
        np.array([2, 3]) * model.outline().area
    )
    assert (sand.top_level, sand.base_level) == pytest.approx((48, 45))
    assert (model.validation.accuracy, model.validation.contact_rmse_m) == pytest.approx((1, 0))


def test_a_dipping_contact_is_a_plane_between_the_holes():
    model = model_of(*(hole(x, y, CLAY=2 + x / 50, ROCK=9) for x, y in CORNERS))

    assert log_at(model, 25, 60)["CLAY"] == (0, 2.5)


def test_a_unit_missing_from_one_hole_pinches_out_there():
    holes = [hole(x, y, CLAY=1, PEAT=1.5 * (x > 0), ROCK=5) for x, y in CORNERS]

    model = model_of(*holes)

    assert "PEAT" not in log_at(model, 0, 0)
    assert log_at(model, 100, 0)["PEAT"] == (1, 2.5)


def test_a_hole_that_stops_short_pushes_the_contact_under_its_end():
    model = model_of(*(hole(x, y, CLAY=2, ROCK=5) for x, y in CORNERS), hole(50, 50, CLAY=6))

    assert log_at(model, 50, 50)["CLAY"] == (0, 6)


def test_a_valley_is_not_dammed_where_its_row_of_points_bends_inward():
    known = np.array([(0, 0), (50, 1), (100, 0), (0, 50), (50, 50), (100, 50)], dtype=float)
    levels = np.array([[20.0], [0], [20], [20], [0], [20]])

    at_edge = interpolate(known, levels, np.array([[50.0, 0.2], [50, -5]]))

    assert at_edge == pytest.approx(0, abs=0.1)


@settings(max_examples=25)
@given(
    st.dictionaries(
        st.tuples(st.integers(0, 8), st.integers(0, 8)),
        st.tuples(st.integers(40, 60), *[st.sampled_from([0, 0, 0.5, 3])] * 3),
        min_size=1,
        max_size=10,
    )
)
def test_any_site_gives_closed_solids_that_honour_every_hole(spots):
    holes = [
        hole(20 * x, 20 * y, level, A=a, B=b, C=c, ROCK=2)
        for (x, y), (level, a, b, c) in spots.items()
    ]

    model = model_of(*holes, order=["A", "B", "C", "ROCK"])

    for stratum, element in zip(model.strata, model.scene().elements, strict=True):
        assert element.mesh.is_closed
        assert element.mesh.volume == pytest.approx(stratum.volume_m3)
    for each, log in zip(holes, model.probe([(h.x, h.y) for h in holes]), strict=True):
        tops = {i.unit: i.top for i in log}
        assert all(tops[i.unit] == pytest.approx(i.top, abs=0.01) for i in each.intervals)


def test_contacts_are_the_tops_of_the_solids():
    model = model_of(*(hole(x, y, CLAY=2, ROCK=4) for x, y in CORNERS))

    rock = model.scene().companions["contacts"].elements[1]

    assert rock.name == "Top of ROCK"
    assert rock.mesh.bounds[:, 2] == pytest.approx([48, 48])
    assert rock.mesh.area == pytest.approx(model.outline().area)


def test_a_log_against_the_order_is_reported():
    model = model_of(*(hole(x, y, CLAY=2, ROCK=4) for x, y in CORNERS), hole(9, 9, ROCK=1, CLAY=2))

    assert [(p.where, "ROCK 0 to 1 m" in p.message) for p in model.problems] == [("9/9", True)]


def test_two_distant_sites_are_not_joined():
    with pytest.raises(errors.LimitExceeded, match="spread over 500 km"):
        model_of(hole(0, 0, CLAY=1), hole(0, 500_000, CLAY=1))


def test_degrees_are_modelled_in_their_utm_zone():
    site = Site((Borehole("A", 11.5, 48.1, 500, (Interval(0, 1, "X"),)),), "EPSG:4326")

    assert build_ground_model(site).crs == "EPSG:32632"


@pytest.mark.parametrize("options", [{"order": ["CLAY"]}, {"order": ["ROCK"] * 2}, {"method": "x"}])
def test_unusable_options_are_refused(options):
    with pytest.raises(errors.InvalidOption):
        model_of(hole(0, 0, CLAY=1, ROCK=1), **options)


@pytest.fixture
def saved(tmp_path):
    model = model_of(*(hole(x, y, CLAY=2 + x / 50, ROCK=9) for x, y in CORNERS))
    save_ground_model(model, tmp_path / "m.lsgm")
    return model, tmp_path / "m.lsgm"


def test_a_saved_model_comes_back_whole(saved):
    model, path = saved

    loaded = load_ground_model(path)

    assert (loaded.strata, loaded.validation, loaded.crs) == (
        model.strata,
        model.validation,
        model.crs,
    )


def test_a_model_from_a_newer_release_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "m.lsgm", "w") as archive:
        archive.writestr("model.json", json.dumps({"version": 999}))

    with pytest.raises(errors.UnsupportedVersion, match="Upgrade"):
        load_ground_model(tmp_path / "m.lsgm")


def test_a_model_that_is_cut_off_is_refused(saved):
    _, path = saved
    path.write_bytes(path.read_bytes()[:-100])

    with pytest.raises(errors.TruncatedFile):
        load_ground_model(path)


def test_probing_stops_at_the_given_depth_and_warns_outside(saved, tmp_path):
    points = (
        f"id,x,y,depth\nin,{EASTING + 50},{NORTHING + 50},4\nout,{EASTING + 900},{NORTHING},1\n"
    )

    site = probe_file(saved[0], write(tmp_path, "p.csv", points))

    assert site.boreholes[0].intervals == (Interval(0, 3, "CLAY"), Interval(3, 4, "ROCK"))
    assert [(p.severity, p.where) for p in site.problems] == [("warning", "out")]
