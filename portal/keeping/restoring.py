"""Filling a database anew: from a backup, or from the built-in one."""

import shutil
import tempfile
from contextlib import ExitStack
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.db import DatabaseError, connection, connections

from geomodel.core.errors import InvalidOption, LithospanError, UnwritableOutput
from geomodel.core.report import Report
from portal import environment
from portal.failures import Conflict
from portal.keeping import archive, tables
from portal.keeping.archive import FILES, KEY
from portal.keeping.backups import back_up
from portal.keeping.versions import (
    bring_up_to_date,
    in_use,
    opening_database,
    refuse_newer,
    steps_taken,
    time_stamp,
)

_DATABASE, _BUILT_IN = "lithospan.sqlite", "built_in"


def restore(path: Path, *, replace: bool) -> Path | None:
    """Return the folder with what was replaced, if anything was."""
    home = Path(settings.HOME)
    with archive.verified(path) as backup, in_use(is_shared=False), opening_database():
        has_site, files = _has_site(), Path(settings.MEDIA_ROOT)
        if (has_site or any(files.glob("*"))) and not replace:
            raise Conflict(
                f"{home} or its database already has a site, and nothing was changed. Set "
                "LITHOSPAN_HOME to a new folder, or add --replace."
            )
        if files.is_symlink() or files.is_mount():
            raise Conflict(
                f"{files} is a link or a mount, which cannot be replaced in one step. Restore "
                "to a new data folder, and move its files from there."
            )
        _refuse_shared_database()
        try:
            with tempfile.TemporaryDirectory(dir=home, prefix="restoring-") as scratch:
                (new := Path(scratch, "new")).mkdir()
                (old := Path(scratch, "old")).mkdir()
                members = (n for n in backup.archive.namelist() if n.startswith((FILES, KEY)))
                backup.archive.extractall(new, members)
                (new / KEY).chmod(0o600)
                if has_site and connection.vendor == "postgresql":
                    _keep_database(old / "backup.zip")
                _restore_tables(backup, new)
                _swap(new, home, old := old.rename(home / f"replaced-{time_stamp()}"))
        except OSError as error:
            raise UnwritableOutput(f"{home}: cannot be written ({error.strerror}).") from None
        bring_up_to_date()
    if not replace:
        shutil.rmtree(old)
    return old if replace else None


def _keep_database(path: Path) -> None:
    try:
        back_up(path, Report())
    except LithospanError as error:
        raise Conflict(
            f"The site that is there cannot be kept first ({error.code}), so it stays. Restore "
            "to a new, empty database instead."
        ) from None


def _refuse_shared_database() -> None:
    """The data folder's lock says nothing of those who use the database from another."""
    if connection.vendor != "postgresql":
        return
    if foreign := sorted({app for app, _ in steps_taken()} - {*apps.app_configs}):
        raise Conflict(
            f"The database has tables of another program ({foreign[0]}). Name an empty one."
        )
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() "
            "AND starts_with(application_name, 'lithospan-') "
            "AND application_name != current_setting('application_name')"
        )
        if cursor.fetchone():
            raise Conflict("Another Lithospan is using that database. Stop it first.")


def _restore_tables(backup: archive.Backup, new: Path) -> None:
    with ExitStack() as stack:
        if connection.vendor == "sqlite":
            connection.close()
            stack.callback(connection.settings_dict.update, NAME=connection.settings_dict["NAME"])
            stack.callback(connection.close)
            connection.settings_dict["NAME"] = new / _DATABASE
        tables.refill(
            backup.steps,
            lambda name, _: stack.enter_context(backup.archive.open(f"tables/{name}.jsonl")),
        )


def _swap(new: Path, home: Path, old: Path) -> None:
    names = [FILES, KEY, "to-delete"]
    if connection.vendor == "sqlite":
        names += [_DATABASE + ending for ending in ("", "-wal", "-shm")]
    for source, target in ((home, old), (new, home)):
        for name in (name for name in names if (source / name).exists()):
            shutil.move(source / name, target / name)


def move_to_postgis() -> int:
    """Copy the built-in database, which is left as it is, and return how many rows it has."""
    built_in = environment.built_in_database(settings.HOME)
    if connection.vendor != "postgresql":
        raise InvalidOption("Set LITHOSPAN_DATABASE_URL to the PostGIS database to move to.")
    if not built_in["NAME"].exists():
        raise Conflict(f"{settings.HOME} has no built-in database. Check LITHOSPAN_HOME.")
    connections.settings[_BUILT_IN] = connections.configure_settings({"default": built_in})[
        "default"
    ]
    with in_use(is_shared=False), opening_database(), tables.snapshot(_BUILT_IN):
        if _has_site():
            raise Conflict("The PostGIS database already has a site. Name an empty one.")
        _refuse_shared_database()
        refuse_newer(steps := steps_taken(connections[_BUILT_IN]), "The built-in database")
        rows = tables.refill(steps, lambda _, table: tables.lines_of(table, _BUILT_IN))
        (settings.HOME / environment.MOVED).touch()
        bring_up_to_date()
    return rows


def _has_site() -> bool:
    """A built-in database that cannot be read may have one."""
    try:
        with connection.cursor() as cursor:
            present = connection.introspection.table_names(cursor)
            for name in {"accounts_user", "projects_project"}.intersection(present):
                cursor.execute(f"SELECT 1 FROM {name} LIMIT 1")
                if cursor.fetchone():
                    return True
    except DatabaseError:
        if connection.vendor != "sqlite":
            raise
        return True
    return False
