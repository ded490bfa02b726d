import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from geomodel import (
    Borehole,
    Interval,
    Site,
    build_ground_model,
    cut_section,
    load_ground_model,
    save_ground_model,
    write_section,
)
from geomodel.core import errors
from geomodel.ground.estimation.tin import interpolate
from geomodel.ground.probing import probe_file
from tests.ground_sites import (
    CORNERS,
    SQUARE,
    assert_fills_its_block,
    hole,
    log_at,
    logged,
    model_of,
    on_map,
    scattered,
    volumes_of,
)
from tests.samples import EASTING, NORTHING, write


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


@pytest.mark.parametrize("method", ["auto", "tin", "idw", "kriging", "lithology"])
def test_a_buried_channel_is_recovered_with_its_volume(method):
    def channel(x):
        return 6 * np.sin(np.pi * x / 100) ** 2

    holes = (hole(x, y, FILL=1, GRAVEL=channel(x), ROCK=8) for x, y in scattered(90))

    model = model_of(*holes, method=method, outline=SQUARE, base=30)

    truth = {"FILL": 10_000, "GRAVEL": 30_000, "ROCK": 160_000}
    assert volumes_of(model) == pytest.approx(truth, rel=0.06)
    assert method in (model.method, "auto")


def test_kriging_keeps_a_level_contact_level_under_a_hill():
    def ground(x, y):
        return 50 + 6 * np.sin(x / 7) * np.cos(y / 9)

    holes = (hole(x, y, ground(x, y), SAND=ground(x, y) - 40, ROCK=3) for x, y in scattered(30))
    model = model_of(*holes, method="kriging")

    rock = model.strata[1]
    assert (rock.top_level, model.validation.contact_rmse_m) == pytest.approx((40, 0), abs=0.01)
    assert model.probe(on_map((33, 44)), [61])[0][1].top == pytest.approx(21, abs=0.01)


@pytest.mark.parametrize("seed", [5, 6, 7])
def test_twin_holes_that_disagree_a_little_do_not_make_kriging_swing(seed):
    rng = np.random.default_rng(seed)
    spots = [(x + apart, y) for x, y in scattered(15, seed) for apart in (0, 0.15)]
    holes = (hole(x, y, FILL=rng.uniform(4.5, 5.5), ROCK=20) for x, y in spots)

    logs = model_of(*holes, method="kriging").probe(on_map(*scattered(200)))

    assert [log[0].base for log in logs] == pytest.approx([5] * 200, abs=0.6)


def test_an_inclined_hole_meets_each_contact_where_it_really_is():
    runs = [("CLAY", 10), ("SAND", 4), ("BOULDER", 1), ("SAND", 5), ("ROCK", 4)]
    slanted = logged(20, 50, runs, inclination_deg=30, azimuth_deg=90)

    model = model_of(*(hole(x, y, CLAY=2, SAND=3, ROCK=9) for x, y in CORNERS), slanted)

    def at(along):
        return log_at(model, 20 + along * np.sqrt(3) / 2, 50)

    found = at(10)["CLAY"][1], at(14)["BOULDER"][0], at(15)["BOULDER"][1], at(20)["ROCK"][0]
    assert found == pytest.approx((5, 7, 7.5, 10), abs=0.01)
    assert model.problems == ()


@pytest.mark.parametrize("method", ["tin", "idw", "kriging", "lithology"])
@pytest.mark.parametrize("count", [1, 2, 9])
def test_one_hole_or_holes_in_a_line_will_do(method, count):
    model = model_of(*(hole(9 * n, 9 * n, CLAY=2 + n, ROCK=9) for n in range(count)), method=method)

    assert [log_at(model, 9 * n, 9 * n)["CLAY"][1] for n in range(count)] == [*range(2, 2 + count)]
    assert_fills_its_block(model)


