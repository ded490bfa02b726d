"""Undoing a deletion, and finding out who did what."""

from datetime import timedelta

import pytest
from django.utils import timezone

from portal.overview.trash import erase_old_projects
from portal.projects.models import Project
from portal.sensors.models import Sensor
from tests.pits import described
from tests.portal.shapes import CAVE, shape
from tests.samples import FLAT_SITE, PLACED_IFC, READINGS


@pytest.fixture
def site(api, worker):
    worker.take({"a.ifc": PLACED_IFC, "b.csv": FLAT_SITE, "c.csv": READINGS})
    line = shape("LineString", (0, 0), (50, 50))
    api.post("corridors/", {"name": "Sewer", "line": line, "depth_m": 4})
    api.post("regions/", CAVE)
    api.post("excavations/", {"definition": described(depth=4, wall={"toe_depth": 5})})
    worker.drain()


@pytest.mark.usefixtures("site")
def test_what_is_deleted_comes_back_with_all_that_is_drawn_of_it(api, worker):
    def state():
        drawn = sorted((each["kind"], each["feature_count"]) for each in api.rows("layers/"))
        return drawn, {name: [row["id"] for row in api.rows(f"{name}/")] for name in lists}

    lists = ("assets", "boreholes", "sensors", "corridors", "regions", "excavations")
    before = state()
    model = next(each["id"] for each in api.rows("assets/") if each["name"] == "a")
    for name, ids in (before[1] | {"assets": [model]}).items():
        api.delete(f"{name}/{ids[0]}/")
    worker.drain()
    deleted, between = api.rows("deleted/"), state()

    assert {api.post(f"deleted/{each['id']}/restore/").status_code for each in deleted} == {204}
    worker.drain()

    assert [each["subject"] + "s" for each in deleted] == [*lists[::-1]]
    assert between[0] != before[0]
    assert (state(), api.rows("deleted/")) == (before, [])


def test_a_name_that_has_been_taken_is_a_conflict_and_old_deletions_stay(api):
    first = api.post("sensors/", {"code": "S1"}).json()["id"]
    api.delete(f"sensors/{first}/")
    api.post("sensors/", {"code": "S1"})

    assert "now has another 'S1'" in api.post(f"deleted/{first}/restore/").json()["message"]
    Sensor.with_deleted.filter(pk=first).update(deleted_at=timezone.now() - timedelta(days=31))
    assert api.post(f"deleted/{first}/restore/").status_code == 404


@pytest.mark.usefixtures("site")
def test_only_an_owner_brings_back_a_project_and_only_for_thirty_days(
    api, client_of, member, project, settings, django_capture_on_commit_callbacks
):
    editor, address = client_of(member("editor")), f"/api/v1/deleted-projects/{project.id}/restore/"
    api.delete("")
    Project.with_deleted.update(deleted_at=timezone.now() - timedelta(days=29))
    erase_old_projects()

    assert (editor.rows("/api/v1/deleted-projects/"), editor.post(address).status_code) == ([], 404)
    assert api.post(address).status_code == 204
    assert len(editor.rows("boreholes/")) == 5

    Project.with_deleted.update(deleted_at=timezone.now() - timedelta(days=31))
    with django_capture_on_commit_callbacks(execute=True):
        erase_old_projects()
    assert not Project.with_deleted.exists()
    assert [*settings.MEDIA_ROOT.iterdir()] == []


def test_the_record_is_searched_by_words_person_and_time(api, client_of, member):
    editor = client_of(member("editor"))
    sensor = api.post("sensors/", {"code": "Pier 3"}).json()["id"]
    editor.patch(f"sensors/{sensor}/", {"unit": "kPa"})

    def found(query):
        return [(each["actor"], each["verb"]) for each in api.rows(f"events/?{query}")]

    assert found("search=pier") == [("a-editor", "updated"), ("owner", "created")]
    assert found("search=PIER kpa") == found("actor=a-editor") == [("a-editor", "updated")]
    assert found("search=%25") == found("until=2020-01-01T00:00Z") == []
