"""Walks every route with every kind of user, so that a new one cannot be forgotten."""

import asyncio
import re

import numpy as np
import pytest
from asgiref.testing import ApplicationCommunicator
from django.db import connections, transaction
from drf_spectacular.generators import SchemaGenerator
from rest_framework.response import Response
from rest_framework.test import APIRequestFactory, force_authenticate

from portal import asgi, urls
from portal.accounts.models import User
from portal.accounts.services import create_token
from portal.analysis.models import Detector, Tracker
from portal.live.database import query, slow_query
from portal.projects.services import create_project
from portal.projects.views import InProject
from portal.sensors.devices import create_device
from tests.field_work import change, new_id, photo, whole_hole
from tests.map_files import orthophoto, zipped_pipe
from tests.pits import described
from tests.portal.shapes import CAVE, shape
from tests.portal.test_field import send_piece, sync
from tests.samples import FLAT_SITE, PLACED_IFC, READINGS, geotiff
from tests.server import PATIENCE_S

INSIDE = "/api/v1/projects/{project_id}/"
PUBLIC = {
    f"/api/v1/{each}/"
    for each in ("session", "setup", "join", "password/forgotten", "password/reset")
}
OF_ANY_USER = {
    f"/api/v1/{each}/"
    for each in (
        *("projects", "overview", "deleted-projects", "deleted-projects/{id}/restore"),
        *("tokens", "tokens/{id}", "password", "password/link"),
        *("coordinates", "coordinate-systems"),
    )
}
# What the OpenAPI document does not have. These hold no data, and are open to all.
SHELLS = {
    *("", "setup", "join", "reset", "field/", "field/worker.js", "favicon.ico"),
    *("healthz", "readyz", "api/v1/", "api/v1/schema/", "api/v1/docs/"),
    *(
        f"projects/{{}}{asset}{board}"
        for asset in ("", "/assets/{}")
        for board in ("", "/dashboard")
    ),
}
OGC = {
    "^ogc/?$": "/ogc/",
    **{f"ogc/{each}": f"/ogc/{each}" for each in ("api", "conformance", "collections")},
    "ogc/collections/{}": "/ogc/collections/sensors",
    "ogc/collections/{}/items": "/ogc/collections/sensors/items",
    "ogc/collections/{}/items/{}": "/ogc/collections/sensors/items/SENSOR",
}
BY_THEIR_OWN_SECRET = {"metrics", "shared/{}/{}"}
ROLES = ["viewer", "field", "editor", "owner"]
ROUTES = [
    (method, path)
    for path, methods in SchemaGenerator().get_schema(public=True)["paths"].items()
    for method in methods
]


def least_role(method, path):
    subject = path.removeprefix(INSIDE).split("/")[0]
    is_question = subject.endswith(("-models", "layers", "elements", "analyses"))
    if subject in ("recipients", "invitations", "tileset-links") or (subject, method) == (
        "field",
        "patch",
    ):
        return "owner"
    if subject == "deleted":
        return "editor"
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
    api.post("invitations/", {"role": "viewer"})
    api.post("tileset-links/", {"layer": api.rows("layers/")[0]["id"]})
    api.delete(f"sensors/{api.post('sensors/', {'code': 'Gone'}).json()['id']}/")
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


def patterns_of(patterns, start=""):
    for each in patterns:
        route = start + re.sub(r"<[^>]+>", "{}", str(each.pattern))
        yield from (
            patterns_of(each.url_patterns, route) if hasattr(each, "url_patterns") else [route]
        )


def test_there_is_no_route_that_these_tests_do_not_know():
    documented = {re.sub(r"{\w+}", "{}", path[1:]) for _, path in ROUTES}
    routes = {each for each in patterns_of(urls.urlpatterns) if not each.startswith("admin/")}

    assert routes - documented == SHELLS | BY_THEIR_OWN_SECRET | OGC.keys()
    assert {path for _, path in ROUTES if not path.startswith(INSIDE)} == PUBLIC | OF_ANY_USER
    assert [*patterns_of(asgi.SOCKETS)] == ["ws/projects/{}/", "ws/projects/{}/readings/", ""]


def test_what_is_outside_the_api_shows_a_project_to_its_members_only(
    api, client_of, member, project
):
    sensor = api.post("sensors/", {"code": "Secret"}).json()["id"]
    create_project(outsider := member(None), name="Mine")
    users = {role: member(role) for role in ROLES} | {"outsider": outsider, "stranger": None}
    features = [address.replace("SENSOR", sensor) for address in OGC.values()]
    others = ["/admin/", "/metrics", "/shared/guess/tileset.json"]

    for name, user in users.items():
        client = client_of(user)
        if user:
            client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        answers = [client.get(address) for address in features]
        shells = [client.get("/" + each.replace("{}", str(project.id))) for each in SHELLS]

        expected = [401] * 7 if user is None else [200] * 6 + [200 if name in ROLES else 404]
        assert [each.status_code for each in answers] == expected
        assert any(b"Secret" in each.content for each in answers) == (name in ROLES)
        assert not any(b"Secret" in e.content or b"Test site" in e.content for e in shells)
        assert [client.get(address).status_code for address in others] == [302, 404, 404]


