import pytest

from tests.samples import FLAT_SITE


def test_boreholes_are_stored_as_logged_and_become_strata(api, worker):
    job = worker.take({"site.csv": FLAT_SITE})
    hole, strata = api.rows("boreholes/")[0], api.rows("strata/")

    assert job["message"] == "Imported 5 boreholes with 15 intervals."
    assert (hole["name"], hole["x"], hole["y"], hole["ground_level"]) == ("BH1", 4e5, 3e5, 50)
    assert (
        hole["intervals"][1].items()
        >= {"top": 2, "base": 5, "unit": "SAND", "description": "Sand"}.items()
    )
    assert [(s["name"], s["volume_m3"] / s["area_m2"]) for s in strata[:2]] == [
        ("CLAY", pytest.approx(2)),
        ("SAND", pytest.approx(3)),
    ]
    assert {layer["kind"]: layer["feature_count"] for layer in api.rows("layers/")} == {
        "boreholes": 15,
        "strata": 3,
        "contacts": 3,
    }


def test_boreholes_and_strata_filter_by_box(api, worker):
    worker.take({"site.csv": FLAT_SITE})
    around_bh1 = "?bbox=-2.0016,52.5977,-2.0012,52.5979"

    assert [hole["name"] for hole in api.rows(f"boreholes/{around_bh1}")] == ["BH1"]
    assert [len(api.rows(f"strata/{box}")) for box in (around_bh1, "?bbox=0,0,1,1")] == [3, 0]


def test_listing_boreholes_takes_the_same_queries_however_many(
    api, worker, django_assert_num_queries
):
    worker.take({"site.csv": FLAT_SITE})

    with django_assert_num_queries(4):
        assert len(api.rows("boreholes/")) == 5


def test_a_project_without_a_crs_asks_for_it_and_then_keeps_it(api, worker):
    api.patch("", {"crs": ""})

    job = worker.take({"site.csv": FLAT_SITE})

    assert (job["error_code"], api.rows("boreholes/")) == ("missing_crs", [])
    api.post(f"jobs/{job['id']}/retry/", {"crs": "27700"})
    assert [each["state"] for each in worker.drain()] == ["succeeded"] * 2
    assert api.get("").json()["crs"] == "EPSG:27700"


def test_logs_can_come_before_their_collars(api, worker):
    worker.take({"logs.csv": "id,top,base,unit\nA,0,2,CLAY\n"})
    assert api.rows("layers/") == []

    worker.take({"collars.csv": "id,x,y,z\nA,400000,300000,9\n"})

    assert [(s["name"], s["top_level"]) for s in api.rows("strata/")] == [("CLAY", 9)]


def test_a_log_that_replaces_a_longer_one_is_pointed_out(worker):
    worker.take({"site.csv": FLAT_SITE})

    (problem,) = worker.take({"more.csv": "id,top,base,unit\nBH1,9,12,ROCK\n"})["problems"][:-1]

    assert "from 0 to 9 m was replaced by one from 9 to 12 m" in problem["message"]


def test_coordinates_in_feet_come_back_as_surveyed(api, worker):
    api.patch("", {"crs": "EPSG:2263"})

    worker.take({"site.csv": "id,x,y,z,top,base,unit\nA,1000000.25,200000,10,0,10,CLAY\n"})
    (hole,) = api.rows("boreholes/")

    assert (hole["x"], hole["y"], hole["ground_level"]) == (
        1_000_000.25,
        200_000,
        pytest.approx(3.048, abs=1e-4),
    )
    assert len(api.rows("strata/?bbox=-73.95,40.71,-73.94,40.72")) == 1


def test_holes_outside_the_projects_crs_are_modelled_in_their_utm_zone(api, worker):
    worker.take({"site.csv": "id,lat,lon,z,top,base,unit\nA,34.02,-84.51,300,0,2,CLAY\n"})

    report = api.get(f"jobs/{api.rows('jobs/?kind=ground')[0]['id']}/").json()

    assert (report["message"], "EPSG:32616" in report["problems"][0]["message"]) == (
        "Built 1 stratum.",
        True,
    )


def test_logs_without_units_are_drawn_and_the_report_says_why_there_are_no_strata(api, worker):
    worker.take({"site.csv": "id,x,y,z,top,base\nA,400000,300000,9,0,2\n"})

    report = api.get(f"jobs/{api.rows('jobs/?kind=ground')[0]['id']}/").json()

    assert [layer["kind"] for layer in api.rows("layers/")] == ["boreholes"]
    assert "unit code" in report["problems"][-1]["message"]


def test_deleting_a_hole_or_changing_a_colour_rebuilds_the_ground(api, worker):
    worker.take({"site.csv": FLAT_SITE + "BH6,400020,300020,50,0,1,FILL,\n"})
    clay = next(unit for unit in api.rows("units/") if unit["code"] == "CLAY")

    api.delete(f"boreholes/{api.rows('boreholes/?name=BH6')[0]['id']}/")
    api.patch(f"units/{clay['id']}/", {"colour": "#123456"})

    assert len(worker.drain()) == 1
    assert api.rows("strata/")[0].items() >= {("name", "CLAY"), ("colour", "#123456")}
    assert len(api.rows("layers/")) == 3
