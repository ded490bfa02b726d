"""Which release a database is from, and bringing it up to this one."""

import logging
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from geomodel.core.errors import BrokenInstallation, UnsupportedVersion
from portal.failures import Conflict
from portal.locks import folder_lock, site_lock

logger = logging.getLogger(__name__)

Step = tuple[str, str]
"""A migration, by its app and its name."""


@contextmanager
def in_use(*, is_shared: bool) -> Iterator[None]:
    """Hold the data folder. The servers and workers of a larger installation share it."""
    with folder_lock("server", is_shared=is_shared) as is_free:
        if not is_free:
            raise Conflict(
                f"Another Lithospan is serving {settings.HOME}. Stop it, or set LITHOSPAN_HOME."
            )
        yield


@contextmanager
def opening_database() -> Iterator[None]:
    try:
        yield
    except (DatabaseError, sqlite3.Error) as error:
        raise BrokenInstallation(
            f"The database {connection.settings_dict['NAME']} cannot be used ({error}). "
            "Check that it is there and can be written to, or restore it from a backup."
        ) from None


def steps_taken(database: Any = connection) -> list[Step]:
    return sorted(MigrationRecorder(database).applied_migrations())


def refuse_newer(steps: Iterable[Step], what: str) -> None:
    known = MigrationLoader(None).graph.nodes
    if unknown := [".".join(step) for step in steps if step not in known]:
        raise UnsupportedVersion(
            f"{what} is from a newer release of Lithospan ({unknown[0]}), and was left as it is. "
            "Install that release, or restore an earlier backup."
        )


def bring_up_to_date() -> None:
    with opening_database(), site_lock("migrating", waits=True):
        refuse_newer(steps := steps_taken(), "The database")
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            return
        if steps and connection.vendor == "sqlite":
            logger.warning("The database is being upgraded. It is kept as it was in %s.", _copy())
        call_command("migrate", verbosity=0, skip_checks=True)


def time_stamp() -> str:
    return f"{datetime.now(UTC):%Y-%m-%dT%H%M%S.%f}"[:-3]


def _copy() -> Path:
    (folder := Path(settings.HOME, "backups")).mkdir(exist_ok=True)
    draft = folder / f"before-upgrade-{time_stamp()}.part"
    try:
        with connection.cursor() as cursor:
            cursor.execute("VACUUM INTO %s", [str(draft)])
        return draft.rename(draft.with_suffix(".sqlite"))
    finally:
        draft.unlink(missing_ok=True)
