"""Walks every route in the OpenAPI document, so that a new one cannot be forgotten."""

import re

import numpy as np
import pytest
from django.db import transaction
from drf_spectacular.generators import SchemaGenerator
from rest_framework.response import Response
from rest_framework.test import APIRequestFactory, force_authenticate

from portal.accounts.models import User
from portal.analysis.models import Detector, Tracker
from portal.projects.services import create_project
from portal.projects.views import InProject
from tests.field_work import change, new_id, photo, whole_hole
from tests.map_files import orthophoto, zipped_pipe
from tests.pits import described
from tests.portal.shapes import CAVE, shape
from tests.portal.test_field import send_piece, sync
from tests.samples import FLAT_SITE, PLACED_IFC, READINGS, geotiff

INSIDE = "/api/v1/projects/{project_id}/"
PUBLIC = {"/api/v1/session/", "/api/v1/setup/"}
ROLES = ["viewer", "field", "editor", "owner"]
ROUTES = [
    (method, path)
    for path, methods in SchemaGenerator().get_schema(public=True)["paths"].items()
    for method in methods
]


def least_role(method, path):
    subject = path.removeprefix(INSIDE).split("/")[0]
    is_question = subject.endswith(("-models", "layers", "elements", "analyses"))
    if subject == "recipients" or (subject, method) == ("field", "patch"):
        return "owner"
    if method == "get" or is_question or path.endswith(("/exports/", "/section/", "/views/")):
        return "viewer"
    if subject in ("", "members", "base-maps", "devices"):
        return "owner"
    return (
        "field"
        if subject in ("readings", "replays", "alarms", "field", "field-photos")
        else "editor"
    )


@pytest.fixture
def addresses(api, worker, project, tmp_path):
    """Every route inside a project, with the ids of rows that exist."""
    worker.take({"a.ifc": PLACED_IFC, "b.csv": FLAT_SITE, "c.csv": READINGS})
    worker.take({"dem.tif": geotiff(tmp_path, np.full((2, 2), 50.0)).read_bytes()})
    api.post(f"assets/{api.rows('assets/')[0]['id']}/exports/", {"format": "glb"})
    api.post(
        "corridors/", {"name": "Sewer", "line": shape("LineString", (0, 0), (50, 50)), "depth_m": 4}
    )
    api.post("regions/", CAVE)
    api.post("excavations/", {"definition": described(depth=4, wall={"toe_depth": 5})})
    api.post("views/", {"name": "Pier", "state": ""})
    worker.take({"a.zip": zipped_pipe(tmp_path), "b.tif": orthophoto(tmp_path).read_bytes()})
    api.patch("voxel-settings/", {"width_m": 5})
    worker.drain()
    sensor = api.rows("sensors/")[0]
    api.post("replays/", {"sensors": [sensor["id"]], "speed": 0.01})
    api.post("devices/", {"name": "Pier"})
    api.post("recipients/", {"kind": "email", "address": "a@example.org"})
    api.post(
        "limits/", {"sensor": sensor["id"], "kind": "above", "severity": "warning", "threshold": 0}
    )
    api.post("readings/", {"series": [{"sensor": sensor["code"], "times": [1], "values": [1]}]})

    sync(api, change(new_id(), whole_hole()))
    send_piece(api, picture := new_id(), photo(side=9))
    score = project.sensors.first()
    Tracker.objects.create(project=project, sensors=[], window_s=60, modes=[])
    Detector.objects.create(
        project=project,
        sensors=[],
        explain_by=[],
        baseline_until=score.latest_at,
        step_s=60,
        score=score,
    )

    def filled(path):
        address = f"/api/v1/projects/{project.id}/"
        for part in re.findall(r"[^/]+/?", path.removeprefix(INSIDE)):
            if part == "{path}":
                files = {"layers": "tiles/tileset.json", "levels": "far/tileset.json"}
                part = files.get(path.removeprefix(INSIDE).split("/")[0], "0/0/0.webp")
            elif address.endswith("field-photos/"):
                part = f"{picture}/"
            elif part.startswith("{"):
                part = api.rows(address)[0]["global_id" if "global" in part else "id"] + "/"
            address += part
        return address

    return {(method, path): filled(path) for method, path in ROUTES if path.startswith(INSIDE)}


def statuses(client, addresses):
    found = {}
    for (method, path), address in addresses.items():
        with transaction.atomic():
            found[method, path] = client.generic(method.upper(), address).status_code
            transaction.set_rollback(True)
    return found


def test_each_role_can_do_exactly_what_it_is_granted(addresses, client_of, member):
    for rank, role in enumerate(ROLES):
        found = statuses(client_of(member(role)), addresses)

        refused = {route for route, status in found.items() if status == 403}
        assert refused == {route for route in found if ROLES.index(least_role(*route)) > rank}
        assert {found[each] for each in found.keys() - refused if each[0] == "get"} == {200}
        assert max(found.values()) < 500


def test_a_stranger_finds_nothing_not_even_through_a_project_of_their_own(
    addresses, client_of, member, project
):
    stranger = member(None)
    own = str(create_project(stranger, name="Mine").id)
    borrowed = {
        (method, path): address.replace(str(project.id), own)
        for (method, path), address in addresses.items()
        if path.count("{") > 1
    }

    assert set(statuses(client_of(stranger), addresses).values()) == {404}
    assert set(statuses(client_of(stranger), borrowed).values()) == {404}
    assert [row["name"] for row in client_of(stranger).rows("/api/v1/projects/")] == ["Mine"]


def test_every_route_but_signing_in_needs_a_user(addresses, client_of, project):
    others = {(m, p): p.replace("{id}", str(project.id)) for m, p in ROUTES if p not in PUBLIC}

    assert set(statuses(client_of(None), others | addresses).values()) == {401}


def test_a_handler_that_names_no_action_is_closed_even_to_an_administrator(project):
    class Forgetful(InProject):
        def list(self, request, **address):
            return Response("secret")

    request = APIRequestFactory().get("/")
    force_authenticate(request, User.objects.create_superuser("root"))

    assert Forgetful.as_view({"get": "list"})(request, project_id=project.id).status_code == 403


@pytest.mark.parametrize(
    "path", ["../../../uploads", "tiles/%2e%2e/%2e%2e/x", "/etc/passwd", "tiles", "a%00"]
)
def test_a_layers_files_end_at_its_folder(api, worker, path):
    worker.take({"a.ifc": PLACED_IFC})

    assert api.get(f"layers/{api.rows('layers/')[0]['id']}/files/{path}").status_code == 404


def test_a_deleted_project_is_gone_for_everybody(api):
    assert api.delete("").status_code == 204
    assert api.get("layers/").status_code == 404
    assert api.rows("/api/v1/projects/") == []
