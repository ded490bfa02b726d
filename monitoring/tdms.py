"""National Instruments' TDMS files."""

import logging
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from geomodel.core.errors import MissingClock, UnreadableFile
from geomodel.core.report import Report
from monitoring.series import Channel, Series, Times
from monitoring.timeline import at_rate, spread_shared

_STARTS = ("wf_start_time", "DateTime", "datetime", "StartTime")
# LabVIEW's zero, which it writes where a waveform has no clock.
_NO_START_BEFORE = np.datetime64("1905", "us")


def is_tdms(start: bytes) -> bool:
    return start.startswith(b"TDSm")


def read_tdms(file: Path, rate_hz: float | None, report: Report) -> tuple[list[Channel], bool]:
    """Return its channels, and whether they have a clock. The format keeps times in UTC."""
    import nptdms

    nptdms.log.log_manager.set_level(logging.ERROR)
    try:
        whole = nptdms.TdmsFile.read(file)
        columns = [(group, own, own[:]) for group in whole.groups() for own in group.channels()]
    except MemoryError:
        raise
    except Exception as error:  # The library raises plain exceptions.
        raise UnreadableFile(f"{file.name}: it is damaged ({error}). Copy it again.") from None
    if whole.file_status.incomplete_final_segment:
        report.warn(file.name, "It is cut off or still being written. Its whole readings are kept.")
    stamps = {group.name: data for group, _, data in columns if data.dtype.kind == "M"}
    uses, found = Counter(own.name for _, own, _ in columns), []
    for group, own, data in columns:
        name = own.name if uses[own.name] == 1 else f"{group.name}/{own.name}"
        if data.dtype.kind not in "biufM" and len(data):
            report.warn(file.name, f"Channel '{name}' holds no numbers and was not read.")
        elif data.dtype.kind in "biuf":
            stated = whole.properties | group.properties | own.properties
            times, has_clock = _times(len(data), stamps.get(group.name), stated, rate_hz, name)
            rows = np.flatnonzero(np.isfinite(data))
            rows = rows[np.argsort(times[rows], kind="stable")]
            series = Series(spread_shared(times[rows]), data[rows].astype(np.float64))
            found.append(
                (Channel(name, str(own.properties.get("unit_string", "")), series), has_clock)
            )
    has_clock = any(dated for _, dated in found)
    for channel in (each for each, dated in found if has_clock and not dated):
        report.error(channel.name, "Left out, as it has no start time and other channels do.")
    return [each for each, dated in found if dated == has_clock], has_clock


def _times(
    count: int, stamps: Any, stated: dict[str, Any], rate_hz: float | None, name: str
) -> tuple[Times, bool]:
    if stamps is not None and len(stamps) == count:
        return stamps.astype("datetime64[us]").astype(np.int64), True
    step = stated.get("wf_increment")
    if isinstance(step, int | float) and step > 0:
        rate_hz = 1 / step
    if rate_hz is None:
        raise MissingClock(f"Channel '{name}' has no times. Give its readings a second (--rate).")
    times = at_rate(count, rate_hz) + round(1e6 * stated.get("wf_start_offset", 0))
    for start in map(stated.get, _STARTS):
        if isinstance(start, np.datetime64) and start > _NO_START_BEFORE:
            return times + start.astype("datetime64[us]").astype(np.int64), True
    return times, False
