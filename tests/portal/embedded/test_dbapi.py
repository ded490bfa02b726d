"""The adapter beside the standard sqlite3 module: the same steps must give the same results.

The two are separate copies of SQLite, so they never open the same file.
"""

import datetime
import decimal
import sqlite3
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.embedded import dbapi

TABLE = "CREATE TABLE t (id INTEGER PRIMARY KEY, v UNIQUE, n NOT NULL DEFAULT 0 CHECK (n >= 0))"
INSERT, ALL = "INSERT INTO t (v) VALUES (?)", "SELECT * FROM t ORDER BY id"
DAY, MOMENT = (
    datetime.date(2026, 2, 28),
    datetime.datetime.fromisoformat("2026-02-28 23:59:59.000001"),
)

SCRIPTS = {
    "rows": [
        (INSERT, ["a"]),
        (INSERT, [2]),
        "UPDATE t SET n = 5",
        "DELETE FROM t WHERE v = 2",
        ALL,
    ],
    "rollback": [(INSERT, [1]), "COMMIT", (INSERT, [2]), "ROLLBACK", ALL, "ROLLBACK"],
    "savepoints": [
        "BEGIN IMMEDIATE",
        (INSERT, [1]),
        "SAVEPOINT a",
        (INSERT, [2]),
        "SAVEPOINT b",
        (INSERT, [3]),
        "ROLLBACK TO b",
        "RELEASE b",
        ALL,
        "ROLLBACK TO a",
        "RELEASE b",
        "BEGIN",
        "COMMIT",
        ALL,
    ],
    "constraints": [
        (INSERT, [1]),
        (INSERT, [1]),
        "UPDATE t SET n = NULL",
        "UPDATE t SET n = -1",
        "INSERT INTO t (id) VALUES ('x')",
        "INSERT OR ROLLBACK INTO t (v) VALUES (1)",
        ALL,
    ],
    "deferred foreign key": [
        "PRAGMA foreign_keys = ON",
        "CREATE TABLE c (t REFERENCES t DEFERRABLE INITIALLY DEFERRED)",
        "INSERT INTO c VALUES (9)",
        "COMMIT",
        "ROLLBACK",
        "SELECT * FROM c",
    ],
    "faulty SQL": [
        "SELEC 1",
        "SELECT * FROM absent",
        "SELECT 1; SELECT 2",
        "SELECT 1; -- fine",
        "SELECT '\0'",
        "SELECT abs(-9223372036854775807 - 1)",
        "SELECT CAST(x'ff' AS TEXT)",
    ],
    "parameters": [
        ("SELECT ?, ?", [1]),
        ("SELECT ?", [1, 2]),
        ("SELECT :a, :b, :a", {"a": 1, "b": 2, "c": 3}),
        ("SELECT :a", {}),
        ("SELECT ?", [object()]),
        ("SELECT ?", [2**63]),
        ("SELECT ?", ["\ud800"]),
        ("SELECT ?, ?, ?", [True, float("nan"), float("inf")]),
        ("SELECT ?", [decimal.Decimal("1.10")]),
    ],
    "blobs": [
        ("SELECT ?1, typeof(?1)", [value])
        for value in (
            b"",
            "",
            b"\0a\0",
            "a\0b",
            bytearray(b"x"),
            memoryview(b"y"),
            bytes(3_000_000),
        )
    ],
    "dates": [
        "CREATE TABLE d (day date, moment datetime, flag bool, clock time)",
        ("INSERT INTO d VALUES (?, ?, ?, ?)", [DAY, MOMENT, True, "12:30:00"]),
        "INSERT INTO d VALUES (NULL, '', 0, NULL)",
        "SELECT *, max(day) FROM d GROUP BY flag",
    ],
    "returning": [
        "INSERT INTO t (v) VALUES (1), (2) RETURNING id, v",
        "/* x */ delete from t returning v",
    ],
    "changed schema": [
        (INSERT, [1]),
        ALL,
        "ALTER TABLE t ADD extra DEFAULT 'é'",
        ALL,
        "DROP TABLE t",
        ALL,
    ],
}


