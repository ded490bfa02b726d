"""Every table as lines of JSON, which mean the same in both databases."""

import base64
import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.contrib.gis.db.models import GeometryField
from django.contrib.gis.geos import GEOSGeometry
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, connections, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from portal.failures import Conflict
from portal.keeping.versions import Step

Table = Any
"""A model, as it was after some migrations."""

# Calls for a worker are made up for, and need not be kept.
_NOT_KEPT = "django_tasks_database"
_ROWS_AT_ONCE = 500


@dataclass(slots=True)
class Tally:
    """A count of rows, and a checksum that depends neither on their order nor on the database."""

    rows: int = 0
    checksum: int = 0

    def counting(self, lines: Iterable[bytes]) -> Iterator[bytes]:
        for line in lines:
            # PostgreSQL sorts the keys of JSON, and respells its numbers.
            row = json.loads(line, parse_int=_number, parse_float=_number)
            digest = hashlib.sha256(json.dumps(row, sort_keys=True).encode()).digest()
            self.rows, self.checksum = self.rows + 1, self.checksum ^ int.from_bytes(digest[:16])
            yield line


def _number(text: str) -> int | float:
    is_exact = text.lstrip("-").isdecimal() and len(text) <= 16
    return int(text) if is_exact else int(value) if (value := float(text)).is_integer() else value


def tables_after(steps: Sequence[Step]) -> dict[str, Table]:
    apps = MigrationLoader(None).project_state([*steps]).apps
    found = apps.get_models(include_auto_created=True)
    kept = (each for each in found if each._meta.managed and each._meta.app_label != _NOT_KEPT)
    return {each._meta.db_table: each for each in kept}


@contextmanager
def snapshot(alias: str = "default") -> Iterator[None]:
    """Read one state of a database, without holding up those who write to it."""
    database: Any = connections[alias]
    database.ensure_connection()
    usual = getattr(database, "transaction_mode", None)
    database.transaction_mode = "DEFERRED"
    try:
        with transaction.atomic(alias), database.cursor() as cursor:
            if database.vendor == "postgresql":
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    finally:
        database.transaction_mode = usual


def lines_of(table: Table, alias: str = "default") -> Iterator[bytes]:
    names = [field.attname for field in table._meta.concrete_fields]
    rows: Any = models.QuerySet(table, using=alias).order_by().values(*names)
    for row in rows.iterator(_ROWS_AT_ONCE):
        yield json.dumps(row, default=_as_text, separators=(",", ":")).encode() + b"\n"


def refill(steps: Sequence[Step], lines: Callable[[str, Table], Iterable[bytes]]) -> int:
    """Put these tables in place of all that the database has, check them, and count their rows.

    On PostGIS, all of that is one transaction. The built-in database has to be a new file.
    """
    tables, tallies = tables_after(steps), dict[str, Tally]()
    with transaction.atomic() if connection.vendor == "postgresql" else nullcontext():
        _drop_tables(tables)
        connection.prepare_database()
        executor, known = MigrationExecutor(connection), {*steps}
        plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
        executor.migrate([], [each for each in plan if (each[0].app_label, each[0].name) in known])
        with transaction.atomic():
            # On PostGIS, migrations leave some constraints to be checked at each statement.
            connection.check_constraints()
            for name, table in tables.items():
                _load(table, tallies.setdefault(name, Tally()).counting(lines(name, table)))
            with connection.cursor() as cursor:
                for sql in connection.ops.sequence_reset_sql(no_style(), [*tables.values()]):
                    cursor.execute(sql)
            for name, table in tables.items():
                for _ in (copy := Tally()).counting(lines_of(table)):
                    pass
                if copy != tallies[name]:
                    raise Conflict(f"The copy of the table {name} differs, so nothing was changed.")
    return sum(tally.rows for tally in tallies.values())


def _drop_tables(wanted: Iterable[str]) -> None:
    """Other programs' tables stay."""
    present = connection.introspection.table_names()
    ours = {*wanted, *connection.introspection.django_table_names(), "django_migrations"}
    with connection.cursor() as cursor:
        for name in ours.intersection(present):
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(name)} CASCADE")


def _load(table: Table, lines: Iterator[bytes]) -> None:
    fields = {field.attname: field for field in table._meta.concrete_fields}
    for field in fields.values():
        field.auto_now = field.auto_now_add = False
    while batch := [*map(json.loads, islice(lines, _ROWS_AT_ONCE))]:
        rows = (table(**{n: _value(fields[n], v) for n, v in row.items()}) for row in batch)
        try:
            models.QuerySet(table).bulk_create(rows)
        except (DataError, IntegrityError) as error:
            raise Conflict(
                f"This database refuses a row of the table {table._meta.db_table} ({error}), so "
                "nothing was changed. Mend that row where it comes from."
            ) from None


def _as_text(value: Any) -> str:
    if isinstance(value, GEOSGeometry):
        return value.hexewkb.decode()
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _value(field: Any, stored: Any) -> Any:
    if stored is None or isinstance(field, models.JSONField):
        return stored
    return GEOSGeometry(stored) if isinstance(field, GeometryField) else field.to_python(stored)
