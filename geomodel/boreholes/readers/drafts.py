"""Holes as the files so far describe them, not yet checked."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from geomodel.boreholes.records import Unit
from geomodel.core.report import Report


@dataclass(slots=True)
class Draft:
    """`parts` has the members of each of the hole's lists, with where each was read.

    A top or a base that a file leaves to be worked out is NaN. `crs` is one that the file states.
    """

    id: str
    where: str
    values: dict[str, float] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    extras: dict[str, str] = field(default_factory=dict)
    parts: defaultdict[str, list[tuple[str, Any]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    crs: str | None = None
    has_collar_row: bool = False

    def add(self, part: str, where: str, record: Any) -> None:
        self.parts[part].append((where, record))


class Drafts:
    """The holes of several files, in the order they are first named."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.units: dict[str, Unit] = {}
        self._holes: dict[str, Draft] = {}

    def __iter__(self) -> Iterator[Draft]:
        return iter(self._holes.values())

    def __len__(self) -> int:
        return len(self._holes)

    def of(self, hole_id: str, where: str) -> Draft:
        if hole_id not in self._holes:
            self._holes[hole_id] = Draft(hole_id, where)
        return self._holes[hole_id]

    def set_value(self, draft: Draft, name: str, value: float | None, where: str) -> None:
        if value is not None and (first := draft.values.setdefault(name, value)) != value:
            self.report.warn(
                where,
                f"{draft.id} has {name} {value:.12g} here but {first:.12g} in an earlier row, "
                "which was kept. Two holes may share an id.",
            )