def on_both(steps):
    """Return what a function of a connection returns on the adapter, and on sqlite3."""
    standard = sqlite3.connect(":memory:", detect_types=sqlite3.PARSE_DECLTYPES)
    with closing(dbapi.Connection(":memory:")) as ours, closing(standard):
        return [connection.execute(TABLE) and steps(connection) for connection in (ours, standard)]


def outcome(action):
    try:
        return action()
    except Exception as error:
        return type(error)


def observed(connection, step):
    def run():
        cursor = connection.execute(*((step,) if isinstance(step, str) else step))
        return repr(cursor.fetchall()), cursor.description, cursor.rowcount, cursor.lastrowid

    return outcome(run), connection.in_transaction


@pytest.mark.parametrize("isolation_level", ["", None, "IMMEDIATE"])
@pytest.mark.parametrize("script", SCRIPTS.values(), ids=SCRIPTS)
def test_statements(script, isolation_level):
    def steps(connection):
        connection.isolation_level = isolation_level
        return [observed(connection, step) for step in script]

    ours, standard = on_both(steps)

    assert ours == standard


@given(st.lists(st.none() | st.integers() | st.floats() | st.text() | st.binary(), max_size=8))
def test_any_values(values):
    ours, standard = on_both(
        lambda c: [observed(c, s) for s in [*((INSERT, [v]) for v in values), ALL]]
    )

    assert ours == standard


def test_fetching_in_pieces_and_many_rows():
    def steps(connection):
        cursor = connection.cursor().executemany(INSERT, ([n] for n in range(6)))
        seen = [cursor.rowcount, outcome(lambda: cursor.executemany(INSERT, [[7], [7]]))]
        first, second = connection.execute(ALL), connection.execute(ALL)
        seen += [first.fetchone(), second.fetchmany(2), first.fetchmany()]
        connection.commit()
        return [
            *seen,
            list(first),
            first.fetchone(),
            outcome(lambda: cursor.executemany(ALL, [[]])),
        ]

    ours, standard = on_both(steps)

    assert ours == standard


@pytest.mark.parametrize("sql", ["", "-- only a comment"])
def test_no_statement_gives_no_rows(sql):
    assert on_both(lambda connection: connection.execute(sql).fetchall()) == [[], []]


def test_functions_and_aggregates():
    class Joined(list):
        step = list.append

        def finalize(self):
            return repr(self)

    def steps(connection):
        connection.create_function("same", 1, lambda value: value, deterministic=True)
        connection.create_function("broken", 0, lambda: 1 / 0)
        connection.create_aggregate("joined", 1, Joined)
        queries = [
            "SELECT joined(v) FROM t",
            "INSERT INTO t (v) VALUES (1), ('é'), (x'00'), (NULL), (.5)",
        ]
        queries += [
            "SELECT same(v) FROM t",
            "SELECT joined(v) FROM t GROUP BY id % 2",
            "SELECT broken()",
        ]
        return [observed(connection, query) for query in queries]

    ours, standard = on_both(steps)

    assert ours == standard


def test_use_after_closing():
    def steps(connection):
        shut, unfinished = connection.cursor(), connection.execute("SELECT 1 UNION SELECT 2")
        shut.close()
        seen = [outcome(shut.fetchall), outcome(lambda: shut.execute(ALL))]
        connection.close()
        return [*seen, *map(outcome, [unfinished.fetchall, connection.cursor, connection.commit])]

    ours, standard = on_both(steps)

    assert ours == standard == [sqlite3.ProgrammingError] * 5


def test_files_that_cannot_be_used(tmp_path):
    (tmp_path / "text").write_text("not a database, but long enough to have a header" * 9)

    with pytest.raises(sqlite3.OperationalError, match="unable to open"):
        dbapi.Connection(tmp_path / "absent" / "db")
    with pytest.raises(sqlite3.DatabaseError, match="not a database"):
        dbapi.Connection(tmp_path / "text").execute(TABLE)
