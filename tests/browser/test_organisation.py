import re

from playwright.sync_api import expect

from tests.server import PASSWORD


def test_an_owner_undoes_a_deletion_publishes_tiles_and_invites_a_newcomer(
    portal, server, tmp_path
):
    project, page = portal.open_site(server, tmp_path), portal.page
    server.call(
        "DELETE",
        f"{project}boreholes/{server.call('GET', f'{project}boreholes/')['results'][0]['id']}/",
    )

    def link():
        return page.get_by_role("dialog").locator(".notice .secret").inner_text()

    portal.press_in("Project", "Recently deleted")
    page.get_by_role("listitem", name="BH1").get_by_role("button").click()
    portal.sees("There is nothing here.")
    portal.press("Close")
    portal.press_in("Project", "History")
    portal.fill({"Search the history": "bh1 restored"})
    expect(page.get_by_role("dialog").get_by_role("listitem")).to_have_count(1)
    portal.press("Close")

    portal.press_in("Project", "Use elsewhere")
    portal.press("Publish")
    assert server.status(link().removeprefix(server.url), Authorization="") == 200
    assert portal.accessibility_faults() == []
    portal.press("Close")

    portal.press_in("Project", "Members")
    portal.press("Invite")
    invitation = link()
    portal.press("Close")
    portal.press_in("Account", "Sign out")
    portal.press("Forgotten password?")
    portal.sees("This site sends no e-mail.")
    page.goto(invitation)
    portal.fill({"User name": "newcomer", "Password": PASSWORD, "Repeat it": PASSWORD})
    portal.press("Create my account and join")
    portal.sees("ROCK")

    page.goto(
        server.url + re.search(r"/reset#\S+", server.command("reset-link", "newcomer").stdout)[0]
    )
    portal.fill({"New password": "marl and mudstone", "Repeat it": "marl and mudstone"})
    portal.press("Save and sign in")
    expect(page.get_by_role("link", name="Test site")).to_be_visible()
