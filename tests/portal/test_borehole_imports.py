import numpy as np
import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.test.utils import CaptureQueriesContext

from geomodel.boreholes import reading
from portal.jobs import running
from tests.samples import FLAT_SITE, geotiff, workbook

UNCODED = "id,x,y,z,top,base,description\nA,400000,300000,9,0,2,Soft CLAY\nA,,,,2,5,Dense SAND\n"


def records(api):
    return [api.get(f"boreholes/{row['id']}/").json() for row in api.rows("boreholes/")]


def preview(api, job):
    return api.get(f"borehole-imports/{job['made']['boreholes']}/").json()["preview"]


def undo(api, job):
    return api.post(f"borehole-imports/{job['made']['boreholes']}/undo/")


def test_a_review_stores_nothing_until_its_columns_are_mended_and_it_is_committed(api, worker):
    sheet = [["Nr", "Easting", "Northing", "Von", "Ende", "Boden"], ["A", 4e5, 3e5, 0, 150, "Ton"]]
    first = worker.take({"log.xlsx": workbook(Log=sheet)}, review=True)
    proposed = {c["heading"]: c["field"] for c in preview(api, first)["tables"][0]["columns"]}
    choices = [("Nr", "id", ""), ("Ende", "base", "cm"), ("Boden", "unit", "")]
    options = {"columns": [{"heading": h, "field": f, "unit": u} for h, f, u in choices]}

    api.post(f"jobs/{first['id']}/retry/", options | {"review": True})
    (second,) = worker.drain()
    assert (proposed["Von"], proposed["Ende"], api.rows("boreholes/")) == ("top", "extra", [])
    assert preview(api, second)["collars"] == [
        {
            "name": "A",
            "longitude": pytest.approx(-2.0014, abs=1e-4),
            "latitude": pytest.approx(52.5978, abs=1e-4),
        }
    ]

    api.post(f"jobs/{second['id']}/retry/", options)
    worker.drain()
    assert [(i["base"], i["unit"]) for i in records(api)[0]["intervals"]] == [(1.5, "Ton")]


def test_a_review_shows_what_stands_in_the_way_beside_the_columns(api, worker):
    api.patch("", {"crs": ""})

    found = preview(api, worker.take({"site.csv": FLAT_SITE}, review=True))

    assert (found["fault"]["code"], found["hole_count"], len(found["tables"])) == (
        "missing_crs",
        5,
        1,
    )


def test_importing_again_updates_and_never_duplicates(api, worker):
    tests = "id,depth,SPT\nBH1,1,5\nBH1,2,9\n"
    worker.take({"site.csv": FLAT_SITE, "spt.csv": tests})
    before = records(api)

    job = worker.take({"site.csv": FLAT_SITE, "spt.csv": tests})
    assert (records(api), job["problems"][-1]["message"]) == (
        before,
        "5 holes were in the project, unchanged.",
    )

    worker.take({"more.csv": "id,depth,SPT\nBH1,2,10\nBH1,3,20\n"})
    assert [each["value"] for each in records(api)[0]["measurements"]] == [5, 10, 20]
    assert records(api)[0]["intervals"] == before[0]["intervals"]


def test_undoing_an_import_puts_everything_back(api, worker):
    worker.take({"site.csv": FLAT_SITE})
    before, units = records(api), api.rows("units/")
    second = (
        "id,x,y,z,top,base,unit\nBH1,400001,300000,51,0,4,PEAT\nNEW,400020,300020,50,0,1,PEAT\n"
    )
    job = worker.take({"second.csv": second})

    assert undo(api, job).json()["undone_at"] is not None
    worker.drain()

    assert (records(api), api.rows("units/")) == (before, units)
    assert [stratum["name"] for stratum in api.rows("strata/")] == ["CLAY", "SAND", "ROCK"]
    assert undo(api, job).status_code == 409


def test_an_undo_that_would_lose_later_work_is_refused_until_that_is_undone(api, worker):
    api.patch("", {"crs": ""})
    first = worker.take({"site.csv": UNCODED}, crs="27700", starting_rules=True)
    second = worker.take({"spt.csv": "id,depth,SPT\nA,1,5\n"})

    assert "changed since, which would be lost: A." in undo(api, first).json()["message"]
    assert [undo(api, job).status_code for job in (second, first)] == [200, 200]
    assert (records(api), api.rows("units/"), api.get("").json()["crs"]) == ([], [], "")
    assert api.get("coding-rules/").json() == {"rules": []}


def test_storing_takes_the_same_queries_however_many_holes(api, worker):
    def queries(count, prefix):
        rows = (f"{prefix}{n},{400000 + n},300000,9,0,2,{prefix},7\n" for n in range(count))
        job = api.upload({"a.csv": "id,x,y,z,top,base,unit,SPT\n" + "".join(rows)}).json()["jobs"][
            0
        ]
        with CaptureQueriesContext(connection) as captured:
            assert running.run_job(job["id"]).state == "succeeded"
        return len(captured)

    queries(1, "Z")
    assert queries(3, "A") == queries(300, "B")


def test_a_file_past_the_limit_is_refused_at_once(api, monkeypatch):
    monkeypatch.setattr(reading, "MOST_BYTES", 100)

    assert api.upload({"site.csv": FLAT_SITE}).status_code == 413
    assert api.rows("uploads/") == []


def test_a_missing_level_is_shown_as_estimated_from_neighbours_and_then_from_a_terrain(
    api, worker, tmp_path
):
    def level():
        hole = api.rows("boreholes/?name=X")[0]
        return hole["ground_level"], hole["estimated_level"], hole["level_source"]

    worker.take({"site.csv": FLAT_SITE + "X,400020,300020,,0,1,CLAY,\n"})
    assert level() == (None, 50, "neighbours")

    worker.take({"dem.tif": geotiff(tmp_path, np.full((2, 2), 48.5)).read_bytes()})
    assert level() == (None, 48.5, "terrain")


@pytest.mark.django_db(transaction=True)
def test_holes_that_were_stored_before_there_were_rules_keep_their_logs_and_units(api, worker):
    worker.take({"site.csv": FLAT_SITE})
    before = records(api)
    latest = MigrationExecutor(connection).loader.graph.leaf_nodes()

    MigrationExecutor(connection).migrate([("boreholes", "0001_initial")])
    MigrationExecutor(connection).migrate(latest)

    assert records(api) == before
    assert api.patch(f"boreholes/{before[0]['id']}/", {"client": "Port"}).status_code == 200


INCLINED = "id,x,y,z,dip,azimuth\nA,400000,300000,9,60,90\n"


def test_collars_that_come_again_leave_a_survey_as_it_is(api, worker):
    survey = "id,at,dip,azimuth\nA,0,60,90\nA,20,50,95\n"
    worker.take({"collars.csv": INCLINED, "survey.csv": survey})

    worker.take({"collars.csv": INCLINED})

    assert [station["inclination_deg"] for station in records(api)[0]["survey"]] == [60, 50]


def test_an_import_that_turns_a_hole_upright_says_so(api, worker):
    worker.take({"collars.csv": INCLINED})

    job = worker.take({"levels.csv": "id,x,y,z\nA,400000,300000,8\n"})

    assert "was inclined at 60° and is now vertical" in job["problems"][0]["message"]


def test_an_undo_takes_back_only_the_rules_that_its_import_added(api, worker):
    own = {"unit": "CLAY", "logged": [""], "words": ["till"]}
    before = api.post("coding-rules/", {"rules": [own]}).json()
    worker.drain()
    job = worker.take({"site.csv": UNCODED}, starting_rules=True)

    undo(api, job)

    assert api.get("coding-rules/").json() == before
