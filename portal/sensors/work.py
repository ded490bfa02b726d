"""Reads an uploaded file of readings, in a job's child process."""

from dataclasses import replace
from typing import Any

from geomodel.core.errors import NeedsAnswer
from monitoring.files import read_readings
from monitoring.series import Recording, Series
from portal.jobs.workbench import Workbench


class MissingStart(NeedsAnswer):
    code = "missing_start"


def read_recording(bench: Workbench, start_us: int | None, **options: Any) -> Recording:
    """`start_us` dates a file that only counts seconds or rows."""
    (file,) = bench.files
    bench.progress(0.3, "Reading the table")
    recording = read_readings(file, **options)
    if recording.has_clock:
        return recording
    if start_us is None:
        raise MissingStart(f"{file.name}: the readings have no dates. Say when they started.")
    channels = tuple(
        replace(channel, series=Series(channel.series.times_us + start_us, channel.series.values))
        for channel in recording.channels
    )
    return replace(recording, channels=channels, has_clock=True)
