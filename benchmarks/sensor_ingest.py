"""How fast a running portal stores readings and holds them against limits, and in what room."""

import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen

import numpy as np

from benchmarks.portal import portal
from benchmarks.reporting import Target, print_table

_SENSORS, _RATE_HZ, _SECONDS = 100, 100, 200
_BATCHES_S = (1, 10)


def run(scratch: Path) -> list[Target]:
    results = [_ingest(scratch / str(batch_s), batch_s) for batch_s in _BATCHES_S]
    print_table(
        ["A batch holds (s)", "Readings a second", "Bytes a reading"],
        (
            [str(batch_s), f"{rate:,.0f}", f"{size:.1f}"]
            for batch_s, (rate, size) in zip(_BATCHES_S, results, strict=True)
        ),
    )
    return [
        Target("readings a second", results[-1][0], at_least=200_000),
        Target("bytes a reading", results[-1][1], at_most=5),
    ]


def _ingest(scratch: Path, batch_s: int) -> tuple[float, float]:
    scratch.mkdir()
    batches = [*_batches(batch_s)]
    with portal(scratch) as server:
        project = server.new_project()
        key = _equipped(server, project)
        headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
        before, start, stored = _database_bytes(scratch), time.perf_counter(), 0
        for body in batches:
            with urlopen(
                Request(f"{server.url}/api/v1/{project}readings/", body, headers)
            ) as answer:
                stored += json.load(answer)["stored"]
        seconds = time.perf_counter() - start
        return stored / seconds, (_database_bytes(scratch) - before) / stored


def _equipped(server: Any, project: str) -> str:
    """Add the sensors, each with a limit, and return a logger's key."""
    for number in range(_SENSORS):
        sensor = server.call("POST", f"{project}sensors/", {"code": f"A{number}"})["id"]
        limit = {"sensor": sensor, "kind": "above", "severity": "warning", "threshold": 5}
        server.call("POST", f"{project}limits/", limit)
    return str(server.call("POST", f"{project}devices/", {"name": "Logger"})["key"])


def _batches(batch_s: int) -> Iterator[bytes]:
    """White noise, which packs worse than any real signal."""
    random = np.random.default_rng(0)
    for first in range(0, _SECONDS, batch_s):
        times = (1.7e9 + first + np.arange(batch_s * _RATE_HZ) / _RATE_HZ).tolist()
        noise = random.normal(size=(_SENSORS, len(times))).round(7).tolist()
        series = [
            {"sensor": f"A{number}", "times": times, "values": values, "float32": True}
            for number, values in enumerate(noise)
        ]
        yield json.dumps({"series": series}).encode()


def _database_bytes(scratch: Path) -> int:
    with closing(sqlite3.connect(scratch / "home/lithospan.sqlite")) as database:
        query = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        return int(database.execute(query).fetchone()[0])
