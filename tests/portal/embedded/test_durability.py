"""Threads, other processes and crashes, on a file in WAL mode."""

import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from portal.embedded import dbapi

# Commits twenty rows, then spills a large transaction into the log, says so, and carries on.
WRITER = """
import sys
from portal.embedded.dbapi import Connection
connection = Connection(sys.argv[1])
connection.execute("PRAGMA cache_size = 10")
for n in range(20):
    connection.execute("INSERT INTO t VALUES (?, randomblob(5000))", [n])
    connection.commit()
connection.execute("UPDATE t SET n = -1")
for n in range(10**9):
    connection.execute("INSERT INTO t VALUES (-1, randomblob(5000))")
    if n == 500:
        print("writing", flush=True)
"""
READER = """
import sqlite3, sys
connection = sqlite3.connect(sys.argv[1])
print(*connection.execute("PRAGMA integrity_check").fetchone())
print(*connection.execute("SELECT count(*), sum(n) FROM t").fetchone())
"""


@pytest.fixture
def path(tmp_path):
    with closing(dbapi.Connection(tmp_path / "db")) as connection:
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("CREATE TABLE t (n, content)")
    return tmp_path / "db"


def test_a_process_killed_in_mid_write_keeps_its_commits_and_nothing_else(path):
    with subprocess.Popen([sys.executable, "-c", WRITER, path], stdout=subprocess.PIPE) as writer:
        assert writer.stdout.readline() == b"writing\n"
        writer.kill()

    assert path.with_name("db-wal").stat().st_size > 2_000_000
    with closing(dbapi.Connection(path)) as connection:
        assert connection.execute("SELECT count(*), sum(n) FROM t").fetchall() == [(20, 190)]
    assert subprocess.check_output([sys.executable, "-c", READER, path]) == b"ok\n20 190\n"


def test_writers_in_threads_wait_for_each_other_and_lose_no_update(path):
    def count_up(_):
        with closing(dbapi.Connection(path, timeout=60)) as connection:
            for _ in range(25):
                connection.execute("BEGIN IMMEDIATE")
                (count,) = connection.execute("SELECT count(*) FROM t").fetchone()
                connection.execute("INSERT INTO t (n) VALUES (?)", [count])
                connection.commit()

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(count_up, range(6)))

    with closing(dbapi.Connection(path)) as connection:
        assert connection.execute("SELECT n FROM t").fetchall() == [(n,) for n in range(150)]


def test_threads_can_share_a_connection():
    with closing(dbapi.Connection(":memory:")) as connection, ThreadPoolExecutor(6) as pool:
        rows = pool.map(lambda n: connection.execute("SELECT ?", [str(n)]).fetchone(), range(2000))

        assert list(rows) == [(str(n),) for n in range(2000)]


def test_a_writer_blocks_another_writer_but_no_reader(path):
    with closing(dbapi.Connection(path)) as first, closing(dbapi.Connection(path, 0)) as second:
        first.execute("INSERT INTO t (n) VALUES (1)")

        assert second.execute("SELECT * FROM t").fetchall() == []
        with pytest.raises(sqlite3.OperationalError, match="locked"):
            second.execute("INSERT INTO t (n) VALUES (2)")


def test_closing_rolls_back_and_frees_the_lock_even_with_a_cursor_open(path):
    first = dbapi.Connection(path)
    first.execute("INSERT INTO t (n) VALUES (1), (2)")
    cursor = first.execute("SELECT * FROM t")
    first.close()

    with closing(dbapi.Connection(path, 0)) as second:
        assert second.execute("DELETE FROM t").rowcount == 0
    assert cursor.description is not None


def test_a_full_disk_is_an_error_and_spoils_nothing(path):
    with closing(dbapi.Connection(path)) as connection:
        connection.execute("INSERT INTO t (n) VALUES (1)")
        connection.commit()
        connection.execute("PRAGMA max_page_count = 5")

        with pytest.raises(sqlite3.OperationalError, match="full"):
            connection.execute("INSERT INTO t VALUES (2, zeroblob(1000000))")
        assert connection.execute("SELECT n FROM t").fetchall() == [(1,)]
