"""Many rows by one statement. Django's bulk methods take longer to write it than to run it."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connections
from django.db.models import Model


def insert_rows(model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Each row has a value for each of the named fields. Defaults are not filled in."""
    marks = ", ".join(["%s"] * len(names))
    sql = f"INSERT INTO {_table(model)} ({', '.join(_columns(model, names))}) VALUES ({marks})"
    _run(sql, model, names, rows)


def update_rows(rows: Sequence[Model], names: Sequence[str]) -> None:
    """Save the named fields of rows of one model."""
    if rows:
        model, keyed = type(rows[0]), [*names, "id"]
        *changed, key = (f"{column} = %s" for column in _columns(model, keyed))
        sql = f"UPDATE {_table(model)} SET {', '.join(changed)} WHERE {key}"
        _run(sql, model, keyed, ([getattr(row, name) for name in keyed] for row in rows))


def _table(model: type[Model]) -> str:
    return connections["default"].ops.quote_name(model._meta.db_table)


def _fields(model: type[Model], names: Sequence[str]) -> list[Any]:
    return [model._meta.get_field(name) for name in names]


def _columns(model: type[Model], names: Sequence[str]) -> list[str]:
    return [connections["default"].ops.quote_name(each.column) for each in _fields(model, names)]


def _run(sql: str, model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    connection, fields = connections["default"], _fields(model, names)
    prepared = [
        [
            value if type(value) in (int, float) else field.get_db_prep_save(value, connection)
            for field, value in zip(fields, row, strict=True)
        ]
        for row in rows
    ]
    if prepared:
        with connection.cursor() as cursor:
            cursor.executemany(sql, prepared)
