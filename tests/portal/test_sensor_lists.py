import pytest

from tests.samples import PLACED_IFC


def by_code(api):
    return {row["code"]: row for row in api.rows("sensors/")}


def test_a_list_adds_sensors_and_names_the_rows_that_it_leaves_out(api, worker):
    job = worker.take(
        {
            "list.csv": "Code;Name;Kind;Unit;Easting;Northing;Level;Scale\n"
            "007;Crack;displacement;mm;400000;300000;12,5;0,5\n"
            "T1;Air;;°C;;;;\n"
            "T1;Again;;;;;;\n"
            "X;Half;;;400000;;;\n"
        }
    )

    sensors = by_code(api)
    assert (job["kind"], [*sensors]) == ("sensors", ["007", "T1"])
    assert (sensors["007"]["level"], sensors["007"]["scale"]) == (12.5, 0.5)
    assert sensors["007"]["location"]["coordinates"] == pytest.approx([-2.0014, 52.5978], abs=1e-3)
    assert sensors["T1"]["kind"] == "temperature"
    problems = job["problems"]
    assert [each["where"] for each in problems] == ["list.csv, row 4", "list.csv, row 5"]


def test_a_listed_sensor_goes_to_its_element_and_stays_there_in_a_new_version(api, worker):
    worker.take({"a.ifc": PLACED_IFC})
    (asset,) = api.rows("assets/")
    element = api.rows(f"assets/{asset['id']}/elements/")[0]["global_id"]
    api.post("sensors/", {"code": "S1", "name": "Kept", "unit": "mm"})

    worker.take({"list.csv": f"code,name,element\nS1,,{element}\n"}, kind="sensors")
    worker.take({"a.ifc": PLACED_IFC + "\n"})

    sensor = by_code(api)["S1"]
    assert api.rows("assets/")[0]["version"]["number"] == 2
    assert (sensor["name"], sensor["asset"], sensor["element"]) == ("Kept", asset["id"], element)
    assert sensor["location"] is not None
