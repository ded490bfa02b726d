"""The main path on a phone, a tablet and a desk, with what makes it usable there."""

import pytest
from playwright.sync_api import expect

from tests.samples import FLAT_SITE, PLACED_IFC, READINGS, write

# A tick box is as large as its label. A pin reaches further than it is drawn.
TOO_SMALL = """() => [
  ...document.querySelectorAll("button:not(.pin), a, input, select, [role=treeitem]")]
  .filter((each) => each.checkVisibility())
  .filter((each) => {
    const { width, height } = (each.closest("label") ?? each).getBoundingClientRect();
    return Math.min(width, height) < 43.5;
  })
  .map((each) => each.outerHTML.slice(0, 200))"""
SPILLS = """() => [
  ...document.querySelectorAll(".top-bar > *, .tools > *, .details, .drawer, .card")]
  .filter((each) => each.getBoundingClientRect().right > innerWidth + 0.5)
  .map((each) => each.className)"""


@pytest.mark.parametrize(
    ("portal", "theme"),
    [((390, 780), "light"), ((820, 1000), "dark"), ((1440, 720), "dark")],
    indirect=["portal"],
    ids=["phone", "tablet", "desk"],
)
def test_from_the_overview_to_a_cut_an_element_and_a_sensor(
    portal, theme, server, tmp_path, request
):
    page, name, scripts = portal.page, request.node.name, []
    is_touched = page.viewport_size["width"] < 1000
    page.emulate_media(color_scheme=theme)
    files = {"site.csv": FLAT_SITE, "a.ifc": PLACED_IFC, "log.csv": READINGS}
    server.import_into(
        server.new_project(name), *(write(tmp_path, *each) for each in files.items())
    )
    page.on("request", lambda asked: scripts.append(asked.url))

    def is_usable():
        assert portal.accessibility_faults() == []
        assert page.evaluate(SPILLS) == []
        assert not is_touched or page.evaluate(TOO_SMALL) == []

    def find(words, found):
        page.get_by_role("combobox", name="Search").fill(words)
        page.get_by_role("option", name=found).click()

    portal.sign_in(server.url)
    card = page.get_by_role("link", name=name)
    expect(card).to_contain_text("1 structure · 5 boreholes · 3 strata0 of 2 sensors live")
    expect(card.locator("img")).to_have_js_property("naturalWidth", 900)
    expect(page.get_by_role("region", name="Map of the projects")).to_be_visible()
    is_usable()
    assert not [each for each in scripts if "cesium" in each or "Scene" in each]

    card.click()
    portal.press("Cut")
    portal.pick(0.4, 0.5)
    expect(portal.details).to_contain_text("Stratum")
    is_usable()
    find("beam", "Beam 1")
    expect(portal.details).to_contain_text("IfcBeam")
    is_usable()
    find("temp", "Temp")
    expect(portal.reading).to_contain_text("°C")
    is_usable()

    portal.press("Close details")
    portal.press("2D")
    if is_touched:
        portal.press("Layers")
    is_usable()
    portal.press("Elements")
    expect(page.get_by_role("treeitem", name="Beam 1")).to_be_visible()
    is_usable()
    assert [each for each in scripts if "Scene" in each]