def test_of_holes_at_one_spot_the_deepest_prevails_and_the_other_is_reported():
    twin = replace(hole(0, 0, CLAY=1, ROCK=1), id="twin")

    model = model_of(*(hole(x, y, CLAY=2, ROCK=5) for x, y in CORNERS), twin, method="kriging")

    assert log_at(model, 0, 0)["CLAY"] == (0, 2)
    assert [(p.where, "ROCK 1 to 2 m" in p.message) for p in model.problems] == [("twin", True)]


def test_a_log_that_starts_at_depth_says_nothing_of_what_is_above():
    cored = replace(hole(50, 50), intervals=(Interval(8, 12, "ROCK"),))

    model = model_of(*(hole(x, y, CLAY=2, SAND=3, ROCK=5) for x, y in CORNERS), cored)

    assert log_at(model, 50, 50)["SAND"] == (2, 5)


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
    odd = logged(9, 9, [("CLAY", 2.18), ("ROCK", 1), ("VOID", 1), ("ROCK", 1)])
    model = model_of(*(hole(x, y, CLAY=2 + x / 50, ROCK=9) for x, y in CORNERS), odd)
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


def test_a_model_in_the_first_format_opens_whole(tmp_path):
    manifest = {
        "format": "lithospan-ground-model", "version": 1, "crs": "EPSG:27700", "method": "tin",
        "units": [{"name": "CLAY", "colour": "#86a9bd"}, {"name": "ROCK", "colour": "#b9694a"}],
        "validation": {"accuracy": 0.5, "contact_rmse_m": None}, "problems": [],
    }  # fmt: skip
    arrays = {
        "points": np.array(on_map((0, 0), (10, 0), (0, 10))),
        "triangles": np.array([[0, 1, 2]]),
        "levels": np.repeat([[50.0], [48], [40]], 3, axis=1),
    }
    with zipfile.ZipFile(tmp_path / "m.lsgm", "w") as archive:
        archive.writestr("model.json", json.dumps(manifest))
        for name, array in arrays.items():
            np.save(content := io.BytesIO(), array)
            archive.writestr(f"{name}.npy", content.getvalue())

    model = load_ground_model(tmp_path / "m.lsgm")

    assert (volumes_of(model), model.validation.accuracy) == ({"CLAY": 100, "ROCK": 400}, 0.5)
    assert log_at(model, 99, 99) == {"CLAY": (0, 2), "ROCK": (2, 10)}
    assert model.probabilities(on_map((1, 1, 49)))["CLAY"] == [1]
    write_section(cut_section(model, on_map((0, 1), (5, 1))), tmp_path / "a.svg")
    assert "CLAY" in (tmp_path / "a.svg").read_text()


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


def test_a_site_that_was_given_in_degrees_is_probed_in_degrees(tmp_path):
    holes = (
        Borehole(
            f"BH{n}",
            -1.5 + n / 100,
            53.8,
            50,
            (Interval(0, 2 + n, "CLAY"), Interval(2 + n, 9, "ROCK")),
        )
        for n in range(3)
    )
    model = build_ground_model(Site(tuple(holes), "EPSG:4326"))

    site = probe_file(model, write(tmp_path, "p.csv", "id,x,y\nP,-1.49,53.8\n"))

    assert site.boreholes[0].intervals[0] == Interval(0, 3, "CLAY")
    assert [problem.severity for problem in site.problems] == ["info"]


def test_probing_says_when_two_points_share_an_id(saved, tmp_path):
    points = f"id,x,y\nP,{EASTING + 50},{NORTHING}\nP,{EASTING + 60},{NORTHING}\n"

    assert "listed twice" in str(probe_file(saved[0], write(tmp_path, "p.csv", points)).problems)


def test_points_without_a_position_are_refused(saved, tmp_path):
    with pytest.raises(errors.UnusableData, match="no point has a position"):
        probe_file(saved[0], write(tmp_path, "p.csv", "id,x,y\nP,east,1\n"))
