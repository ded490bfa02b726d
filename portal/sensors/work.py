"""Reads an uploaded file of readings, in a job's child process."""

from dataclasses import replace
from typing import Any

from geomodel.core.errors import LimitExceeded, NeedsAnswer, UnusableData
from geomodel.core.report import Report, counted
from monitoring.files import read_readings
from monitoring.series import Recording, Series, believable_times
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
    if len(recording.channels) > MOST_CHANNELS:
        raise LimitExceeded(
            f"{file.name}: it names {len(recording.channels):,} sensors, and one file may have "
            f"{MOST_CHANNELS:,}. Check its sensor column, or split it."
        )
    shift_us = 0 if recording.has_clock else start_us
    if shift_us is None:
        raise MissingStart(f"{file.name}: the readings have no dates. Say when they started.")

    report, channels = Report(list(recording.problems)), []
    for channel in recording.channels:
        dated = Series(channel.series.times_us + shift_us, channel.series.values)
        channels.append(replace(channel, series=dated.between(*believable_times())))
        if untimely := len(dated) - len(channels[-1].series):
            lost = counted(untimely, "reading")
            report.error(channel.name, f"Left out, as before 1800 or over a day ahead: {lost}.")
    if not any(len(channel.series) for channel in channels):
        raise UnusableData(
            f"{file.name}: every reading is dated before 1800 or over a day ahead. "
            "Check the logger's clock, and the order of day and month."
        )
    return Recording(tuple(channels), True, tuple(report.problems))
