"""What is known of a site's boreholes. Depths are in metres along the hole."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.report import Problem

LevelSource = Literal["", "terrain", "neighbours", "assumed"]


@dataclass(frozen=True, slots=True)
class Interval:
    """A logged length of one material. `extras` has the columns that mean nothing to us."""

    top: float
    base: float
    unit: str | None
    description: str = ""
    legend: str = ""
    uscs: str = ""
    age: str = ""
    lithology: str = ""
    state: str = ""
    extras: Mapping[str, str] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, slots=True)
class Measurement:
    """The result of a test in the hole or the laboratory, at a depth or over a length.

    A `name` in `QUANTITIES` has that quantity's unit; any other is an extra property. `text` is
    what was reported, where that is more than a number. The value of a refusal is a lower limit.
    """

    name: str
    top: float
    base: float | None = None
    value: float | None = None
    unit: str = ""
    text: str = ""
    is_refusal: bool = False
    sample: str = ""

    @property
    def depth(self) -> float:
        return self.top if self.base is None else (self.top + self.base) / 2


@dataclass(frozen=True, slots=True)
class Sample:
    top: float
    base: float | None = None
    reference: str = ""
    kind: str = ""
    description: str = ""


@dataclass(frozen=True, slots=True)
class Water:
    """The depth at which water was struck, or at which it stood. `date` is in ISO 8601."""

    depth: float
    kind: Literal["strike", "level"] = "level"
    date: str = ""
    note: str = ""


@dataclass(frozen=True, slots=True)
class Station:
    """A hole's direction at one depth."""

    depth: float
    inclination_deg: float
    azimuth_deg: float

    @property
    def direction(self) -> Floats:
        dip, azimuth = math.radians(self.inclination_deg), math.radians(self.azimuth_deg)
        level = math.cos(dip) if self.inclination_deg != 90 else 0.0
        return np.array([level * math.sin(azimuth), level * math.cos(azimuth), -math.sin(dip)])


@dataclass(frozen=True, slots=True)
class Borehole:
    """A hole and its log. What the file lacks is None, or empty.

    `x` and `y` are in metres, or in degrees if the site's CRS is geographic. `inclination_deg` is
    measured down from the horizontal, and `azimuth_deg` clockwise from north; a `survey` overrules
    them. `level_source` says where a ground level that was not surveyed has come from.
    """

    id: str
    x: float | None = None
    y: float | None = None
    ground_level: float | None = None
    intervals: tuple[Interval, ...] = ()
    depth: float | None = None
    inclination_deg: float | None = None
    azimuth_deg: float | None = None
    survey: tuple[Station, ...] = ()
    water: tuple[Water, ...] = ()
    samples: tuple[Sample, ...] = ()
    measurements: tuple[Measurement, ...] = ()
    project: str = ""
    client: str = ""
    contractor: str = ""
    logged_by: str = ""
    start_date: str = ""
    end_date: str = ""
    seismic_zone: str = ""
    method: str = ""
    diameter_mm: float | None = None
    remarks: str = ""
    level_source: LevelSource = ""
    extras: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def has_position(self) -> bool:
        return self.x is not None and self.y is not None

    @property
    def stations(self) -> tuple[Station, ...]:
        """The survey, or else one station, which is vertical unless both angles are known."""
        if self.inclination_deg is None or self.azimuth_deg is None:
            return self.survey or (Station(0, 90, 0),)
        return self.survey or (Station(0, self.inclination_deg, self.azimuth_deg),)

    @property
    def direction(self) -> Floats:
        """The unit vector down the hole at its collar."""
        return self.stations[0].direction

    @property
    def length(self) -> float:
        """The greatest depth that anything in the record has."""
        tested = [each.base or each.top for each in self.measurements]
        tested += [each.base or each.top for each in self.samples]
        logged = (interval.base for interval in self.intervals)
        return max([self.depth or 0.0, *logged, *tested, *(each.depth for each in self.survey)])


@dataclass(frozen=True, slots=True)
class Unit:
    """A geological unit. `parent` is the code of the unit that it belongs to, such as an age."""

    code: str
    name: str = ""
    colour: str = ""
    kind: Literal["", "soil", "rock"] = ""
    parent: str = ""


@dataclass(frozen=True, slots=True)
class Site:
    """Boreholes in one CRS, with the problems met in reading them, and what is said of units."""

    boreholes: tuple[Borehole, ...]
    crs: str | None = None
    problems: tuple[Problem, ...] = ()
    units: tuple[Unit, ...] = ()


DETAILS = (
    "project", "client", "contractor", "logged_by", "start_date", "end_date", "seismic_zone",
    "method", "remarks",
)  # fmt: skip
"""The texts of a hole's header."""

INTERVAL_TEXTS = ("description", "legend", "uscs", "age", "lithology", "state")

PARTS: dict[str, type] = {
    "intervals": Interval,
    "survey": Station,
    "water": Water,
    "samples": Sample,
    "measurements": Measurement,
}
"""A hole's lists, and what each holds."""


def as_json(record: Any) -> dict[str, Any]:
    """Return a hole, or a member of one of its lists. `asdict` takes ten times as long."""
    values = {name: getattr(record, name) for name in record.__slots__}
    return values | {name: [*map(as_json, values[name])] for name in PARTS if name in values}


def hole_from_json(values: Mapping[str, Any]) -> Borehole:
    lists = {n: tuple(kind(**row) for row in values.get(n, ())) for n, kind in PARTS.items()}
    return Borehole(**{**values, **lists})


def plan_positions(holes: Sequence[Borehole]) -> Floats:
    """Return a row of x and y for each hole. All must have a position."""
    return np.array([(hole.x, hole.y) for hole in holes], dtype=np.float64).reshape(-1, 2)
