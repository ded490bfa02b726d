import pytest

from geomodel import read_boreholes
from tests.samples import FLAT_SITE, write

HOLE = {
    "name": "TP1",
    "x": 400010.123456,
    "y": 300010,
    "ground_level": 50,
    "client": "Port",
    "start_date": "2026-03-04",
    "intervals": [
        {"top": 0, "base": 2, "description": "Soft CLAY"},
        {"top": 3, "base": 4, "unit": "SAND"},
    ],
    "measurements": [{"name": "cohesion", "top": 1, "value": 12}],
    "water": [{"depth": 1.5, "kind": "strike"}],
}


@pytest.fixture
def hole(api):
    return f"boreholes/{api.post('boreholes/', HOLE).json()['id']}/"


def test_a_hole_that_is_typed_in_is_checked_stored_and_modelled(api, worker, hole):
    worker.drain()
    record = api.get(hole).json()

    assert (record["x"], record["crs"], record["client"]) == (400010.123456, "EPSG:27700", "Port")
    assert record["measurements"][0]["unit"] == "kPa"
    assert "nothing is logged from 2 m" in record["problems"][0]["message"]
    assert [stratum["name"] for stratum in api.rows("strata/")] == ["SAND"]


def test_an_edit_changes_only_what_is_sent_and_goes_into_the_history(api, hole):
    before = api.get(hole).json()

    after = api.patch(hole, {"ground_level": 51, "water": []}).json()
    edit, added = api.rows(f"{hole}history/")

    assert {name for name in before if before[name] != after[name]} == {
        "ground_level",
        "height_m",
        "water",
    }
    assert (edit["actor"], edit["cause"], added["cause"]) == ("owner", "Edited", "Added")
    assert edit["changes"] == [
        {"field": "ground_level", "old": 50, "new": 51},
        {"field": "water", "old": 1, "new": 0},
    ]


@pytest.mark.parametrize(
    ("values", "says"),
    [
        ({"intervals": [{"top": 2, "base": 1}]}, "intervals.0.base"),
        ({"intervals": [{"top": 2}]}, "intervals.0.base"),
        ({"measurements": [{"name": "cohesion", "top": 1, "value": 1, "unit": "psi"}]}, "kPa"),
        ({"x": None}, "both x and y"),
        ({"x": 9e6}, "outside the area"),
        ({"crs": "25832"}, "needs x and y"),
        ({"inclination_deg": 250}, "inclination_deg"),
        ({"end_date": "4 March"}, "end_date"),
    ],
)
def test_a_faulty_edit_is_refused_by_name_and_changes_nothing(api, hole, values, says):
    before = api.get(hole).json()

    assert says in api.patch(hole, values).json()["message"]
    assert api.get(hole).json() == before


def test_a_name_is_used_once(api, hole):
    assert api.post("boreholes/", {"name": "TP1"}).status_code == 409


def test_rules_are_previewed_then_saved_and_never_alter_the_log(api, worker, hole):
    rules = api.get("coding-rules/starting/").json()
    outcome = api.post("coding-rules/preview/", rules).json()
    assert outcome["rules"] == [{"name": "CLAY", "count": 1, "length_m": 2}]
    assert api.get(hole).json()["intervals"][0]["model_unit"] == ""

    api.post("coding-rules/", rules)
    worker.drain()

    first = api.get(hole).json()["intervals"][0]
    assert (first["unit"], first["model_unit"], first["description"]) == ("", "CLAY", "Soft CLAY")
    assert [stratum["name"] for stratum in api.rows("strata/")] == ["CLAY", "SAND"]
    assert [(s["stratum"], s["mean"]) for s in api.get("properties/").json()] == [("CLAY", 12)]
    assert api.get("properties/results/?name=cohesion").json()[0]["level"] == 49


def test_units_have_parents_without_circles_and_an_order_that_the_model_follows(api, worker):
    worker.take({"site.csv": FLAT_SITE})
    clay = f"units/{api.rows('units/')[0]['id']}/"
    age = f"units/{api.post('units/', {'code': 'Q', 'colour': '#ffffff'}).json()['id']}/"

    assert api.patch(clay, {"parent": "Q", "name": "Clay"}).json()["kind"] == "soil"
    assert [api.patch(age, {"parent": "CLAY"}).status_code, api.delete(age).status_code] == [
        400,
        409,
    ]

    api.post("units/order/", {"codes": ["ROCK", "SAND", "CLAY"]})
    worker.drain()
    assert [unit["code"] for unit in api.rows("units/")] == ["ROCK", "SAND", "CLAY", "Q"]
    assert api.rows("strata/")[0]["name"] == "ROCK"


def test_a_log_comes_for_the_screen_and_as_a_pdf(api, hole):
    (sheet,) = api.get(f"{hole}log/").json()["sheets"]
    pdf = api.get(f"{hole}pdf/")

    assert ">Soft CLAY<" in sheet
    assert (pdf.getvalue()[:4], pdf["Content-Type"]) == (b"%PDF", "application/pdf")


def test_an_export_has_the_holes_as_they_are_now(api, worker, hole, tmp_path):
    def exported():
        job = api.post("boreholes/exports/", {"format": "ags"}).json()
        worker.drain()
        address = api.get(f"jobs/{job['id']}/").json()["made"]["download"]
        return read_boreholes(write(tmp_path, "out.ags", api.get(address).getvalue())).boreholes[0]

    assert (exported().x, exported().client) == (400010.123456, "Port")
    api.patch(hole, {"client": "Harbour"})
    assert exported().client == "Harbour"


def test_an_angle_that_a_survey_would_overrule_is_refused(api, hole):
    survey = [{"depth": d, "inclination_deg": 60 - d, "azimuth_deg": 90} for d in (0, 4)]
    api.patch(hole, {"survey": survey})

    assert "from its survey" in api.patch(hole, {"inclination_deg": 70}).json()["message"]
    assert api.patch(hole, {"inclination_deg": 70, "survey": []}).json()["inclination_deg"] == 70
