import pytest
from rest_framework.test import APIClient

from portal.accounts.models import Token, User
from portal.accounts.services import setup_code

pytestmark = pytest.mark.django_db

SESSION, PROJECTS = "/api/v1/session/", "/api/v1/projects/"
RIGHT = {"username": "owner", "password": "a long password"}


def test_signing_in_and_out(owner):
    client = APIClient()

    assert client.post(SESSION, RIGHT | {"password": "wrong"}).status_code == 401
    assert client.post(SESSION, RIGHT).json()["user"]["username"] == "owner"
    assert client.get(PROJECTS).status_code == 200
    client.delete(SESSION)
    assert client.get(PROJECTS).status_code == 401


def test_another_site_can_neither_sign_a_visitor_in_nor_act_for_them(owner):
    client = APIClient(enforce_csrf_checks=True)

    assert client.post(SESSION, RIGHT).status_code == 403
    client.force_login(owner, "django.contrib.auth.backends.ModelBackend")
    assert client.post(PROJECTS, {"name": "x"}).status_code == 403


def test_guessing_is_locked_out(owner):
    client = APIClient()
    for _ in range(10):
        client.post(SESSION, RIGHT | {"password": "wrong"})

    response = client.post(SESSION, RIGHT)

    assert (response.status_code, response.json()["code"]) == (429, "locked_out")


def test_the_first_administrator_needs_the_code_and_a_good_password_and_comes_once():
    client, given = (
        APIClient(),
        {"code": setup_code(), "username": "root", "password": "granite 4 ever"},
    )

    assert client.get(SESSION).json()["needs_administrator"]
    assert client.post("/api/v1/setup/", given | {"code": "guess"}).status_code == 400
    assert (
        "password" in client.post("/api/v1/setup/", given | {"password": "short"}).json()["invalid"]
    )
    assert client.post("/api/v1/setup/", given).json()["user"]["is_administrator"]
    assert client.post("/api/v1/setup/", given | {"username": "second"}).status_code == 409
    assert User.objects.count() == 1


def test_a_token_acts_as_its_user_until_it_is_revoked(api, client_of, member):
    made = api.post("/api/v1/tokens/", {"name": "logger"}).json()
    script = APIClient(headers={"Authorization": f"Bearer {made['secret']}"})
    address = f"/api/v1/tokens/{made['token']['id']}/"

    assert script.get(PROJECTS).json()["count"] == 1
    assert made["secret"] not in str(Token.objects.values())
    assert client_of(member("owner")).delete(address).status_code == 404
    api.delete(address)
    assert script.get(PROJECTS).status_code == 401


def test_changing_the_password_needs_the_old_one_and_ends_other_sessions(owner):
    here, elsewhere = APIClient(), APIClient()
    here.post(SESSION, RIGHT)
    elsewhere.post(SESSION, RIGHT)
    change = {"old_password": RIGHT["password"], "password": "granite 4 ever"}

    assert here.post("/api/v1/password/", change | {"old_password": "x"}).status_code == 400
    assert here.post("/api/v1/password/", change).status_code == 204
    assert [client.get(PROJECTS).status_code for client in (here, elsewhere)] == [200, 401]
