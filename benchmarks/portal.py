"""A portal of the benchmark's own, on a loopback port."""

import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import ViewportSize, expect, sync_playwright

from portal.cli.client import Client
from tests.browser.conftest import FLAGS
from tests.browser.portal import Portal
from tests.server import PASSWORD, PATIENCE_S, running

_LOOK_EVERY_S = 0.05
_RUNS = 5
# A user's changes come further apart than this, and the worker gets ready in between.
_PAUSE_S = 3
_TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


@contextmanager
def portal(scratch: Path) -> Iterator[Any]:
    with running(scratch / "home") as server:
        os.environ["LITHOSPAN_TOKEN"] = server.add_users().token
        yield server


def new_project(server: Any) -> Client:
    return Client(f"{server.url}/{server.new_project()}")


def ended(client: Client, job_id: str) -> Any:
    """Wait for a job, and return it."""
    while (job := client.call("GET", f"jobs/{job_id}/"))["state"] in ("queued", "running"):
        time.sleep(_LOOK_EVERY_S)
    if job["state"] != "succeeded":
        raise RuntimeError(job["message"])
    return job


@contextmanager
def chromium(width: int = 1100, height: int = 640, **options: Any) -> Iterator[Any]:
    """Yield a user of a new browser, which draws in software."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        viewport = ViewportSize(width=width, height=height)
        page = browser.new_page(viewport=viewport, reduced_motion="reduce", **options)
        page.set_default_timeout(PATIENCE_S * 1000)
        expect.set_options(timeout=PATIENCE_S * 1000)
        yield Portal(page, None)


@contextmanager
def browsing(server: Any, client: Client) -> Iterator[Any]:
    """Open the client's project."""
    with chromium() as user:
        with user.page.expect_response("**/*.glb"):
            user.sign_in(f"{server.url}/projects/{client.call('GET', '')['id']}")
        wait_until_drawn(user)
        yield user


@contextmanager
def demo(scratch: Path) -> Iterator[Any]:
    with running(scratch / "demo", "demo", LITHOSPAN_DEMO_PASSWORD=PASSWORD) as server:
        yield server


def wait_until_drawn(user: Any) -> None:
    user.page.wait_for_selector('[aria-label="3D scene"][aria-busy="false"]')
    user.page.evaluate(_TWO_FRAMES)


def typical(step: Callable[[int], object], pause_s: float = _PAUSE_S) -> float:
    """Return the median of the seconds that a few numbered runs take."""
    seconds = []
    for number in range(_RUNS):
        time.sleep(pause_s)
        start = time.perf_counter()
        step(number)
        seconds.append(time.perf_counter() - start)
    return median(seconds)
