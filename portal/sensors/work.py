"""Reads a file of readings or a list of sensors, in a job's child process."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from geomodel.core.errors import LimitExceeded, NeedsAnswer, UnusableData
from geomodel.core.report import Report, counted
from monitoring.files import read_readings
from monitoring.lists import Listed, read_sensor_list
from monitoring.series import Channel, Recording, Series, believable_times
from portal.jobs.workbench import Workbench

# Other writers wait while a file's sensors are stored.
MOST_CHANNELS = 1_000


class MissingStart(NeedsAnswer):
    code = "missing_start"


def read_recording(bench: Workbench, start_us: int | None, **options: Any) -> Recording:
    """`start_us` dates a file that only counts seconds or rows."""
    (file,) = bench.files
    bench.progress(0.3, "Reading the table")
    recording = read_readings(file, **options)
    shift_us = 0 if recording.has_clock else start_us
    if shift_us is None:
        raise MissingStart(f"{file.name}: the readings have no dates. Say when they started.")

    report = Report(list(recording.problems))
    dated = [
        replace(each, series=Series(each.series.times_us + shift_us, each.series.values))
        for each in recording.channels
    ]
    channels = believable(dated, file.name, report)
    if not any(len(channel.series) for channel in channels):
        raise UnusableData(
            f"{file.name}: every reading is dated before 1800 or over a day ahead. "
            "Check the logger's clock, and the order of day and month."
        )
    return Recording(tuple(channels), True, tuple(report.problems))


def read_list(bench: Workbench, **options: Any) -> tuple[list[Listed], Report]:
    (file,), report = bench.files, Report()
    return read_sensor_list(file, report=report, **options), report


def believable(channels: Sequence[Channel], source: str, report: Report) -> list[Channel]:
    """Return the channels without the readings whose dates cannot be right."""
    if len(channels) > MOST_CHANNELS:
        raise LimitExceeded(
            f"{source}: it names {len(channels):,} sensors, and one file may have "
            f"{MOST_CHANNELS:,}. Check its sensor column, or split it."
        )
    kept = [replace(each, series=each.series.between(*believable_times())) for each in channels]
    for channel, rest in zip(channels, kept, strict=True):
        if untimely := len(channel.series) - len(rest.series):
            lost = counted(untimely, "reading")
            report.error(channel.name, f"Left out, as before 1800 or over a day ahead: {lost}.")
    return kept
