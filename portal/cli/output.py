"""Results to standard output; progress and problems to standard error."""

import csv
import json
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict

from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar
from rich.table import Table
from rich.text import Text

from geomodel.core.progress import Progress
from geomodel.core.report import Problem
from geomodel.tables.formulas import guarded

_COLOURS = {"error": "red", "warning": "yellow", "info": "dim"}
_MOST_PROBLEMS = 30
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def say(text: str) -> None:
    print(_inert(text), flush=True)


def note(severity: str, text: str) -> None:
    line = Text.assemble((f"{severity}: ", _COLOURS[severity]), _inert(text))
    Console(stderr=True, soft_wrap=True).print(line)


def show_problems(problems: Sequence[Problem]) -> None:
    """List problems, the gravest first."""
    ordered = sorted(problems, key=lambda problem: list(_COLOURS).index(problem.severity))
    for problem in ordered[:_MOST_PROBLEMS]:
        note(problem.severity, str(problem))
    if len(problems) > _MOST_PROBLEMS:
        note("info", f"{len(problems) - _MOST_PROBLEMS:,} more are left out here. --json has all.")


def show_json(result: Mapping[str, object], problems: Sequence[Problem]) -> None:
    print(json.dumps({**result, "problems": [asdict(p) for p in problems]}, allow_nan=False))


def converted(
    words: str,
    counts: tuple[int, int],
    problems: Sequence[Problem],
    as_json: bool,
    more: Mapping[str, object],
    skipped: Sequence[Problem] = (),
) -> None:
    """End a conversion. `counts` are those of the source's elements and of the converted."""
    show_problems([*(each for each in skipped if each not in problems), *problems])
    if not as_json:
        say(words)
        return
    result = {
        "elements": counts[0] + len(skipped),
        "converted": counts[1],
        "skipped": [{"id": each.where, "reason": each.message} for each in skipped],
        "warnings": [str(p) for p in problems if p.severity != "info" and p not in skipped],
    }
    show_json(result | {**more}, problems)


def show_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    rows = list(rows)
    table = Table(box=None, pad_edge=False)
    for index, heading in enumerate(headings):
        is_text = any(isinstance(row[index], str) for row in rows)
        table.add_column(heading, justify="left" if is_text else "right", overflow="fold")
    for row in rows:
        table.add_row(*(Text(_cell(value)) for value in row))
    Console(width=None if sys.stdout.isatty() else 1000).print(table)


def show_csv(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print CSV in which no text can be taken for a formula by a spreadsheet."""
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(headings)
    for row in rows:
        writer.writerow(guarded(v) if isinstance(v, str) else v for v in row)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    console = Console(stderr=True)
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with Bar(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda share, step: bar.update(task, completed=share, description=_inert(step))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    return "–" if value is None else _inert(str(value))


def _inert(text: str) -> str:
    """A name from a file must not be able to steer the terminal."""
    return _CONTROL.sub(" ", text).encode(errors="replace").decode()
