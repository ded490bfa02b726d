import pytest
from django.db import IntegrityError

from portal.projects import changes
from portal.projects.models import Event, Project
from tests.samples import FLAT_SITE, PLACED_IFC, READINGS

PROJECTS = "/api/v1/projects/"


def square(west, south):
    ring = [
        [west, south],
        [west + 1, south],
        [west + 1, south + 1],
        [west, south + 1],
        [west, south],
    ]
    return {"type": "Polygon", "coordinates": [ring]}


def test_whoever_creates_a_project_owns_it(api):
    made = api.post(
        PROJECTS, {"name": "Pier 4", "crs": "2263", "time_zone": "America/New_York"}
    ).json()

    assert (made["role"], made["crs"]) == ("owner", "EPSG:2263")
    assert made["crs_unit_m"] == pytest.approx(1200 / 3937)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("name", ""),
        ("name", "a\0b"),
        ("crs", "EPSG:4326"),
        ("crs", "nowhere at all"),
        ("time_zone", "../etc"),
        ("outline", square(400_000, 300_000)),
        ("outline", {"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]]}),
        ("outline", {"type": "Polygon", "coordinates": "x"}),
        ("outline", "POINT (1 1)"),
    ],
)
def test_a_faulty_value_is_refused_by_its_field(api, field, value):
    response = api.post(PROJECTS, {"name": "x", field: value})

    assert (response.status_code, list(response.json()["invalid"])) == (400, [field])


@pytest.mark.parametrize(
    ("bbox", "names"), [("0,50,1.5,52", ["near"]), ("170,-20,-170,0", ["far"]), ("9,9,10,10", [])]
)
def test_lists_filter_by_bounding_box(api, bbox, names):
    api.post(PROJECTS, {"name": "near", "outline": square(1, 51)})
    api.post(PROJECTS, {"name": "far", "outline": square(-179, -17)})

    assert [row["name"] for row in api.rows(f"{PROJECTS}?bbox={bbox}")] == names


@pytest.mark.parametrize("bbox", ["1,2,3", "0,60,1,50", "nan,0,1,1", "400000,300000,400100,300100"])
def test_a_faulty_box_is_refused(api, bbox):
    assert list(api.get(f"{PROJECTS}?bbox={bbox}").json()["invalid"]) == ["bbox"]


def test_lists_are_paged(api):
    for name in "ABC":
        api.post(PROJECTS, {"name": name})

    page = api.get(f"{PROJECTS}?limit=2&offset=1").json()

    assert (page["count"], [row["name"] for row in page["results"]]) == (4, ["B", "C"])


def test_a_change_is_recorded_with_its_author_and_the_old_value(api, client_of, member):
    client_of(member("owner")).patch("", {"name": "Renamed", "crs": "EPSG:27700"})

    latest, *earlier = api.rows("events/")

    assert (latest["actor"], latest["verb"], latest["subject"]) == ("a-owner", "updated", "project")
    assert latest["detail"] == {"name": {"from": "Test site", "to": "Renamed"}}
    assert [event["number"] for event in earlier] == [3, 2, 1]


def test_events_name_their_subjects_and_values_as_documented(api, worker):
    worker.take({"a.ifc": PLACED_IFC, "b.csv": FLAT_SITE, "c.csv": READINGS})
    api.patch("", {"outline": square(1, 51)})

    events = api.rows("events/")

    assert events[0]["detail"]["outline"]["to"] == square(1, 51)
    assert {event["subject"] for event in events} == {
        "project", "membership", "upload", "job", "layer", "borehole", "ground_model", "asset",
        "levels", "sensor", "readings",
    }  # fmt: skip


@pytest.mark.parametrize(
    "body", ["[" * 100_000, '{"code": "a", "kind": "\\ud800"}', "{", "[]"], ids=len
)
def test_a_body_that_is_no_usable_json_is_refused(api, body):
    assert api.post("sensors/", body, content_type="application/json").status_code == 400


def test_a_change_that_cannot_be_recorded_is_not_made(project, owner):
    Event.objects.create(project=project, number=project.last_event + 1)

    with pytest.raises(IntegrityError):
        changes.update(project, owner, {"name": "Renamed"})
    assert Project.objects.get().name == "Test site"


def test_members_are_added_once_and_the_last_owner_stays(api, member):
    (own,) = api.rows("members/")
    newcomer = {"username": member(None).username, "role": "owner"}

    assert api.delete(f"members/{own['id']}/").status_code == 409
    assert api.patch(f"members/{own['id']}/", {"role": "viewer"}).status_code == 409
    assert [api.post("members/", newcomer).status_code for _ in range(2)] == [201, 409]
    assert api.patch(f"members/{own['id']}/", {"role": "viewer"}).json()["role"] == "viewer"


@pytest.mark.parametrize("search", ["27700", "EPSG:27700", "british nat", "UK", "united kingdom"])
def test_a_crs_is_found_by_code_or_name(api, search):
    assert (
        api.get("/api/v1/coordinate-systems/", {"search": search}).json()[0]["code"] == "EPSG:27700"
    )
