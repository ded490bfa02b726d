"""The flat site has CLAY from level 50 to 48, SAND to 45, and then ROCK."""

import io
import math
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.portal import on_a_desk
from tests.samples import EASTING, NORTHING
from tests.server import eventually

pytestmark = on_a_desk

COUNT_DRAWS = """(() => {
  const draw = WebGL2RenderingContext.prototype.drawElements;
  window.draws = 0;
  WebGL2RenderingContext.prototype.drawElements = function (...all) {
    window.draws += 1;
    return draw.apply(this, all);
  };
})()"""


def sees_at(portal, across, down, expected, **near):
    """The scene is drawn a little after it has changed."""
    eventually(lambda: portal.under(across, down) == pytest.approx(expected, **near))


def figure(portal, name):
    return float(re.search(rf"{name}([\d,.]+)", portal.details.text_content())[1].replace(",", ""))


def test_cut_faces_are_solid_and_pick_right_under_exaggeration(portal, server, tmp_path):
    project, page = portal.open_site(server, tmp_path), portal.page
    colours = {
        row["name"]: row["colour"] for row in server.call("GET", f"{project}strata/")["results"]
    }
    portal.press_in("Standard views", "From the south")
    portal.fill({"Exaggerate": "5"})

    portal.press("Cut")

    eventually(lambda: abs(portal.under(0.4, 0.5)[1] - NORTHING - 50) < 0.3)
    levels = {down: portal.under(0.4, down)[2] for down in (0.29, 0.42, 0.62)}
    units = ["CLAY" if each > 48 else "SAND" if each > 45 else "ROCK" for each in levels.values()]
    assert units == ["CLAY", "SAND", "ROCK"], levels
    for down, unit in zip(levels, units, strict=True):
        assert portal.colour_at(0.4, down) == pytest.approx(
            [*bytes.fromhex(colours[unit][1:])], abs=3
        )
        portal.click_scene(0.4, down)
        expect(portal.details.get_by_role("heading", level=2)).to_have_text(unit)
    portal.click_scene(0.5, 0.62)
    expect(portal.details).to_contain_text("BoreholeBH5")

    portal.press("Close details")
    portal.press("Box")
    side = page.get_by_label("Move the right side of the box").bounding_box()
    portal.drag((side["x"] + 15, side["y"] + 15), -side["x"] + portal.spot(0.45, 0)[0], 0)
    eventually(lambda: len(portal.under(0.55, 0.75)) == 2)
    assert len(portal.under(0.35, 0.6)) == 3


def test_measures_and_levels_are_true_in_a_stretched_and_parted_ground(portal, server, tmp_path):
    portal.open_site(server, tmp_path)
    portal.page.get_by_label("Show Boreholes").uncheck()
    portal.press("Measure")
    portal.fill({"Exaggerate": "3", "Pull apart": "0.5"})
    portal.page.get_by_label("Show CLAY").uncheck()
    portal.press_in("Standard views", "From above")
    sees_at(portal, 0.5, 0.5, [EASTING + 50, NORTHING + 50, 48], abs=0.1)
    spots = [(0.35, 0.35), (0.65, 0.35), (0.65, 0.65)]
    a, b, c = (portal.under(*each) for each in spots)

    for each in spots:
        portal.mark(*each)

    assert figure(portal, "Length") == pytest.approx(math.dist(a, b) + math.dist(b, c), rel=0.01)
    portal.press("Area")
    assert figure(portal, "In plan") == pytest.approx(
        math.dist(a, b) * math.dist(b, c) / 2, rel=0.02
    )
    portal.press("Height")
    portal.page.get_by_label("Show CLAY").check()
    eventually(lambda: portal.under(0.45, 0.55)[2] > 49.9)
    portal.mark(0.45, 0.55)
    assert figure(portal, "Height(?:Area)?Height") == pytest.approx(2, abs=0.03)


def test_the_map_and_the_scene_follow_each_other(portal, server, tmp_path):
    portal.page.add_init_script(COUNT_DRAWS)
    portal.open_site(server, tmp_path)
    page = portal.page
    portal.press("Both")
    portal.press_in("Standard views", "From above")

    page.mouse.click(*portal.spot(0.5, 0.5, portal.map))
    expect(portal.details).to_contain_text("BoreholeBH5")
    page.keyboard.press("Escape")
    expect(portal.details).to_have_count(0)

    for move in (
        lambda: portal.drag(portal.spot(0.3, 0.3, portal.map), 40, 30),
        lambda: portal.drag(portal.spot(0.3, 0.3), -60, 0),
        lambda: portal.scene.locator("canvas").press("ArrowDown"),
    ):
        before = portal.under(0.5, 0.5, portal.map)
        move()
        eventually(lambda old=before: math.dist(portal.under(0.5, 0.5, portal.map), old) > 5)
        sees_at(portal, 0.5, 0.5, [*portal.under(0.5, 0.5, portal.map), 50], abs=0.6)

    portal.drag(portal.spot(0.05, 0.3, portal.map), 380, 400)
    portal.drag(portal.spot(0.05, 0.3, portal.map), 380, 400)
    portal.press("Back to the site")
    expect(page.get_by_text("Back to the site")).to_have_count(0)

    def is_at_rest():
        page.evaluate("window.draws = 0")
        page.wait_for_timeout(2000)
        return page.evaluate("window.draws") == 0

    assert page.evaluate("window.draws") > 0
    eventually(is_at_rest)


def test_a_link_a_saved_view_and_back_show_the_same_again(portal, server, tmp_path):
    portal.open_site(server, tmp_path)
    page = portal.page
    portal.press("Face north")
    portal.press("Cut")
    page.get_by_label("Move the plane").press("ArrowUp")
    page.get_by_label("Show CLAY").uncheck()
    portal.fill({"Exaggerate": "4"})
    portal.select("SAND")
    page.wait_for_url(re.compile("SAND"))
    link, seen = page.url, portal.under(0.4, 0.52)

    portal.press_in("Views", "Save this view")
    portal.fill({"Name": "<b>Sand</b>"})
    portal.press("Save")
    portal.details.get_by_role("button", name="BH1").click()
    page.wait_for_url(re.compile("BH1"))
    page.go_back()
    expect(portal.details).to_contain_text("StratumSAND")

    def shows_the_same():
        expect(portal.details).to_contain_text("StratumSAND")
        expect(page.get_by_label("Show CLAY")).not_to_be_checked()
        sees_at(portal, 0.4, 0.52, seen, abs=0.15)

    page.goto("about:blank")
    page.goto(link)
    shows_the_same()
    page.evaluate("location.hash = 'cut=%7B&exaggeration=2'")
    portal.sees("Part of this link could not be read")
    expect(page.get_by_label("Exaggerate")).to_have_value("2")
    portal.press_in("Views", "<b>Sand</b>")
    shows_the_same()

    portal.press("Views")
    picture = Image.open(io.BytesIO(portal.download("Screenshot"))).convert("RGB")
    height = portal.scene.bounding_box()["height"]
    rock = portal.colour_at(0.4, 0.56)
    assert picture.getpixel((0.4 * picture.width, 0.56 * height)) == rock
    assert rock in dict(map(reversed, picture.crop((0, height, *picture.size)).getcolors(9999)))