@pytest.mark.django_db(transaction=True)
def test_sockets_open_for_members_and_for_their_projects_loggers_only(api, member, project, owner):
    other = create_project(outsider := member(None), name="Mine")
    keys = {
        name: create_token(user, "test")[1]
        for name, user in ({r: member(r) for r in ROLES} | {"outsider": outsider}).items()
    }
    keys |= {"stranger": "", "logger": create_device(project, owner, name="A")[1]}
    keys["other logger"] = create_device(other, outsider, name="B")[1]

    async def opens(path, key, origin="http://localhost"):
        headers = {"host": "localhost", "origin": origin, "authorization": f"Bearer {key}"}
        scope = {
            "type": "websocket",
            "path": f"/ws/projects/{project.id}/{path}",
            "query_string": b"",
            "headers": [(name.encode(), value.encode()) for name, value in headers.items()],
        }
        await (socket := ApplicationCommunicator(asgi.application, scope)).send_input(
            {"type": "websocket.connect"}
        )
        answer = await socket.receive_output(PATIENCE_S)
        await socket.send_input({"type": "websocket.disconnect", "code": 1000})
        await socket.wait(PATIENCE_S)
        await asyncio.gather(*(lane(connections.close_all) for lane in (query, slow_query)))
        return answer["type"] == "websocket.accept"

    def admitted(path, **more):
        return {name for name, key in keys.items() if asyncio.run(opens(path, key, **more))}

    assert admitted("") == {*ROLES}
    assert admitted("readings/") == {"logger"}
    assert admitted("other/") == set()
    assert admitted("", origin="https://elsewhere.example") == set()
    assert admitted("readings/", origin="https://elsewhere.example") == set()


def id_fields(schema, components, name="", seen=()):
    """Yield the names of the fields of a request that hold ids."""
    if (key := schema.get("$ref", "").rpartition("/")[2]) and key not in seen:
        yield from id_fields(components[key], components, name, (*seen, key))
    if schema.get("format") == "uuid":
        yield name
    for inner in (*schema.get("allOf", ()), *filter(None, [schema.get("items")])):
        yield from id_fields(inner, components, name, seen)
    for field, inner in schema.get("properties", {}).items():
        yield from id_fields(inner, components, field, seen)


def test_ids_of_another_project_are_refused_in_a_body(addresses, api, owner, worker):
    theirs = type(api)(create_project(owner, name="Other", crs="EPSG:27700"), owner)
    theirs.upload({"a.ifc": PLACED_IFC, "b.csv": FLAT_SITE, "c.csv": READINGS})
    worker.drain()
    line = shape("LineString", (0, 0), (50, 50))
    theirs.post("corridors/", {"name": "Sewer", "line": line, "depth_m": 4})
    lists = {"asset": "assets/", "layer": "layers/", "corridor": "corridors/", "ids": "boreholes/"}
    usual = {
        **{"code": "New", "severity": "warning", "threshold": 1, "speed": 1, "window_s": 600},
        **{"baseline_until": "2026-03-14T08:00:01Z", "conditions": [], "colour_by": "unit"},
    }
    more = {"limits/": {"kind": "above"}, "exports/": {"format": "csv"}}
    document, tried = SchemaGenerator().get_schema(public=True), 0

    for (method, path), address in addresses.items():
        content = document["paths"][path][method].get("requestBody", {}).get("content", {})
        schema = content.get("application/json", {}).get("schema", {})
        fields = {*id_fields(schema, document["components"]["schemas"])}
        # A tablet makes up the ids of its logs and changes, and they count within one project.
        for field in fields if "/field/" not in path else ():

            def body(foreign, fields=fields, path=path):
                ids = {
                    f: (theirs if f == foreign else api).rows(
                        lists.get(f.removesuffix("s") if f != "ids" else f, "sensors/")
                    )[0]["id"]
                    for f in fields
                }
                many = {f: [key] if f.endswith(("s", "_by")) else key for f, key in ids.items()}
                return (
                    usual
                    | more.get(path.rpartition("}/")[2].rpartition("boreholes/")[2], {})
                    | many
                )

            with transaction.atomic():
                own, foreign = (getattr(api, method)(address, body(each)) for each in (None, field))
                transaction.set_rollback(True)
            tried += 1
            assert foreign.status_code in (400, 404), (path, field, foreign.content)
            # The refusal is for that id, and not for something else in the body.
            assert own.status_code < 300 or own.content != foreign.content, (
                path,
                field,
                own.content,
            )
    assert tried > 15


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
