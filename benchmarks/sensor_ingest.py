"""How fast a running portal stores readings and holds them against limits, and in what room."""

import sqlite3
import time
from contextlib import closing
from pathlib import Path

import numpy as np

from benchmarks.loggers import Logger, batch, equipped
from benchmarks.portal import portal
from benchmarks.reporting import Target, print_table
from benchmarks.stock import stock_server

_SENSORS, _RATE_HZ = 100, 100
_BATCHES_S = (1, 5)
# Long enough for compaction to run several times meanwhile.
_FOR_S, _STOCK_FOR_S = 35, 10
_COMPACTED_AFTER_S = 14


def run(scratch: Path) -> list[Target]:
    results = {
        each: (*_ours(scratch / str(each), each), *_stock(scratch, each)) for each in _BATCHES_S
    }
    print_table(
        ["A batch holds (s)", "Readings a second", "Stock", "Ratio", "Bytes a reading", "Stock"],
        (
            [
                str(s),
                f"{rate:,.0f}",
                f"{peer:,.0f}",
                f"{rate / peer:.1f}",
                f"{size:.1f}",
                f"{its:.0f}",
            ]
            for s, (rate, size, peer, its) in results.items()
        ),
    )
    rate, size, *_ = results[_BATCHES_S[-1]]
    return [
        Target("readings a second", rate, at_least=200_000),
        Target("bytes a reading", size, at_most=5),
    ]


def _ours(scratch: Path, batch_s: int) -> tuple[float, float]:
    scratch.mkdir()
    with portal(scratch) as server:
        project, database = server.new_project(), scratch / "home/lithospan.sqlite"
        logger = Logger(server.url, project, equipped(server, project, _SENSORS))
        before = _bytes_used(database)
        stored, seconds = _flood(logger, batch_s, _FOR_S)
        time.sleep(_COMPACTED_AFTER_S)
        return stored / seconds, (_bytes_used(database) - before) / stored


def _stock(scratch: Path, batch_s: int) -> tuple[float, float]:
    database = scratch / f"stock{batch_s}.sqlite"
    with stock_server(database) as url:
        stored, seconds = _flood(Logger(url, "", ""), batch_s, _STOCK_FOR_S)
        return stored / seconds, _bytes_used(database) / stored


def _flood(logger: Logger, batch_s: int, for_s: float) -> tuple[int, float]:
    """Return the readings stored, and the seconds that took, with making the batches."""
    start, stored, first = time.perf_counter(), 0, 0
    while time.perf_counter() - start < for_s:
        times = 1.7e9 + first + np.arange(batch_s * _RATE_HZ) / _RATE_HZ
        stored += logger.send(batch(times, _SENSORS, first))
        first += batch_s
    return stored, time.perf_counter() - start


def _bytes_used(file: Path) -> int:
    with closing(sqlite3.connect(file)) as database:
        pages, free, size = (
            database.execute(f"PRAGMA {name}").fetchone()[0]
            for name in ("page_count", "freelist_count", "page_size")
        )
        return int((pages - free) * size)
