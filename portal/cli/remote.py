"""Commands that send files to a running site."""

import json
import time
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import geomodel
from geomodel.core.report import Problem, counted
from portal.cli import options, output
from portal.cli.client import Client, Refused

_POLL_S = 0.3

_Project = Annotated[
    str, Option(metavar="URL", help="Its address in the portal. The token is in LITHOSPAN_TOKEN.")
]
_Start = Annotated[
    str | None, Option(metavar="TIME", help="When readings without dates began, in ISO 8601.")
]


def upload(
    files: Annotated[list[Path], Argument(help="Any files that the portal imports.")],
    project: _Project,
    crs: options.Crs = None,
    at: options.At = None,
    turn: options.Turn = None,
    anchor: options.Anchor = None,
    own_position: Annotated[
        bool, Option("--own-position", help="Do not keep an earlier version's position.")
    ] = False,
    column: options.Columns = None,
    length_unit: options.LengthUnit = None,
    swap_axes: options.SwapAxes = False,
    starting_rules: Annotated[
        bool, Option("--starting-rules", help="Give units to intervals that have no code.")
    ] = False,
    timezone: options.Timezone = None,
    rate: options.Rate = None,
    start: _Start = None,
    day_first: options.DayFirst = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    as_json: options.AsJson = False,
) -> None:
    """Import files into a project, and wait for the result."""
    place = {"at": at, "turn": turn, "anchor": anchor, "own_position": own_position or None}
    clock = {"timezone": timezone, "rate_hz": rate, "start": start, "day_first": day_first}
    holes = {"swap_axes": swap_axes or None, "starting_rules": starting_rules or None}
    answers = {"crs": crs, "decimal": decimal, "encoding": encoding, **place, **clock, **holes}
    answers["length_unit"] = length_unit
    for number, text in enumerate(column or ()):
        choice = asdict(geomodel.ColumnChoice.parse(text))
        answers |= {f"columns[{number}]{name}": value for name, value in choice.items()}
    jobs = _imported(Client(project), files, answers)
    if as_json:
        print(json.dumps({"jobs": jobs}))
    else:
        for job in jobs:
            output.say(f"{job['title']}: {job['message']}")


def replay(
    file: Annotated[Path, Argument(help="A logger's file.")],
    project: _Project,
    speed: Annotated[float, Option(min=0.01, max=1e6, help="1 is the file's own pace.")] = 1,
    timezone: options.Timezone = None,
    rate: options.Rate = None,
    start: _Start = None,
    day_first: options.DayFirst = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
) -> None:
    """Store a file of readings in a project, and play it to the live charts at its own pace."""
    from monitoring import read_readings

    # Read here first, so that a file of another kind is not imported by mistake.
    shared: dict[str, Any] = {"timezone": timezone, "rate_hz": rate, "day_first": day_first}
    shared |= {"decimal": options.decimal_mark(decimal), "encoding": encoding}
    read_readings(file, **shared)
    client = Client(project)
    (job,) = _imported(client, [file], {**shared, "start": start})
    played = client.call("POST", "replays/", job["made"] | {"speed": speed})
    began, ends = (datetime.fromisoformat(played[name]) for name in ("started_at", "ends_at"))
    seconds, from_s = (ends - began).total_seconds(), time.monotonic()
    sensors = counted(len(played["sensors"]), "sensor")
    output.say(f"Replaying {sensors} for {seconds:,.0f} s. Ctrl+C stops it.")
    try:
        with output.progress_bar() as progress:
            while (elapsed := time.monotonic() - from_s) < seconds:
                progress(elapsed / seconds, "Replaying")
                time.sleep(_POLL_S)
    except KeyboardInterrupt:
        client.call("DELETE", f"replays/{played['id']}/")


def _imported(client: Client, files: list[Path], answers: dict[str, Any]) -> list[Any]:
    """Return the jobs of an upload once all have ended, or raise if any did not succeed."""
    jobs = client.upload(files, answers)["jobs"]
    with output.progress_bar() as progress:
        for index, job in enumerate(jobs):
            while job["state"] in ("queued", "running"):
                progress(job["progress"], f"{job['title']}: {job['step'] or 'Waiting'}")
                time.sleep(_POLL_S)
                jobs[index] = job = client.call("GET", f"jobs/{job['id']}/")
            if following := job["made"].get("next_job"):
                jobs.append(client.call("GET", f"jobs/{following}/"))
    output.show_problems([Problem(**problem) for job in jobs for problem in job["problems"]])
    if failed := [job["message"] for job in jobs if job["state"] != "succeeded"]:
        others = [f"{job['title']} was imported." for job in jobs if job["state"] == "succeeded"]
        raise Refused(" ".join(failed + others))
    return list(jobs)
