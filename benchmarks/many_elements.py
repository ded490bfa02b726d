"""The tree, the search, a query and a cut on a synthetic model of 50,000 elements."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.large_model import write_large_model
from benchmarks.portal import chromium, ended, new_project, portal, typical
from benchmarks.reporting import Target, print_table
from portal.cli.client import Client

_ELEMENTS = 50_000
_SCROLL = """async (tree) => {
  const frame = () => new Promise(requestAnimationFrame);
  const start = performance.now();
  for (let step = 1; step <= 100; step++) {
    tree.scrollTop = (tree.scrollHeight * step) / 100;
    await frame();
  }
  return (performance.now() - start) / 100_000;
}"""


def run(scratch: Path) -> list[Target]:
    file = write_large_model(scratch / "large.ifc", _ELEMENTS)
    with portal(scratch) as server:
        client = new_project(server)
        ended(client, client.upload([file], {})["jobs"][0]["id"])
        asked = {name: (_timed(ask), typical(ask, 0)) for name, ask in _questions(client).items()}
        shown = _in_the_tree(server, client)
    rows = ([name, f"{first:.2f}", f"{then:.2f}"] for name, (first, then) in asked.items())
    print_table(["Answer", "First (s)", "Then (s)"], rows)
    print()
    print_table(["In the tree", "Time (s)"], ([name, f"{s:.3f}"] for name, s in shown.items()))
    return [Target("milliseconds a frame of scrolling", 1000 * shown["A frame"], at_most=50)]


def _timed(step: Callable[[int], object]) -> float:
    start = time.perf_counter()
    step(0)
    return time.perf_counter() - start


def _questions(client: Client) -> dict[str, Callable[[int], object]]:
    (layer,) = client.call("GET", "layers/")["results"]
    corners = layer["extent"]["coordinates"][0]
    longitude, latitude = (sum(values) / len(corners) for values in zip(*corners, strict=True))
    place = {"longitude": longitude, "latitude": latitude, "height_m": 0, "high": [None] * 3}
    condition = {"field": "volume", "operator": ">"}
    return {
        "Search": lambda number: client.call("GET", f"search/?search=wall+{number}"),
        "Query": lambda number: client.call(
            "POST", "elements/query/", {"conditions": [condition | {"value": number / 10}]}
        ),
        "Cut faces": lambda number: client.call(
            "POST", f"layers/{layer['id']}/cut/", place | {"turn": 20, "low": [None, number, None]}
        ),
    }


def _in_the_tree(server: Any, client: Client) -> dict[str, float]:
    """Beside the flat map, as a 3D view in software would take all of the time."""
    with chromium() as user:
        page = user.page
        with page.expect_response("**/plan/"):
            user.sign_in(f"{server.url}/projects/{client.call('GET', '')['id']}#panes=%222d%22")
        tree, rows = page.get_by_role("tree"), page.get_by_role("treeitem")
        opened = _timed(lambda _: (user.press("Elements"), rows.first.wait_for()))
        user.press("By class")
        tree.press("End")
        for _ in range(rows.count()):
            tree.press("ArrowRight")
            tree.press("ArrowUp")
        hidden = typical(lambda _: tree.press(" "), 0.5)
        return {"Open": opened, "Hide a class": hidden, "A frame": tree.evaluate(_SCROLL)}
