"""What a user does in the portal, in the words on its screen."""

import io
import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.samples import FLAT_SITE, write
from tests.server import PASSWORD, eventually

on_a_desk = pytest.mark.parametrize("portal", [(1440, 720)], indirect=True, ids=["desk"])

_AXE = Path(__file__).parents[2] / "frontend/node_modules/axe-core/axe.min.js"
_SERIOUS = """async () => (await axe.run()).violations
  .filter(({ impact }) => impact === "serious" || impact === "critical")
  .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => [id, html, failureSummary]))
"""
_DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  window.dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
}"""


class Portal:
    def __init__(self, page, screenshot):
        self._screenshot = screenshot
        self.page = page
        self.errors = []
        self.details = page.get_by_role("complementary", name="Details")
        self.chart = page.get_by_role("region", name="Chart")
        self.reading = self.chart.locator("output")
        self.map = page.get_by_role("region", name="2D map")
        self.scene = page.get_by_role("region", name="3D scene")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).last.click()

    def press_in(self, menu, name):
        self.press(menu)
        self.press(name)

    def fill(self, values):
        for label, text in values.items():
            self.page.get_by_label(label, exact=True).fill(text)

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def sign_in(self, address, name="owner"):
        self.page.goto(address.rstrip("/"))
        self.fill({"User name": name, "Password": PASSWORD})
        self.press("Sign in")

    def create_project(self, name, crs):
        """Return the project's path in the API."""
        self.press("New project")
        self.fill({"Name": name, "Coordinate system": crs})
        self.press("Create project")
        self.sees("Connected")
        return f"projects/{urlsplit(self.page.url).path.rpartition('/')[2]}/"

    def open_site(self, server, folder):
        """Make a project of five holes in flat layers, and return its path in the API."""
        project = server.new_project()
        self.sign_in(f"{server.url}/{project}")
        self.choose(write(folder, "site.csv", FLAT_SITE))
        self.commit_boreholes()
        self.sees("ROCK")
        self.zoom_to("Strata")
        return project

    def choose(self, *files):
        with self.page.expect_file_chooser() as chooser:
            self.press("Add files")
        chooser.value.set_files(files)

    def drop(self, name, text):
        self.page.evaluate(_DROP, [name, text])

    def commit_boreholes(self):
        self.press("Review")
        self.press("Import")

    def clear_tray(self):
        self.page.get_by_role("button", name="Dismiss").evaluate_all(
            "all => all.map(b => b.click())"
        )

    def select(self, name):
        self.page.get_by_role("navigation", name="Layers").get_by_title(name, exact=True).click()

    def zoom_to(self, name):
        self.clear_tray()
        if self.details.count():
            self.press("Close details")
        self.press(f"Zoom to {name}")

    def spot(self, across, down, pane=None):
        if pane is None:
            expect(self.scene).to_have_attribute("aria-busy", "false")
        box = (pane or self.scene).bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def click_scene(self, across=0.5, down=0.5):
        self.page.mouse.click(*self.spot(across, down))

    def drag(self, start, right, down):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(start[0] + right, start[1] + down, steps=3)
        # Or the view would glide on.
        self.page.wait_for_timeout(500)
        self.page.mouse.up()

    def under(self, across, down, pane=None):
        """Return the easting, the northing and any level that the pointer shows at a spot."""
        shown = self.page.get_by_role("group", name="Under the pointer")

        def read():
            self.page.mouse.move(1, 1)
            expect(shown).to_have_text("")
            self.page.mouse.move(*self.spot(across, down, pane))
            for _ in range(30):
                self.page.wait_for_timeout(100)
                if numbers := re.findall(r"-?[\d,.]+", shown.inner_text()):
                    return [float(each.replace(",", "")) for each in numbers]
            return None

        return eventually(read)

    def colour_at(self, across, down, pane=None):
        x, y = self.spot(across, down, pane)
        picture = self.page.screenshot(clip={"x": x, "y": y, "width": 1, "height": 1})
        return Image.open(io.BytesIO(picture)).getpixel((0, 0))[:3]

    def download(self, name):
        with self.page.expect_download() as coming:
            self.press(name)
        return coming.value.path().read_bytes()

    def accessibility_faults(self):
        self.page.evaluate(_AXE.read_text())
        return self.page.evaluate(_SERIOUS)

    def mark(self, across, down):
        """Add a point to what a tool draws."""
        pins = self.page.locator(".sketch-pin")
        before = pins.count()

        def is_marked():
            self.click_scene(across, down)
            self.page.wait_for_timeout(500)
            return pins.count() > before

        eventually(is_marked)

    def pick(self, across=0.5, down=0.5):
        """Click until something is there, as the scene is drawn a little after it has loaded."""

        def hits():
            self.click_scene(across, down)
            self.page.wait_for_timeout(300)
            return self.details.count()

        eventually(hits)

    def pick_until(self, label, text, across, down):
        def shows():
            self.click_scene(across, down)
            self.page.wait_for_timeout(500)
            return self.page.get_by_role("region", name=label, exact=True).get_by_text(text).count()

        eventually(shows)

    def leave(self):
        """Keep a screenshot and close the page, which would log errors if its server went first."""
        if not self.page.is_closed():
            self.page.screenshot(path=self._screenshot)
            self.page.close()

    def expect_refusal(self, status):
        """Chromium logs every answer that is an error, even one that the page shows."""
        (logged,) = eventually(lambda: self.page.wait_for_timeout(10) or self.errors)
        assert f"status of {status}" in logged
        self.errors.clear()
