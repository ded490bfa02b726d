"""Backing a site up while it runs."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

from django.conf import settings

from geomodel.core.errors import InvalidOption, UnreadableFile
from geomodel.core.files import staged
from geomodel.core.progress import Progress, silent
from geomodel.core.report import Report, some_of
from portal.failures import Conflict
from portal.jobs.folders import nothing_deleted
from portal.keeping import archive, tables
from portal.keeping.versions import (
    opening_database,
    refuse_newer,
    steps_taken,
)


def back_up(path: Path, report: Report, progress: Progress = silent) -> int:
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
        _check_files(known, report)
        with archive.writing(draft, steps) as writer:
            for name, table in known.items():
                progress(0, f"Copying {name}")
                writer.add(f"tables/{name}.jsonl", tables.lines_of(table))
            writer.add(archive.KEY, [settings.SECRET_KEY.encode()])
            for number, file in enumerate(files):
                progress(number / len(files), "Copying files")
                # An upload that was refused meanwhile is gone, and no table knows of it.
                with suppress(FileNotFoundError), _opened(file) as content:
                    name = file.relative_to(settings.MEDIA_ROOT).as_posix()
                    writer.add(f"{archive.FILES}/{name}", archive.blocks_of(content))
    return len(files)


def _check_files(known: dict[str, tables.Table], report: Report) -> None:
    layers = known["layers_layer"].objects.filter(is_current=True).values_list("folder", flat=True)
    names = [*known["projects_upload"].objects.values_list("file", flat=True), *layers]
    missing = [name for name in names if not Path(settings.MEDIA_ROOT, name).exists()]
    if names and missing == names:
        raise Conflict(f"{settings.HOME} has none of this database's files. Check LITHOSPAN_HOME.")
    if missing:
        report.warn(some_of(missing, 3), "The database knows it, but the data folder lacks it.")


def _opened(file: Path) -> IO[bytes]:
    try:
        return file.open("rb")
    except PermissionError as error:
        raise UnreadableFile(f"{file}: cannot be read ({error.strerror}).") from None


def _files(finished_jobs: set[str]) -> Iterator[Path]:
    for folder in sorted(Path(settings.MEDIA_ROOT).glob("*/*/*")):
        if folder.parent.name != "results" or folder.name in finished_jobs:
            yield from (each for each in (folder, *sorted(folder.rglob("*"))) if each.is_file())
