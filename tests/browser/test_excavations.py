from playwright.sync_api import expect

from tests.server import eventually

# Some have a strut over them.
SPOTS = (0.5, 0.51, 0.52, 0.49)


def test_a_drawn_pit_is_previewed_and_stepped_through_its_stages(portal, server, tmp_path):
    project, page = portal.open_site(server, tmp_path), portal.page
    page.get_by_label("Show Boreholes").uncheck()
    portal.press("New excavation")
    portal.press("Zoom to Strata")
    for spot in ((0.4, 0.4), (0.6, 0.4), (0.6, 0.6), (0.4, 0.6)):
        portal.mark(*spot)
    portal.press("Choose its supports")

    portal.fill({"Name": "Basement", "Depth (m)": "12"})
    portal.sees("wall.toe_depth: At 11 m, it ends above the floor")
    portal.expect_refusal(400)
    portal.fill({"Depth (m)": "5.5"})
    expect(portal.details.get_by_role("status").first).to_contain_text("members")
    assert portal.accessibility_faults() == []
    portal.press("Add the excavation")

    expect(page.get_by_label("Soil dug")).to_contain_text("ROCK")
    eventually(lambda: server.call("GET", f"{project}excavations/")["results"][0]["dug"])
    portal.clear_tray()
    for step, title, floor in (
        ("0", "Wall in place", 50),
        ("1", "dug to 3 m", 47),
        ("3", "5.5 m", 44.5),
    ):
        page.get_by_label("Step of the works").fill(step)
        portal.sees(title)
        eventually(lambda z=floor: any(abs(portal.under(0.5, y)[2] - z) < 0.1 for y in SPOTS))
