"""A portal of the benchmark's own, on a loopback port."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from portal.cli.client import Client
from tests.server import running

_LOOK_EVERY_S = 0.05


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
