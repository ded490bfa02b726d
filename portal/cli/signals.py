"""Spectra, fatigue cycles and trends of the channels in a logger's file."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from geomodel.core.errors import UnusableData
from geomodel.core.report import Report
from portal.cli import options, output
from portal.cli.sensors import Channels, File, named_in, read_file

if TYPE_CHECKING:
    from monitoring import Recording, Series


def spectrum(
    file: File,
    channels: Channels = None,
    rate: options.Rate = None,
    day_first: options.DayFirst = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Print each channel's power spectral density, in its unit squared per hertz, as CSV."""
    from monitoring.spectra import spectra_of

    def analyse(series: "Series") -> dict[str, Any]:
        spectra = spectra_of(series)
        return {
            "frequencies_hz": spectra.frequencies_hz.tolist(),
            "densities": spectra.mean().tolist(),
        }

    found = _each(
        read_file(file, "UTC", rate, day_first, decimal, encoding), channels, analyse, as_json
    )
    if not as_json:
        rows = (
            [each["name"], *line]
            for each in found
            for line in zip(each["frequencies_hz"], each["densities"], strict=True)
        )
        output.show_csv(["channel", "frequency_hz", "density"], rows)


def cycles(
    file: File,
    channels: Channels = None,
    slope: Annotated[float, Option(min=1, max=30, help="Of the S-N curve.")] = 3,
    timezone: options.Timezone = None,
    rate: options.Rate = None,
    day_first: options.DayFirst = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Count fatigue cycles by the rainflow method."""
    from monitoring.rainflow import count_cycles

    recording = read_file(file, timezone or "UTC", rate, day_first, decimal, encoding)
    found = _each(
        recording, channels, lambda each: count_cycles(each.values).summary(slope), as_json
    )
    if not as_json:
        keys = ("name", "unit", "count", "largest_range", "equivalent_range")
        headings = ["Channel", "Unit", "Cycles", "Largest range", "Equivalent range"]
        output.show_table(headings, [[_rounded(each[key]) for key in keys] for each in found])


def trend(
    file: File,
    channels: Channels = None,
    limit: Annotated[float | None, Option(help="Say when the line would reach this.")] = None,
    timezone: options.Timezone = None,
    day_first: options.DayFirst = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Fit a straight line to each channel, with its 95% interval."""
    from monitoring.series import to_datetime
    from monitoring.trend import fit_trend, means_of

    recording = read_file(file, timezone, None, day_first, decimal, encoding)

    def analyse(series: "Series") -> dict[str, Any]:
        line = fit_trend(means_of(series))
        when = line.reaching(limit) if limit is not None and recording.has_clock else None
        times = (when.likely_us, when.earliest_us, when.latest_us) if when else (None,) * 3
        dates = (time and to_datetime(time).isoformat(timespec="seconds") for time in times)
        reach = dict(zip(("likely_at", "earliest_at", "latest_at"), dates, strict=True))
        return {"per_day": line.per_day, "margin_per_day": line.margin} | reach

    found = _each(recording, channels, analyse, as_json)
    if not as_json:
        headings = [
            "Channel",
            "Unit",
            "A day",
            "Give or take",
            "At the limit",
            "Earliest",
            "Latest",
        ]
        headings = headings[: 4 if limit is None else None]
        output.show_table(
            headings, [[*map(_rounded, each.values())][: len(headings)] for each in found]
        )


def _each(
    recording: "Recording",
    names: str | None,
    analyse: Callable[["Series"], dict[str, Any]],
    as_json: bool,
) -> list[dict[str, Any]]:
    """A channel that cannot be analysed does not stop the others."""
    report, found = Report([*recording.problems]), []
    for channel in named_in(recording, names) or recording.channels:
        try:
            found.append({"name": channel.name, "unit": channel.unit} | analyse(channel.series))
        except UnusableData as error:
            report.warn(channel.name, str(error))
    if not found:
        raise UnusableData(f"{report.problems[-1].where}: {report.problems[-1].message}")
    output.show_problems(report.problems)
    if as_json:
        output.show_json({"channels": found}, report.problems)
    return found


def _rounded(value: Any) -> Any:
    return float(f"{value:.6g}") if isinstance(value, float) else value
