"""Synthetic loggers for the benchmarks of sensors."""

import http.client
import json
import time
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlsplit

import numpy as np
import orjson

from geomodel.core.arrays import Floats

_RATE_HZ = 100


class Logger:
    """Sends over one HTTP connection that it keeps open."""

    def __init__(self, url: str, project: str, key: str) -> None:
        self._connection = http.client.HTTPConnection(urlsplit(url).netloc)
        self._path = f"/api/v1/{project}readings/"
        self._headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}

    def send(self, body: bytes) -> int:
        """Return how many readings were stored."""
        self._connection.request("POST", self._path, body, self._headers)
        return int(json.load(self._connection.getresponse())["stored"])


def equipped(server: Any, project: str, count: int) -> str:
    """Add sensors, each with a limit, and return a logger's key."""
    for number in range(count):
        sensor = server.call("POST", f"{project}sensors/", {"code": f"A{number}"})["id"]
        limit = {"sensor": sensor, "kind": "above", "severity": "warning", "threshold": 6}
        server.call("POST", f"{project}limits/", limit)
    return str(server.call("POST", f"{project}devices/", {"name": "Logger"})["key"])


def batch(times: Floats | Sequence[float], sensors: int, seed: int) -> bytes:
    """White noise, which packs worse than any real signal."""
    noise = np.random.default_rng(seed).normal(size=(sensors, len(times))).round(7)
    series = [
        {"sensor": f"A{number}", "times": times, "values": values, "float32": True}
        for number, values in enumerate(noise)
    ]
    return orjson.dumps({"series": series}, option=orjson.OPT_SERIALIZE_NUMPY)


def flood(logger: Logger, sensors: int, batch_s: int, for_s: float) -> tuple[int, float]:
    """Return the readings stored, and the seconds that took, with making the batches."""
    start, stored, first = time.perf_counter(), 0, 0
    while time.perf_counter() - start < for_s:
        times = 1.7e9 + first + np.arange(batch_s * _RATE_HZ) / _RATE_HZ
        stored += logger.send(batch(times, sensors, first))
        first += batch_s
    return stored, time.perf_counter() - start
