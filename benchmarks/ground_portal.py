"""How soon a running portal has a new ground model, shows it, and cuts a section of it."""

import re
import shutil
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.portal import ended, new_project, portal
from benchmarks.reporting import Target, print_table
from benchmarks.sites import synthetic_site
from geomodel import write_boreholes
from portal.cli.client import Client
from tests.browser.conftest import FLAGS
from tests.browser.portal import Portal

_HOLES = 114
_RUNS = 5
_TILE = re.compile(r"/tiles/.*\.glb")
# A user's changes come further apart than this, and the worker gets ready in between.
_PAUSE_S = 3


def run(scratch: Path) -> list[Target]:
    write_boreholes(synthetic_site(_HOLES), "ags", file := scratch / "site.ags")
    with portal(scratch) as server, sync_playwright() as playwright:
        client = new_project(server)
        ended(client, ended(client, client.upload([file], {})["jobs"][0]["id"])["made"]["next_job"])
        published = _typical(lambda _: _rebuild(client))
        section = _typical(_section_cutter(client))

        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        page = browser.new_page(viewport={"width": 1100, "height": 640}, reduced_motion="reduce")
        user = Portal(page, None)
        with page.expect_response(_TILE):
            user.sign_in(f"{server.url}/projects/{client.call('GET', '')['id']}")
        shown = _typical(lambda number: _add_hole(client, user, number))
    steps = {"Rebuilt and published": published, "A new hole in view": shown, "Section": section}
    print_table(["Step", "Time (s)"], ([step, f"{s:.2f}"] for step, s in steps.items()))
    return [
        Target("seconds to publish", published, at_most=2),
        Target("seconds until a new hole is in view", shown, at_most=3),
        Target("milliseconds for a section", 1000 * section, at_most=200),
    ]


def _typical(step: Callable[[int], object]) -> float:
    seconds = []
    for number in range(_RUNS):
        time.sleep(_PAUSE_S)
        start = time.perf_counter()
        step(number)
        seconds.append(time.perf_counter() - start)
    return median(seconds)


def _rebuild(client: Client) -> None:
    client.call("PATCH", "ground-settings/", {"method": "auto"})
    ended(client, client.call("GET", "jobs/?limit=1")["results"][0]["id"])


def _section_cutter(client: Client) -> Callable[[int], object]:
    """It asks for an SVG sheet between two holes at opposite sides of the site."""
    holes = client.call("GET", f"boreholes/?limit={_HOLES}")["results"]
    places = sorted(hole["location"]["coordinates"] for hole in holes)
    path = f"ground-models/{client.call('GET', 'ground-models/')['results'][0]['id']}/section/"

    def cut(number: int) -> bytes:
        line = {"type": "LineString", "coordinates": [places[number], places[-1 - number]]}
        return client.fetch("POST", path, {"line": line, "format": "svg"})

    return cut


def _add_hole(client: Client, user: Any, number: int) -> None:
    """Wait until the page has the new tiles, and has drawn a frame with them."""
    log = [{"top": 0, "base": 3, "unit": "Clay"}, {"top": 3, "base": 20, "unit": "Till"}]
    place = {"x": 400_100 + 50 * number, "y": 300_200, "ground_level": 50}
    with user.page.expect_response(_TILE):
        client.call("POST", "boreholes/", {"name": f"New {number}", **place, "intervals": log})
    user.page.wait_for_selector('[aria-label="3D scene"][aria-busy="false"]')
