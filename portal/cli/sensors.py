"""Commands on a logger's file. Each imports its library late, to keep the others quick."""

import math
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from geomodel.core.errors import InvalidOption
from geomodel.core.report import Report, counted
from portal.cli import options, output

if TYPE_CHECKING:
    from monitoring import Channel, Recording

File = Annotated[Path, Argument(help="A logger's file: CSV or text, a workbook, TOA5 or TDMS.")]
Channels = Annotated[str | None, Option(metavar="A,B", help="The channels to use, if not all.")]


def readings(
    file: File,
    timezone: options.Timezone = None,
    rate: options.Rate = None,
    day_first: options.DayFirst = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Read a file of sensor readings, and summarise each channel."""
    recording = read_file(file, timezone, rate, day_first, decimal, encoding)
    output.show_problems(recording.problems)
    channels = [_summary(channel, recording.has_clock) for channel in recording.channels]
    if as_json:
        output.show_json({"channels": channels}, recording.problems)
    else:
        headings = ["Channel", "Unit", "Readings", "From", "To", "Least", "Greatest"]
        output.show_table(headings, [list(channel.values()) for channel in channels])


def modes(
    file: File,
    channels: Channels = None,
    method: Annotated[
        Literal["ssi", "fdd"],
        Option(help="Subspace identification, or frequency-domain decomposition."),
    ] = "ssi",
    timezone: options.Timezone = None,
    rate: options.Rate = None,
    day_first: options.DayFirst = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Find natural frequencies, damping and mode shapes in a record of ambient vibration."""
    from monitoring import identify_modes

    # Only the steps between times count, so the zone need not be known.
    recording = read_file(file, timezone or "UTC", rate, day_first, decimal, encoding)
    report = Report([*recording.problems])
    chosen = named_in(recording, channels) or _fastest(recording, report)
    found, names = identify_modes(chosen, method), [each.name for each in chosen]
    if not found:
        report.warn(file.name, "No mode stands out. The record may be too short, or only noise.")
    output.show_problems(report.problems)
    if as_json:
        output.show_json({"channels": names, "modes": [*map(asdict, found)]}, report.problems)
    else:
        rows = (
            [
                float(f"{m.frequency_hz:.4g}"),
                round(100 * m.damping_ratio, 2),
                *(round(v, 2) for v in m.shape),
            ]
            for m in found
        )
        output.show_table(["Frequency (Hz)", "Damping (%)", *names], rows)


def novelty(
    file: File,
    baseline_until: Annotated[str, Option(metavar="TIME", help="Learn from the rows up to this.")],
    explain_by: Annotated[
        str | None, Option(metavar="A,B", help="What the others follow, such as temperature.")
    ] = None,
    channels: Channels = None,
    timezone: options.Timezone = None,
    rate: options.Rate = None,
    day_first: options.DayFirst = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Learn how channels follow the weather, and flag later rows that it does not explain."""
    from monitoring import detect_novelty
    from monitoring.series import to_datetime

    recording = read_file(file, timezone, rate, day_first, decimal, encoding)
    causes = named_in(recording, explain_by)
    judged = [c for c in named_in(recording, channels) or recording.channels if c not in causes]
    until_us = _time_us(baseline_until, recording.has_clock, timezone, day_first)
    found = detect_novelty(judged, causes, until_us)
    if not len(found.times_us):
        raise InvalidOption(f"{file.name}: no row is later than the baseline. End that earlier.")
    columns = (found.times_us, found.scores, found.is_flagged, found.is_outside)
    rows = [
        {
            "time": to_datetime(time).isoformat() if recording.has_clock else time / 1e6,
            "score": round(score, 4) if math.isfinite(score) else None,
            "flagged": is_flagged,
            "outside_baseline": is_outside,
        }
        for time, score, is_flagged, is_outside in zip(*(c.tolist() for c in columns), strict=True)
    ]
    output.show_problems(problems := (*recording.problems, *found.problems))
    flagged = f"{found.is_flagged.sum():,} of {counted(len(rows), 'row')}"
    output.note("info", f"Flagged {flagged}. A flag marks a change, and does not tell its cause.")
    if as_json:
        output.show_json({"rows": rows}, problems)
    else:
        output.show_csv([*rows[0]], ([*row.values()] for row in rows))


def read_file(
    file: Path,
    timezone: str | None,
    rate: float | None,
    day_first: bool | None,
    decimal: options.Mark | None,
    encoding: str | None,
) -> "Recording":
    from monitoring import read_readings

    return read_readings(
        file,
        timezone=timezone,
        rate_hz=rate,
        day_first=day_first,
        decimal=options.decimal_mark(decimal),
        encoding=encoding,
    )


def named_in(recording: "Recording", names: str | None) -> list["Channel"]:
    from geomodel.tables.headers import Heading
    from monitoring.sampling import named

    known = {channel.name for channel in recording.channels}
    given = [names] if names in known else [each.strip() for each in (names or "").split(",")]
    bare = [each if each in known else Heading.parse(each).name for each in filter(None, given)]
    return named(recording.channels, bare)


def _fastest(recording: "Recording", report: Report) -> list["Channel"]:
    """A logger keeps the weather beside the vibration, at a lower rate."""
    most = max(len(channel.series) for channel in recording.channels)
    fast = [channel for channel in recording.channels if len(channel.series) > 0.9 * most]
    if slow := len(recording.channels) - len(fast):
        report.info("modes", f"Left out, with fewer readings: {counted(slow, 'channel')}.")
    return fast


def _time_us(text: str, has_clock: bool, timezone: str | None, day_first: bool | None) -> int:
    from geomodel.tables.numbers import parse_number
    from monitoring.stamps import Clock, parse_stamps
    from monitoring.zones import parse_zone

    if not has_clock and (seconds := parse_number(text)) is not None:
        return round(seconds * 1e6)
    clock = Clock(parse_zone(timezone or "UTC"), day_first)
    times, valid = parse_stamps([text.strip()], "--baseline-until", clock, Report())
    if not (has_clock and valid[0]):
        form = "as 2026-03-04T08:15" if has_clock else "in seconds, as the file has no dates"
        raise InvalidOption(f"'{text}' is not a time of this file. Give the baseline's end {form}.")
    return int(times[0])


def _summary(channel: "Channel", has_clock: bool) -> dict[str, Any]:
    from monitoring.series import to_datetime

    times, values = channel.series.times_us, channel.series.values
    is_dated = has_clock and len(times) > 0
    return {
        "name": channel.name,
        "unit": channel.unit,
        "count": len(values),
        "start": to_datetime(times[0]).isoformat() if is_dated else None,
        "end": to_datetime(times[-1]).isoformat() if is_dated else None,
        "min": float(values.min()) if len(values) else None,
        "max": float(values.max()) if len(values) else None,
    }
