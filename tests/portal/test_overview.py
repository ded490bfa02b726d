import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from PIL import Image

from portal.projects.services import create_project
from tests.ifc_text import guid
from tests.portal.test_structure_search import HOUSE
from tests.samples import FLAT_SITE, PLACED_IFC, READINGS

OVERVIEW = "/api/v1/overview/"


@pytest.fixture
def site(worker):
    worker.take({"site.csv": FLAT_SITE, "House.ifc": HOUSE, "log.csv": READINGS})


def test_a_project_has_its_counts_its_live_sensors_and_what_people_did(api, site):
    series = {"sensor": "Temp", "times": [timezone.now().isoformat()], "values": [3]}
    api.post("readings/", {"series": [series]})
    api.post("views/", {"name": "Pier", "state": ""})

    (row,) = api.rows(OVERVIEW)

    counts = {"boreholes": 5, "strata": 3, "structures": 1, "sensors": 2, "live_sensors": 1}
    assert row["counts"] == counts | {"open_alarms": 0}
    assert (row["activity"][0]["title"], len(row["activity"])) == ("Pier", 5)


def test_the_picture_has_another_address_when_the_layers_change(api, worker):
    worker.take({"site.csv": FLAT_SITE, "a.ifc": PLACED_IFC})
    first = api.rows(OVERVIEW)[0]["picture_url"]
    picture = api.get(first)
    api.delete(f"assets/{api.rows('assets/')[0]['id']}/")

    assert Image.open(io.BytesIO(picture.getvalue())).getpixel((450, 250))[3] == 255
    assert "immutable" in picture["Cache-Control"]
    assert api.rows(OVERVIEW)[0]["picture_url"] != first
    assert api.get("picture/")["Cache-Control"] == "no-store"


def test_more_projects_take_no_more_queries_and_a_stranger_sees_none(api, owner, client_of, member):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert {row["picture_url"] for row in api.rows(OVERVIEW)} == {None}
        return len(made)

    for_one = queries()
    for name in "ABC":
        create_project(owner, name=name)

    assert queries() == for_one
    assert client_of(member(None)).rows(OVERVIEW) == []


def test_one_search_finds_every_kind(api, site):
    def found(text):
        groups = api.get("search/", {"search": text, "limit": 2}).json()
        return {g["kind"]: (g["count"], [hit["name"] for hit in g["hits"]]) for g in groups}

    assert found("ro") == {"stratum": (1, ["ROCK"]), "element": (1, ["Roof"])}
    assert found("bh")["borehole"] == (5, ["BH1", "BH2"])
    assert found("STRAIN") == {"sensor": (1, ["Strain"])}
    assert found("wall sud") == {"element": (1, ["Außenwand SÜD"])}
    assert found("'%_") == {}


def test_the_index_says_which_place_holds_each_element(api, site):
    index = api.get(f"assets/{api.rows('assets/')[0]['id']}/index/").json()

    holders = [None if n is None else index["places"][n]["global_id"] for n in index["holders"]]
    assert dict(zip(index["names"], holders, strict=True)) == {
        "Außenwand SÜD": guid("level"),
        "Inner 100%": guid("level"),
        "Roof": guid("LEVEL"),
        "Loose": None,
    }


def test_every_version_of_an_asset_keeps_its_files(api, worker):
    for _ in range(2):
        asset = worker.take({"House.ifc": HOUSE})["made"]["asset"]

    new, old = api.get(f"assets/{asset}/versions/").json()

    assert [(v["number"], v["files"]["is_current"]) for v in (new, old)] == [(2, True), (1, False)]
    assert api.get(old["files"]["downloads"][0]["url"]).getvalue().startswith(b"PK")


def test_a_viewer_saves_views_for_all_and_changes_only_their_own(api, client_of, member):
    viewer = client_of(member("viewer"))
    theirs, others = (
        each.post("views/", {"name": "A", "state": "apart=1"}).json()["id"]
        for each in (viewer, api)
    )

    assert {row["created_by"] for row in viewer.rows("views/")} == {"a-viewer", "owner"}
    assert viewer.delete(f"views/{others}/").status_code == 403
    assert viewer.patch(f"views/{theirs}/", {"name": "B"}).status_code == 200
    assert api.delete(f"views/{theirs}/").status_code == 204
