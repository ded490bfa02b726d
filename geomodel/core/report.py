"""What a reader or writer could not take as it stood."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

Severity = Literal["info", "warning", "error"]


@dataclass(frozen=True, slots=True)
class Problem:
    """An `error` was left out, a `warning` was kept but needs a look, an `info` is a remark."""

    severity: Severity
    where: str
    message: str

    def __str__(self) -> str:
        return f"{self.where}: {self.message}"


@dataclass(slots=True)
class Report:
    """Collects problems in the order they are met."""

    problems: list[Problem] = field(default_factory=list)

    def info(self, where: str, message: str) -> None:
        self.problems.append(Problem("info", where, message))

    def warn(self, where: str, message: str) -> None:
        self.problems.append(Problem("warning", where, message))

    def error(self, where: str, message: str) -> None:
        self.problems.append(Problem("error", where, message))


def some_of(items: Sequence[object], most: int = 8) -> str:
    """Return "a, b and 3 more", for messages about long lists."""
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most} more"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Return "1 borehole" or "1,200 boreholes"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
