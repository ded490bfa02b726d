"""Takes in the files that loggers leave in their folders. None is ever changed or deleted."""

import logging
import os
import tempfile
import time
from collections.abc import Iterator
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

from django.conf import settings
from django.db import OperationalError, transaction

from geomodel.core.errors import LithospanError, UnreadableFile
from geomodel.core.progress import silent
from geomodel.core.report import Report, counted
from geomodel.tables.workbooks import is_workbook
from monitoring.growing import Bookmark, Piece, read_piece
from monitoring.stamps import Clock
from monitoring.tdms import is_tdms
from monitoring.zones import parse_zone
from portal.jobs.supervision import Limits, run_in_child
from portal.sensors.devices import folder_of
from portal.sensors.models import Device, WatchedFile
from portal.sensors.services import Arrival, sensor_for, take_in
from portal.sensors.work import believable, read_recording

logger = logging.getLogger(__name__)

AT_REST_AFTER_S = 60
_UNFINISHED = (".tmp", ".part", ".partial", ".filepart", "~")
_MOST_PROBLEMS = 20


def read_folders() -> None:
    devices = Device.objects.filter(has_folder=True, project__deleted_at=None)
    for device in devices.select_related("project"):
        folder, known = folder_of(device), dict(device.files.values_list("name", "version"))
        folder.mkdir(parents=True, exist_ok=True)
        for path, status in sorted(_files_in(folder), key=lambda each: each[1].st_mtime_ns):
            name = os.fsencode(path.relative_to(folder)).decode(errors="backslashreplace")
            is_at_rest = time.time() - status.st_mtime > AT_REST_AFTER_S
            version = f"{status.st_size} {status.st_mtime_ns} {is_at_rest:d}"
            if known.get(name) != version:
                watched, _ = device.files.get_or_create(name=name)
                _catch_up(watched, path, status.st_mtime_ns // 1000, is_at_rest)
                watched.version = version
                watched.save()


def _files_in(folder: Path) -> Iterator[tuple[Path, os.stat_result]]:
    """Links are not followed, as whoever may write here could point one anywhere."""
    for entry in os.scandir(folder):
        if entry.name.startswith(".") or entry.name.lower().endswith(_UNFINISHED):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from _files_in(Path(entry.path))
        elif entry.is_file(follow_symlinks=False) and entry.stat().st_size:
            yield Path(entry.path), entry.stat()


def _catch_up(watched: WatchedFile, path: Path, written_us: int, is_at_rest: bool) -> None:
    device, report = watched.device, Report()
    clock = Clock(parse_zone(_zone_of(device)), device.day_first, written_us)
    try:
        while piece := _next_piece(watched, path, clock, is_at_rest):
            _store(watched, piece, report)
            if not piece.has_more:
                break
    except OperationalError:
        raise
    except Exception as error:
        if not isinstance(error, LithospanError):
            logger.exception("The file %r met a fault.", path)
        words = str(error) if isinstance(error, LithospanError) else "It met a fault in Lithospan."
        report.error(watched.name, words.removeprefix(f"{watched.name}: "))
    # Rows that were left out stay so. What was said of the whole file is said anew, or is over.
    earlier = [each for each in watched.problems if each["where"] != watched.name]
    found = [each for each in map(asdict, dict.fromkeys(report.problems)) if each not in earlier]
    watched.problems = [*earlier, *found][-_MOST_PROBLEMS:]


def _zone_of(device: Device) -> str:
    return device.time_zone or device.project.time_zone


def _next_piece(watched: WatchedFile, path: Path, clock: Clock, is_at_rest: bool) -> Piece | None:
    try:
        with path.open("rb") as file:
            start = file.read(4096)
            file.seek(0)
            if not (is_workbook(start) or is_tdms(start)):
                bookmark = Bookmark(watched.done_bytes, watched.digest)
                return read_piece(file, watched.name, bookmark, clock, is_at_rest=is_at_rest)
    except OSError as error:
        raise UnreadableFile(f"It cannot be read ({error.strerror}).") from None
    if not is_at_rest:
        return None
    zone, limits = _zone_of(watched.device), Limits(settings.JOB_SECONDS, settings.JOB_MEMORY_BYTES)
    work = partial(read_recording, start_us=None, timezone=zone, day_first=clock.day_first)
    with tempfile.TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as scratch:
        return Piece(run_in_child(work, (path,), Path(scratch, "out"), limits, silent), Bookmark())


@transaction.atomic
def _store(watched: WatchedFile, piece: Piece, report: Report) -> None:
    device, arrivals = watched.device, []
    report.problems += piece.recording.problems
    for channel in believable(piece.recording.channels, watched.name, report):
        named = replace(channel, name=device.prefix + channel.name)
        sensor = sensor_for(device.project, None, named, watched.name)
        arrivals.append(Arrival(sensor.code, channel.series.times_us, channel.series.values))
    tally = take_in(device.project, device, arrivals)
    if tally["conflicts"]:
        differing = counted(tally["conflicts"], "reading")
        report.error(
            f"{watched.name}, after byte {watched.done_bytes:,}",
            f"Left out, as their times have other values: {differing}. "
            "If another logger has the same headings, give this one a prefix.",
        )
    watched.done_bytes, watched.digest = piece.bookmark.done_bytes, piece.bookmark.digest
    watched.stored += tally["stored"]
    watched.save()
