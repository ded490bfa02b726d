"""Backing a site up while it runs, restoring it, and moving it to PostGIS."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection, connections

from geomodel.core.errors import InvalidOption, UnwritableOutput
from geomodel.core.files import staged
from geomodel.core.progress import Progress, silent
from portal import environment
from portal.failures import Conflict
from portal.jobs.folders import nothing_deleted
from portal.keeping import archive, tables
from portal.keeping.versions import (
    bring_up_to_date,
    in_use,
    opening_database,
    refuse_newer,
    steps_taken,
    time_stamp,
)

_KEY, _FILES, _DATABASE = "secret-key", "files", "lithospan.sqlite"
_BUILT_IN = "built_in"


def back_up(path: Path, progress: Progress = silent) -> int:
    """Return how many files it has. Published files never change, so they fit the tables."""
    if path.resolve().is_relative_to(Path(settings.MEDIA_ROOT).resolve()):
        raise InvalidOption(f"{path}: a backup cannot lie among the files that it is of.")
    with opening_database(), nothing_deleted(), tables.snapshot(), staged(path) as draft:
        if not (steps := steps_taken()):
            raise Conflict(f"{settings.HOME} has no site yet. Check LITHOSPAN_HOME.")
        refuse_newer(steps, "The database")
        known = tables.tables_after(steps)
        done = known["jobs_job"].objects.filter(state="succeeded").values_list("id", flat=True)
        files = [*_files({*map(str, done)})]
        with archive.writing(draft, steps) as writer:
            for name, table in known.items():
                progress(0, f"Copying {name}")
                writer.add(f"tables/{name}.jsonl", tables.lines_of(table))
            writer.add(_KEY, [settings.SECRET_KEY.encode()])
            for number, file in enumerate(files):
                progress(number / len(files), "Copying files")
                # An upload that was refused meanwhile is gone, and no table knows of it.
                with suppress(FileNotFoundError), file.open("rb") as content:
                    name = file.relative_to(settings.MEDIA_ROOT).as_posix()
                    writer.add(f"{_FILES}/{name}", archive.blocks_of(content))
    return len(files)


def _files(finished_jobs: set[str]) -> Iterator[Path]:
    for folder in sorted(Path(settings.MEDIA_ROOT).glob("*/*/*")):
        if folder.parent.name != "results" or folder.name in finished_jobs:
            yield from (each for each in (folder, *sorted(folder.rglob("*"))) if each.is_file())


def restore(path: Path, *, replace: bool) -> Path | None:
    """Return the folder with what was replaced, if anything was."""
    home = Path(settings.HOME)
    with archive.verified(path) as backup, in_use(is_shared=False), opening_database():
        has_site = _has_site()
        if (has_site or any(Path(settings.MEDIA_ROOT).glob("*"))) and not replace:
            raise Conflict(
                f"{home} or its database already has a site, and nothing was changed. Set "
                "LITHOSPAN_HOME to a new folder, or add --replace."
            )
        try:
            with tempfile.TemporaryDirectory(dir=home, prefix="restoring-") as scratch:
                new, old = Path(scratch), home / f"replaced-{time_stamp()}"
                members = (n for n in backup.archive.namelist() if n.startswith((_FILES, _KEY)))
                backup.archive.extractall(new, members)
                (new / _KEY).chmod(0o600)
                old.mkdir()
                if has_site and connection.vendor == "postgresql":
                    back_up(old / "backup.zip")
                _restore_tables(backup, new)
                _swap(new, home, old)
        except OSError as error:
            raise UnwritableOutput(f"{home}: cannot be written ({error.strerror}).") from None
        bring_up_to_date()
    if not replace:
        shutil.rmtree(old)
    return old if replace else None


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
    names = [_FILES, _KEY, "to-delete"]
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
        refuse_newer(steps := steps_taken(connections[_BUILT_IN]), "The built-in database")
        rows = tables.refill(steps, lambda _, table: tables.lines_of(table, _BUILT_IN))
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
