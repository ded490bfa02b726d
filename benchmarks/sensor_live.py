"""Many open dashboards: how soon readings reach them, and whether the server's memory grows."""

import asyncio
import time
from collections.abc import Callable
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import orjson
import psutil
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.loggers import Logger, batch, equipped
from benchmarks.portal import portal
from benchmarks.reporting import Target, print_table
from benchmarks.stock import stock_server

_DASHBOARDS, _UPDATES_HZ, _SENSORS, _READINGS = 200, 10, 12, 10
_FOR_S, _LONG_S, _WARM_S, _STRAGGLERS_S = 30, 600, 120, 5


@dataclass(frozen=True, slots=True)
class _Delivery:
    """A delay counts from when the reading was due to be sent."""

    median_ms: float
    slow_ms: float
    lost: int

    def cells(self) -> list[str]:
        return [f"{self.median_ms:,.0f}", f"{self.slow_ms:,.0f}", f"{self.lost:,}"]


def run(scratch: Path) -> list[Target]:
    ours, _ = _ours(scratch, _FOR_S)
    with stock_server(scratch / "stock.sqlite") as url:
        stock = asyncio.run(_deliver(url, "", "", Logger(url, "", ""), _FOR_S, lambda: None))
    print_table(
        ["Design", "Median delay (ms)", "99% within (ms)", "Lost"],
        [["Lithospan", *ours.cells()], ["Stock", *stock.cells()]],
    )
    return [Target("ms for 99%", ours.slow_ms, at_most=250), Target("lost", ours.lost, at_most=0)]


def run_long(scratch: Path) -> list[Target]:
    ours, megabytes = _ours(scratch, _LONG_S)
    warm, last = megabytes[_WARM_S * _UPDATES_HZ], megabytes[-1]
    print_table(
        ["MB after 2 min", "MB after 10 min", "Median delay (ms)", "99% within (ms)", "Lost"],
        [[f"{warm:.0f}", f"{last:.0f}", *ours.cells()]],
    )
    return [Target("% more memory", 100 * (last / warm - 1), at_most=5)]


def _ours(scratch: Path, for_s: int) -> tuple[_Delivery, list[float]]:
    with portal(scratch) as server:
        project, process, megabytes = server.new_project(), psutil.Process(server.process.pid), []
        key = equipped(server, project, _SENSORS)

        def look() -> None:
            megabytes.append(process.memory_info().rss / 1e6)

        logger = Logger(server.url, project, key)
        return asyncio.run(
            _deliver(server.url, project, server.token, logger, for_s, look)
        ), megabytes


async def _deliver(
    url: str, project: str, token: str, logger: Logger, for_s: int, look: Callable[[], None]
) -> _Delivery:
    """One more dashboard never reads, as on a connection that has stalled."""
    address, headers = f"ws{url[4:]}/ws/{project}", {"Authorization": f"Bearer {token}"}
    count, delays = for_s * _UPDATES_HZ, list[float]()
    async with AsyncExitStack() as stack:
        _, *sockets = [
            await stack.enter_async_context(
                connect(address, additional_headers=headers, proxy=None, close_timeout=0)
            )
            for _ in range(_DASHBOARDS + 1)
        ]
        await asyncio.sleep(1)
        listening = asyncio.gather(*(_listen(each, count, delays) for each in sockets))
        await asyncio.to_thread(_send, logger, count, look)
        with suppress(TimeoutError):
            await asyncio.wait_for(listening, _STRAGGLERS_S)
    median, slow = (1000 * np.quantile(delays, [0.5, 0.99])).tolist()
    return _Delivery(median, slow, count * _DASHBOARDS - len(delays))


def _send(logger: Logger, count: int, look: Callable[[], None]) -> None:
    start, earlier = time.time(), np.arange(1 - _READINGS, 1) / _READINGS / _UPDATES_HZ
    for number in range(count):
        due = start + number / _UPDATES_HZ
        time.sleep(max(due - time.time(), 0))
        logger.send(batch(due + earlier, _SENSORS, number))
        look()


async def _listen(socket: ClientConnection, count: int, delays: list[float]) -> None:
    while count:
        if (message := orjson.loads(await socket.recv(decode=False)))["type"] == "readings":
            delays.append(time.time() - message["series"][0]["times"][-1])
            count -= 1
