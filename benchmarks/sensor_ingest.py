"""How fast a running portal stores readings and holds them against limits, and in what room."""

import sqlite3
import time
from contextlib import closing
from pathlib import Path

from benchmarks.loggers import Logger, equipped, flood
from benchmarks.portal import portal
from benchmarks.reporting import Target, print_table
from benchmarks.stock import stock_server

_SENSORS = 100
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
        stored, seconds = flood(logger, _SENSORS, batch_s, _FOR_S)
        time.sleep(_COMPACTED_AFTER_S)
        return stored / seconds, (_bytes_used(database) - before) / stored


def _stock(scratch: Path, batch_s: int) -> tuple[float, float]:
    database = scratch / f"stock{batch_s}.sqlite"
    with stock_server(database) as url:
        stored, seconds = flood(Logger(url, "", ""), _SENSORS, batch_s, _STOCK_FOR_S)
        return stored / seconds, _bytes_used(database) / stored


def _bytes_used(file: Path) -> int:
    with closing(sqlite3.connect(file)) as database:
        pages, free, size = (
            database.execute(f"PRAGMA {name}").fetchone()[0]
            for name in ("page_count", "freelist_count", "page_size")
        )
        return int((pages - free) * size)
