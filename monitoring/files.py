"""Opens a logger's file, of whichever kind."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from geomodel.core.errors import MissingClock, UnusableData, WrongKindOfFile
from geomodel.core.files import AnyPath, describe_content, read_bytes
from geomodel.core.report import Report
from geomodel.tables.numbers import DecimalMark
from geomodel.tables.table import Table
from geomodel.tables.text import decode_text
from geomodel.tables.workbooks import is_workbook, read_sheets
from monitoring.columns import channels_of
from monitoring.layouts import is_header, table_in
from monitoring.series import Channel, Recording, Series
from monitoring.stamps import Clock
from monitoring.tdms import is_tdms, read_tdms
from monitoring.timeline import find_timeline
from monitoring.zones import parse_zone


def read_readings(
    path: AnyPath,
    *,
    timezone: str | None = None,
    rate_hz: float | None = None,
    day_first: bool | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
) -> Recording:
    """Read CSV or other text, a workbook, Campbell's TOA5 or TDMS.

    `timezone` is that of times which name none: a zone's name or a fixed offset. `rate_hz` is
    for a file with no time column. `day_first` settles dates such as 03/04/2026.
    """
    file, report = Path(path), Report()
    clock = Clock(parse_zone(timezone) if timezone else None, day_first)
    if is_tdms(read_bytes(file, 4)):
        channels, has_clock = read_tdms(file, rate_hz, report)
    else:
        channels, has_clock = _of_tables(
            _tables(file, decimal, encoding, report), clock, rate_hz, report
        )
    if not any(len(channel.series) for channel in channels):
        raise UnusableData(f"{file.name}: no row has both a time and a number. Check the file.")
    return Recording(tuple(channels), has_clock, tuple(dict.fromkeys(report.problems)))


def _tables(
    file: Path, decimal: DecimalMark | None, encoding: str | None, report: Report
) -> list[Table]:
    content, kind = read_bytes(file), None
    if is_workbook(content):
        tables = [*read_sheets(content, file.name, [is_header], report, decimal)]
    else:
        text, kind = decode_text(content, file.name, report, encoding), describe_content(content)
        table = None if kind else table_in(text, file.name, report, decimal)
        tables = [table] if table else []
    if not tables:
        cause = f"this is {kind}, not readings" if kind else "no table of readings was found"
        raise WrongKindOfFile(
            f"{file.name}: {cause}. Give a table with a header, a time column and a column for "
            "each sensor."
        )
    return tables


def _of_tables(
    tables: list[Table], clock: Clock, rate_hz: float | None, report: Report
) -> tuple[list[Channel], bool]:
    timed = []
    for table in tables:
        try:
            timed.append((table, find_timeline(table, clock, rate_hz, report)))
        except MissingClock:
            if table is tables[-1] and not timed:
                raise
            report.warn(table.source, "It has no times, and was not read.")
    has_clock = any(timeline.has_clock for _, timeline in timed)
    by_name: defaultdict[str, list[tuple[str, Channel]]] = defaultdict(list)
    for table, timeline in timed:
        if timeline.has_clock != has_clock:
            report.warn(table.source, "It has no dates as other sheets do, and was not read.")
            continue
        for channel in channels_of(table, timeline, report):
            by_name[channel.name].append((table.sheet, channel))
    return [each for same in by_name.values() for each in _joined(same)], has_clock


def _joined(same: list[tuple[str, Channel]]) -> list[Channel]:
    """Sheets that follow each other are one channel's months. Otherwise each is another sensor."""
    if len(same) == 1:
        return [same[0][1]]
    pieces = sorted(
        (each.series for _, each in same if len(each.series)), key=lambda s: s.times_us[0]
    )
    whole = Series.joined(pieces)
    if len({each.unit for _, each in same}) == 1 and (np.diff(whole.times_us) > 0).all():
        return [replace(same[0][1], series=whole)]
    return [replace(each, name=f"{sheet} {each.name}") for sheet, each in same]
