"""One process against two, on PostGIS and Redis that run on the same machine."""

import os
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import psutil

from benchmarks.large_model import write_large_model
from benchmarks.loggers import Logger, equipped, flood
from benchmarks.portal import ended, new_project
from benchmarks.reporting import Target, print_table
from tests.cluster.services import Redis, cluster, postgres

_PROJECTS, _ELEMENTS = 6, 1500
_SENSORS, _BATCH_S, _FOR_S = 100, 5, 20


def run(scratch: Path) -> list[Target]:
    subprocess.run(["sh", Path(__file__).parents[1] / "tests/cluster/install.sh"], check=True)
    model, rows = write_large_model(scratch / "Synthetic.ifc", _ELEMENTS), []
    with postgres() as database, Redis() as redis:
        for count in (1, 2):
            with cluster(scratch / str(count), database.new_database(), redis, count, count) as (
                webs,
                _,
            ):
                os.environ["LITHOSPAN_TOKEN"] = webs[0].token
                rows.append((_models_a_minute(webs[0], model), *_ingest(webs)))
    print_table(
        ["Processes", "Models a minute", "Readings a second", "Readings a processor second"],
        ([str(n), f"{a:.1f}", f"{b:,.0f}", f"{c:,.0f}"] for n, (a, b, c) in enumerate(rows, 1)),
    )
    return []


def _models_a_minute(server: Any, model: Path) -> float:
    """Each is converted, published and simplified, in a project of its own."""
    clients, start = [new_project(server) for _ in range(_PROJECTS)], time.perf_counter()
    jobs = [client.upload([model], {})["jobs"][0]["id"] for client in clients]
    for client, job in zip(clients, jobs, strict=True):
        ended(client, job)
        ended(client, client.call("GET", "jobs/?limit=1")["results"][0]["id"])
    return 60 * _PROJECTS / (time.perf_counter() - start)


def _ingest(webs: list[Any]) -> tuple[float, float]:
    """Two loggers send to a project each. The processor time is the whole machine's."""
    targets = []
    for server in (webs[0], webs[-1]):
        project = server.new_project()
        targets.append((server.url, project, equipped(server, project, _SENSORS)))
    before = _busy_seconds()
    with ProcessPoolExecutor(len(targets)) as pool:
        counts, seconds = zip(*pool.map(_send, targets), strict=True)
    return sum(counts) / max(seconds), sum(counts) / (_busy_seconds() - before)


def _send(target: tuple[str, str, str]) -> tuple[int, float]:
    return flood(Logger(*target), _SENSORS, _BATCH_S, _FOR_S)


def _busy_seconds() -> float:
    times = psutil.cpu_times()
    return times.user + times.system
