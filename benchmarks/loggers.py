"""Synthetic loggers for the benchmarks of sensors."""

import http.client
import json
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlsplit

import numpy as np
import orjson

from geomodel.core.arrays import Floats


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
