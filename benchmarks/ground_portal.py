"""How soon a running portal has a new ground model, shows it, and cuts a section of it."""

import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.portal import browsing, ended, new_project, portal, typical
from benchmarks.reporting import Target, print_table
from benchmarks.sites import synthetic_site
from geomodel import write_boreholes
from portal.cli.client import Client

_HOLES = 114


def run(scratch: Path) -> list[Target]:
    write_boreholes(synthetic_site(_HOLES), "ags", file := scratch / "site.ags")
    with portal(scratch) as server:
        client = new_project(server)
        ended(client, ended(client, client.upload([file], {})["jobs"][0]["id"])["made"]["next_job"])
        published = typical(lambda _: _rebuild(client))
        section = typical(_section_cutter(client))
        with browsing(server, client) as user:
            sent: list[float] = []
            shown = typical(lambda number: sent.append(_add_hole(client, user, number)))
    steps = {
        "Rebuilt and published": published,
        "A new hole's tiles in the browser": median(sent),
        "That hole drawn": shown,
        "Section": section,
    }
    print_table(["Step", "Time (s)"], ([step, f"{s:.2f}"] for step, s in steps.items()))
    return [
        Target("seconds to publish", published, at_most=2),
        Target("seconds until a new hole is in view", shown, at_most=3),
        Target("milliseconds for a section", 1000 * section, at_most=200),
    ]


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


def _add_hole(client: Client, user: Any, number: int) -> float:
    """Wait until the page has drawn the new tiles, and return how soon it had the first."""
    log = [{"top": 0, "base": 3, "unit": "Clay"}, {"top": 3, "base": 20, "unit": "Till"}]
    place = {"x": 400_100 + 50 * number, "y": 300_200, "ground_level": 50}
    start = time.perf_counter()
    with user.page.expect_response("**/*.glb"):
        client.call("POST", "boreholes/", {"name": f"New {number}", **place, "intervals": log})
    sent = time.perf_counter() - start
    user.page.wait_for_selector('[aria-label="3D scene"][aria-busy="false"]')
    return sent
