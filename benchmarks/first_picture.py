"""What a browser with an empty cache fetches, and how long it takes, until it shows the sample."""

import time
from pathlib import Path
from typing import Any

from benchmarks.portal import chromium, demo, wait_until_drawn
from benchmarks.reporting import Target, print_table

_MOST_KB = 3000


def run(scratch: Path) -> list[Target]:
    with demo(scratch) as server:
        with chromium() as user:
            user.sign_in(server.url, "demo")
            project = user.page.get_by_role("link", name="Alder Crossing").get_attribute("href")
            signed_in = user.page.context.storage_state()
        pages = {
            "Overview": _opened(server.url, signed_in, "**/picture/*"),
            "Sample project": _opened(server.url + project, signed_in, "**/*.glb"),
        }
    rows = ([name, f"{kb:,.0f}", f"{s:.1f}"] for name, (kb, s) in pages.items())
    print_table(["Page", "Sent (kB)", "Time (s)"], rows)
    return [Target("kB to the first picture", pages["Sample project"][0], at_most=_MOST_KB)]


def _opened(address: str, signed_in: Any, picture: str) -> tuple[float, float]:
    """Return the kilobytes on the wire, headers included, and the seconds."""
    with chromium(storage_state=signed_in) as user:
        page, finished = user.page, list[Any]()
        page.context.on("requestfinished", lambda request: finished.append(request))
        start = time.perf_counter()
        with page.expect_response(picture):
            page.goto(address)
        if picture.endswith("glb"):
            wait_until_drawn(user)
        page.wait_for_load_state("networkidle")
        seconds = time.perf_counter() - start
        sizes = [request.sizes() for request in finished]
    return sum(s["responseBodySize"] + s["responseHeadersSize"] for s in sizes) / 1000, seconds
