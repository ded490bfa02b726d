import gzip
import re
import stat

import pytest
from django.contrib import admin
from django.urls import reverse

from geomodel.core.errors import InvalidOption
from portal import environment, home
from portal.accounts.models import User
from tests.samples import FLAT_SITE, PLACED_IFC, READINGS

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    "path", ["/", "/healthz", "/api/v1/schema/", "/api/v1/docs/", "/admin/login/"]
)
def test_public_pages_come_with_a_strict_policy(client, path):
    response = client.get(path)
    policy = response["Content-Security-Policy"]

    assert response.status_code == 200
    assert "default-src 'none'" in policy
    assert not any(loose in policy for loose in ("'unsafe-inline'", "'unsafe-eval'"))
    assert set(re.findall(r"http[^ ;]*", policy)) == {"http://localhost:*", "http://127.0.0.1:*"}
    assert "script-src 'self' 'wasm-unsafe-eval';" in f"{policy};"


def test_the_bundle_is_compressed_and_cached_for_good_but_its_page_is_not(client):
    page = client.get("/")

    script = client.get(
        re.search(r'src="(.*?)"', page.text)[1], headers={"Accept-Encoding": "gzip"}
    )

    assert "no-store" in page["Cache-Control"]
    assert (script["Content-Encoding"], "immutable" in script["Cache-Control"]) == ("gzip", True)


def test_an_unknown_address_gets_a_page_or_json(client):
    assert b"Go to your projects" in client.get("/nowhere").content
    assert client.get("/api/v1/nowhere/").json()["code"] == "not_found"


def test_an_unknown_host_is_told_the_remedy(client):
    response = client.get("/", headers={"Host": "portal.test"})

    assert (response.status_code, b"LITHOSPAN_HOSTS" in response.content) == (400, True)


def test_each_installation_makes_and_keeps_its_own_secret_key(tmp_path, settings):
    key = home.secret_key(tmp_path)

    assert key == home.secret_key(tmp_path) != settings.SECRET_KEY
    assert stat.S_IMODE((tmp_path / "secret-key").stat().st_mode) == 0o600


def test_a_faulty_setting_is_named(monkeypatch):
    monkeypatch.setenv("LITHOSPAN_JOB_SECONDS", "soon")

    with pytest.raises(InvalidOption, match="LITHOSPAN_JOB_SECONDS is 'soon'"):
        environment.positive_integer("LITHOSPAN_JOB_SECONDS", 1)


@pytest.fixture
def administrator(client):
    client.force_login(
        User.objects.create_superuser("root"), "django.contrib.auth.backends.ModelBackend"
    )
    return client


def test_every_admin_page_opens_with_nothing_from_another_host(administrator, api, worker):
    worker.take({"a.ifc": PLACED_IFC, "b.csv": FLAT_SITE, "c.csv": READINGS})
    api.post("/api/v1/tokens/", {"name": "x"})
    pages = []
    for model in admin.site._registry:
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        pages.append(reverse(f"{name}_changelist"))
        pages += [
            reverse(f"{name}_change", args=[row.pk]) for row in model._default_manager.all()[:1]
        ]

    responses = {page: administrator.get(page) for page in pages}

    assert {page: r.status_code for page, r in responses.items()} == dict.fromkeys(pages, 200)
    assert [page for page, r in responses.items() if b'src="http' in r.content] == []


def test_an_administrator_brings_back_a_deleted_asset_on_the_record(administrator, api, worker):
    asset = worker.take({"a.ifc": PLACED_IFC})["made"]["asset"]
    api.delete(f"assets/{asset}/")

    administrator.post(f"/admin/structures/asset/{asset}/change/", {"name": "a", "kind": "other"})

    assert len(api.rows("assets/")) == len(api.rows("layers/")) == 1
    assert api.rows("events/?subject=asset")[0]["actor"] == "root"


def test_the_admin_cannot_leave_a_project_without_an_owner(administrator, project, owner):
    page = f"/admin/projects/membership/{project.memberships.get().id}/change/"

    administrator.post(page, {"role": "viewer"})

    assert project.memberships.get().role == "owner"
    assert administrator.get(f"/admin/accounts/user/{owner.id}/delete/").status_code == 403


def test_answers_of_the_api_are_packed_for_clients_that_can_unpack_them(api):
    address = "/api/v1/coordinate-systems/?search=utm"
    packed = api.get(address, headers={"Accept-Encoding": "gzip"})

    assert gzip.decompress(packed.content) == api.get(address).content


@pytest.mark.parametrize("address", ["postgres://me:Secret#1@db/site", "postgres://me:Secret@db"])
def test_a_mistyped_address_is_refused_without_its_password(monkeypatch, tmp_path, address):
    monkeypatch.setenv("LITHOSPAN_DATABASE_URL", address)

    with pytest.raises(InvalidOption, match="LITHOSPAN_DATABASE_URL") as refusal:
        environment.database(tmp_path)

    assert "Secret" not in str(refusal.value)
