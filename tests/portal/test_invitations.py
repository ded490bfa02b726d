"""Invitations and forgotten passwords, with and without a mail server."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from portal.accounts.models import User
from portal.projects.models import Invitation
from tests.server import eventually

NEWCOMER = {"username": "newcomer", "password": "granite and gravel"}


@pytest.fixture
def mail(settings, mailoutbox):
    settings.MAIL_SERVER, settings.SITE_URL = {"host": "127.0.0.1"}, "https://portal.example"
    return mailoutbox


def code_in(text):
    return re.search(r"#(\S+)", text)[1]


def join(link, client=None, **given):
    return (client or APIClient()).post("/api/v1/join/", {"code": code_in(link), **given})


def reset(link, password="a new long password"):
    return APIClient().post(
        "/api/v1/password/reset/", {"code": code_in(link), "password": password}
    )


def test_a_link_makes_one_newcomer_a_member_without_any_mail(api, project):
    made, browser = api.post("invitations/", {"role": "field"}).json(), APIClient()

    assert join(made["link"], **NEWCOMER | {"password": "short"}).status_code == 400
    assert join(made["link"], **NEWCOMER | {"username": "\uff2fWNER"}).status_code == 409
    assert code_in(made["link"]) not in str(
        [*Invitation.objects.values(), *project.events.values()]
    )
    assert join(made["link"], browser, **NEWCOMER).json() == {"project": str(project.id)}

    assert not made["is_mailed"]
    assert browser.get(f"/api/v1/projects/{project.id}/").json()["role"] == "field"
    assert join(made["link"], **NEWCOMER | {"username": "second"}).json()["code"] == "dead_link"


def test_an_invitation_is_mailed_and_an_existing_user_accepts_it(api, client_of, member, mail):
    made = api.post("invitations/", {"role": "editor", "email": "a@example.org"}).json()
    guest = client_of(member(None))

    assert (made["is_mailed"], mail[0].to) == (True, ["a@example.org"])
    assert "https://portal.example/join#" in mail[0].body
    assert join(mail[0].body, guest).status_code == 200
    assert guest.get("").json()["role"] == "editor"


def test_a_link_dies_when_it_is_withdrawn_or_old_or_its_maker_is_no_owner(api, client_of, member):
    second = client_of(member("owner"))
    withdrawn, old, orphan = (
        c.post("invitations/", {"role": "owner"}).json() for c in (api, api, second)
    )

    api.delete(f"invitations/{withdrawn['invitation']['id']}/")
    Invitation.objects.filter(pk=old["invitation"]["id"]).update(
        expires_at=timezone.now() - timedelta(1)
    )
    api.patch(f"members/{api.rows('members/')[0]['id']}/", {"role": "editor"})

    assert {join(each["link"], **NEWCOMER).json()["code"] for each in (withdrawn, old, orphan)} == {
        "dead_link"
    }
    assert not User.objects.filter(username="newcomer").exists()


def test_a_mailed_link_sets_a_password_once_and_strangers_learn_nothing(owner, mail):
    User.objects.update(email="owner@example.org")

    answers = [
        APIClient().post("/api/v1/password/forgotten/", {"username": name})
        for name in ("nobody", "Owner@example.org", "owner")
    ]

    assert {(each.status_code, each.content) for each in answers} == {(204, b"")}
    (message,) = eventually(lambda: mail)
    assert reset(message.body, "password").status_code == 400
    assert reset(message.body).json()["user"]["username"] == "owner"
    assert User.objects.get().check_password("a new long password")
    assert reset(message.body, "yet another password").json()["code"] == "dead_link"


def test_without_mail_only_an_administrator_or_the_console_makes_a_link(api, client_of, run):
    address, asked = "/api/v1/password/link/", {"username": "owner"}
    administrator = client_of(User.objects.create_superuser("root"))

    assert api.post(address, asked).status_code == 403
    assert reset(administrator.post(address, asked).json()["link"]).status_code == 200
    assert reset(run("reset-link owner")[1], "yet another password").status_code == 200
    assert reset("#1.guess").json()["code"] == "dead_link"
