import re

from playwright.sync_api import expect

from tests.server import PASSWORD, running


def test_a_new_site_leads_to_its_first_administrator_the_admin_and_the_reference(portal, tmp_path):
    with running(tmp_path) as server:
        portal.page.goto(server.url)
        portal.sees("Create the first administrator")
        portal.page.goto(re.search(r"http\S+/setup#\w+", server.log)[0])
        portal.fill({"User name": "root", "Password": PASSWORD, "Repeat it": PASSWORD})
        portal.press("Create and sign in")
        portal.sees("No projects yet")

        portal.press("Account")
        portal.page.get_by_role("link", name="Administration").click()
        portal.page.get_by_role("link", name="Users").click()
        portal.page.get_by_role("link", name="root").click()
        portal.sees("Change user")

        portal.page.goto(f"{server.url}/api/v1/")
        # The page draws only the part of its long list that is in view.
        portal.page.get_by_text("/api/v1/deleted-projects/", exact=True).first.click()
        portal.press("Try it out")
        portal.press("Execute")
        expect(portal.page.locator(".live-responses-table")).to_contain_text('"results": []')


def test_the_demo_shows_the_sample_with_its_sensors_streaming(portal, tmp_path):
    with running(tmp_path, "demo", LITHOSPAN_DEMO_PASSWORD=PASSWORD) as server:
        portal.sign_in(server.url, "demo")
        portal.page.get_by_role("link", name="Alder Crossing").click()
        portal.sees("Synthetic sample")
        portal.sees("12 of 15 placed")

        portal.pick(0.5, 0.72)
        expect(portal.details).to_contain_text("Stratum")
        portal.press("Look under the ground")
        portal.select("Span 3 vibration")
        expect(portal.details).to_contain_text("Girder G1-11")
        clock = portal.chart.get_by_text(re.compile(r"\d\d:\d\d:\d\d"))
        expect(clock).not_to_have_text(clock.inner_text())

        portal.leave()
        assert "Traceback" not in server.log
