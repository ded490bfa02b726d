from playwright.sync_api import expect

from tests.browser.portal import on_a_desk
from tests.houses import house
from tests.samples import map_conversion, write


@on_a_desk
def test_levels_are_switched_and_a_verdict_is_overruled(portal, server, tmp_path):
    project = server.new_project()
    placed = map_conversion().replace("(#5,", "(#4,").removesuffix(";")
    portal.sign_in(f"{server.url}/{project}")
    portal.choose(write(tmp_path, "house.ifc", house(placed)))
    portal.sees("The model check found")
    portal.zoom_to("house")
    portal.select("house")
    portal.sees("The slab type of 1 element does not fit")
    assert portal.accessibility_faults() == []

    with portal.page.expect_response(lambda answer: "/files/1/content/" in answer.url):
        portal.press("1")
    portal.press("Close details")
    portal.pick()
    expect(portal.details.get_by_role("heading", name="house")).to_be_visible()

    portal.press("Auto")
    portal.press("Colour by verdict")
    legend = portal.page.get_by_role("region", name="Colours")
    expect(legend).to_contain_text("External13")
    portal.press("Close details")
    portal.pick_until("Level of detail", "seen from outside", 0.5, 0.5)
    portal.press("Make it internal")

    expect(legend).to_contain_text("External12")
    expect(portal.details).to_contain_text("Take the verdict back")
