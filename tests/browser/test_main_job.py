import re
import time

from playwright.sync_api import expect

from tests.samples import FLAT_SITE, PLACED_IFC, READINGS, write


def test_from_signing_in_to_a_live_reading(portal, server, tmp_path):
    portal.sign_in(server.url)
    site = portal.create_project("<b>Viaduct</b>", "EPSG:27700")
    expect(portal.page.get_by_role("heading", level=1)).to_have_text("<b>Viaduct</b>")

    portal.choose(write(tmp_path, "Deck.ifc", PLACED_IFC))
    portal.drop("site.csv", FLAT_SITE)
    portal.commit_boreholes()
    portal.sees("ROCK")

    portal.zoom_to("Deck")
    portal.pick(0.3, 0.54)
    expect(portal.details).to_contain_text(re.compile("IfcBeamBeam 1.*20 m³.*Span10 m"))

    portal.zoom_to("Strata")
    portal.pick(0.55, 0.45)
    expect(portal.details).to_contain_text(re.compile("StratumCLAY.*Mean thickness2.00 m"))
    portal.press("Close details")
    portal.page.get_by_label("Show CLAY").uncheck()
    portal.pick(0.55, 0.45)
    expect(portal.details).to_contain_text("StratumSAND")

    portal.press("Add a sensor")
    portal.fill({"Code": "S1", "Unit": "mm"})
    portal.press("Save")
    portal.press("Place")
    portal.click_scene(0.3, 0.45)
    expect(portal.details).to_contain_text(re.compile(r"Level(47\.9|48\.0)\d m"))
    portal.press("Close details")
    portal.press("Sensor S1")
    expect(portal.chart).to_contain_text("No readings")

    now = time.time()
    series = {"sensor": "S1", "times": [now - 1, now], "values": [41, 42.5]}
    server.call("POST", f"{site}readings/", {"series": [series]})
    expect(portal.reading).to_have_text("42.5 mm")
    expect(portal.chart.get_by_role("img", name="Chart of 2 readings")).to_be_visible()


def test_bad_files_say_why_and_an_open_question_is_asked(portal, server):
    portal.sign_in(f"{server.url}/{server.new_project()}")
    portal.sees("Drop files here to begin")

    portal.drop("empty.ifc", "")
    portal.sees("empty.ifc: the file is empty")
    portal.expect_refusal(400)
    portal.drop("cut.ifc", PLACED_IFC[:900])
    portal.sees("cut.ifc: the file is cut off")
    portal.drop("log.csv", READINGS.replace("2026-03-14", "03/04/2026"))
    portal.press("Answer")
    portal.page.get_by_label("03/04/2026 means").select_option("4 March")
    portal.press("Import")
    portal.sees("Stored 5 readings of 2 sensors.")

    portal.select("Strain")
    expect(portal.chart).to_contain_text("-3 um/m4 Mar 2026, 08:00:02 UTC")


def test_a_viewer_sees_changes_arrive_and_can_make_none(portal, server):
    site = server.new_project()
    guest = server.call("POST", f"{site}members/", {"username": "guest", "role": "viewer"})
    portal.sign_in(f"{server.url}/{site}", "guest")
    portal.sees("This project is empty")

    server.call("POST", f"{site}sensors/", {"code": "Added elsewhere"})
    portal.select("Added elsewhere")

    expect(portal.details).to_be_visible()
    expect(
        portal.page.get_by_role("button", name=re.compile("Add files|Edit|Delete|settings"))
    ).to_have_count(0)
    server.call("PATCH", f"{site}members/{guest['id']}/", {"role": "editor"})
    expect(portal.page.get_by_role("button", name="Add files")).to_be_visible()


def test_an_owner_adds_a_member_makes_a_token_and_reads_the_history(portal, server):
    portal.sign_in(f"{server.url}/{server.new_project()}")

    portal.press_in("Project", "Members")
    portal.fill({"User name": "guest"})
    portal.press("Add member")
    expect(portal.page.get_by_label("Role of guest")).to_have_value("viewer")
    portal.press("Close")
    portal.press_in("Project", "History")
    portal.sees("guest as viewer · membership created")
    portal.press("Close")
    portal.press("Account")
    portal.press("API tokens")
    portal.fill({"What is it for?": "Logger"})
    portal.press("Create token")
    portal.sees("lsp_")
