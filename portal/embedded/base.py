"""Django's SpatiaLite backend, over the adapter in place of the standard sqlite3 module."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, Self

from django.contrib.gis.db.backends.spatialite import base, features, schema
from django.db.backends.sqlite3._functions import register as register_functions
from django.db.backends.sqlite3.base import FORMAT_QMARK_REGEX
from django.db.backends.sqlite3.base import DatabaseWrapper as SQLiteWrapper
from django.utils.asyncio import async_unsafe

from portal.embedded import dbapi
from portal.embedded.library import wheel_folder
from portal.embedded.statement import Parameters

# FULL, because a commit that was acknowledged must outlive a power cut.
_PRAGMAS = ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON")

_spare: list[dbapi.Connection] = []
_most_spare = 0


def keep_connections(most: int) -> None:
    """Reuse this many. Each request has a thread of its own, and opening one takes milliseconds."""
    global _most_spare
    _most_spare = most


class DatabaseFeatures(features.DatabaseFeatures):
    # Django would decide these by the version of Python's own SQLite, which plays no part here.
    can_alter_table_drop_column = True
    can_return_columns_from_insert = True
    can_return_rows_from_bulk_insert = True
    max_query_params = 32_766


class SchemaEditor(schema.SpatialiteSchemaEditor):
    def alter_db_table(self, model: Any, old_db_table: str, new_db_table: str) -> None:
        """Most migrations end here, where Django would leave the spatial index switched off."""
        super().alter_db_table(model, old_db_table, new_db_table)
        for field in model._meta.local_fields:
            if getattr(field, "spatial_index", False) and old_db_table != new_db_table:
                names = {"table": new_db_table, "column": field.column}
                quoted = {key: self.geo_quote_name(name) for key, name in names.items()}
                self.execute(self.sql_drop_spatial_index % names)
                self.execute(self.sql_add_spatial_index % quoted)


class DatabaseWrapper(base.DatabaseWrapper):
    SchemaEditorClass = SchemaEditor
    features_class = DatabaseFeatures

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # The parent looks for mod_spatialite by starting ldconfig and gcc, for each connection.
        SQLiteWrapper.__init__(self, *args, **kwargs)

    @async_unsafe
    def get_new_connection(self, conn_params: dict[str, Any]) -> dbapi.Connection:
        with suppress(IndexError):
            return _spare.pop()
        connection = dbapi.Connection(conn_params["database"], conn_params.get("timeout", 5))
        register_functions(connection)
        for pragma in _PRAGMAS:
            connection.execute(f"PRAGMA {pragma}")
        proj_database = wheel_folder() / "proj_data" / "proj.db"
        connection.execute("SELECT PROJ_SetDatabasePath(?)", [str(proj_database)])
        return connection

    def _close(self) -> None:
        is_clean = self.connection and not (self.in_atomic_block or self.errors_occurred)
        if is_clean and self.connection.is_idle and len(_spare) < _most_spare:
            _spare.append(self.connection)
        else:
            super()._close()  # type: ignore[misc]

    def get_database_version(self) -> tuple[int, ...]:
        return dbapi.VERSION

    def create_cursor(self, name: str | None = None) -> "FormatCursor":
        return FormatCursor(self.connection)

    def prepare_database(self) -> None:
        with self.cursor() as cursor:
            if not cursor.execute("PRAGMA table_info(geometry_columns)").fetchall():
                # Django's InitSpatialMetaDataFull fails on this build, and does not say so.
                (succeeded,) = cursor.execute("SELECT InitSpatialMetaData(1)").fetchone()
                if not succeeded:
                    raise self.Database.OperationalError("SpatiaLite's tables cannot be created.")


class FormatCursor(dbapi.Cursor):
    """Takes the `%s` and `%(name)s` placeholders that Django writes."""

    def execute(self, sql: str, parameters: Parameters | None = None) -> Self:
        if parameters is None:
            return super().execute(sql)
        return super().execute(_with_markers(sql, parameters), parameters)

    def executemany(self, sql: str, rows: Iterable[Parameters]) -> Self:
        rows = list(rows)
        return super().executemany(_with_markers(sql, rows[0] if rows else ()), rows)


def _with_markers(sql: str, parameters: Parameters) -> str:
    if isinstance(parameters, Mapping):
        return sql % {name: f":{name}" for name in parameters}
    return str(FORMAT_QMARK_REGEX.sub("?", sql)).replace("%%", "%")
