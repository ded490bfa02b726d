"""Zones of suitability, by rules on a voxel's unit, depth and properties."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from geomodel.core.arrays import Floats, Mask
from geomodel.core.errors import InvalidOption
from geomodel.core.report import Problem, Report, some_of
from geomodel.voxels.model import VoxelModel

NO_DATA, NO_ZONE = "Not enough data", "In no zone"
MOST_ZONES = 30

# From good to bad, and told apart without red and green.
_COLOURS = ("#2f8f83", "#e9c46a", "#c8553d", "#5e60ce", "#90be6d", "#b5838d", "#277da1", "#7f5539")
_OTHERS = {NO_DATA: "#b8bdc4", NO_ZONE: "#eceae4"}
_MOST_PIXELS = 500_000


@dataclass(frozen=True, slots=True)
class Condition:
    """That a property is at least `least`, and under `below`."""

    property: str
    least: float | None = None
    below: float | None = None

    def __post_init__(self) -> None:
        if (self.least is None and self.below is None) or not _is_range(self.least, self.below):
            raise InvalidOption(f"Give {self.property} a 'least', a greater 'below', or both.")


@dataclass(frozen=True, slots=True)
class Zone:
    """The voxels that meet all of this, and that no earlier zone has.

    `units` may name inclusions too, and stands for all if it is empty. `colour` is "#rrggbb".
    """

    name: str
    units: tuple[str, ...] = ()
    from_depth: float | None = None
    to_depth: float | None = None
    conditions: tuple[Condition, ...] = ()
    colour: str = ""

    def __post_init__(self) -> None:
        if not self.name.strip() or self.name in _OTHERS:
            raise InvalidOption(f"A zone cannot be called '{self.name}'. Give it another name.")
        if not _is_range(self.from_depth, self.to_depth):
            raise InvalidOption(f"{self.name}: its depths are the wrong way round. Swap them.")
        if not re.fullmatch(r"(#[0-9a-fA-F]{6})?", self.colour):
            raise InvalidOption(f"{self.name}: '{self.colour}' is no colour. Write it as #2f8f83.")


@dataclass(frozen=True, slots=True, eq=False)
class ZonePlan:
    """`zones` has a place in the zoning's `names`, or -1, from the south-west `origin`."""

    zoning: "Zoning"
    depth: float
    origin: Floats
    cell_m: float
    zones: NDArray[np.int16]

    def areas(self) -> dict[str, float]:
        counts = np.bincount(self.zones[self.zones >= 0], minlength=len(self.zoning.names))
        return dict(zip(self.zoning.names, (counts * self.cell_m**2).tolist(), strict=True))


@dataclass(frozen=True, slots=True, eq=False)
class Zoning:
    """`zones` has each voxel's place in `names`, whose last two are `NO_DATA` and `NO_ZONE`."""

    voxels: VoxelModel
    names: tuple[str, ...]
    colours: tuple[str, ...]
    zones: NDArray[np.uint8]
    problems: tuple[Problem, ...]

    def volumes(self) -> dict[str, float]:
        totals = self.voxels.volumes_by(self.zones, len(self.names))
        return dict(zip(self.names, totals, strict=True))

    def plan(self, depth: float) -> ZonePlan:
        """Return the zones that a footing at this depth below the ground would stand on."""
        if not 0 <= depth < 1e5:
            raise InvalidOption(f"{depth:g} m is no founding depth. Give one of 0 or more.")
        coarse, ground = self.voxels.grids[0], self.voxels.ground
        finest = round(max(coarse.cell[0] / grid.cell[0] for grid in self.voxels.grids))
        parts = max(1, min(finest, int(np.sqrt(_MOST_PIXELS / ground.size))))
        levels, cell = (
            ground.repeat(parts, 0).repeat(parts, 1) - depth - 1e-6,
            coarse.cell[0] / parts,
        )
        spots = coarse.origin[:2] + cell * (np.indices(levels.shape).reshape(2, -1).T + 0.5)
        points = np.column_stack([spots, levels.ravel()])
        numbers = self.voxels.locate(points)
        if depth < coarse.cell[2]:
            # The cell at the surface is empty if its middle is above the ground.
            numbers[numbers < 0] = self.voxels.locate(
                points[numbers < 0] - coarse.cell * [0, 0, 0.5]
            )
        zones = np.where(numbers < 0, -1, self.zones[numbers].astype(np.int16))
        return ZonePlan(self, depth, coarse.origin[:2], float(cell), zones.reshape(levels.shape))


def zone_voxels(voxels: VoxelModel, zones: Sequence[Zone]) -> Zoning:
    """Put each voxel into the first zone whose rule it meets.

    One that lacks a value which would decide that is `NO_DATA`, and never falls to a later zone.
    Zones of one name are one.
    """
    if len(zones) > MOST_ZONES:
        raise InvalidOption(f"There may be {MOST_ZONES} zones. Join some.")
    colours, report = dict[str, str](), Report()
    for zone in zones:
        colours.setdefault(zone.name, zone.colour or _COLOURS[len(colours) % len(_COLOURS)])
    names = [*(colours := colours | _OTHERS)]
    found = np.full(len(voxels), names.index(NO_ZONE), dtype=np.uint8)
    for zone in reversed(zones):
        may_meet, is_unknown = _judged(voxels, zone, report)
        own = names.index(zone.name)
        # If a later rule gives the same zone, it does not matter whether this one is met.
        is_unknown &= found != own
        np.copyto(found, own, where=may_meet)
        np.copyto(found, names.index(NO_DATA), where=may_meet & is_unknown)
    return Zoning(voxels, (*names,), (*colours.values(),), found, (*reversed(report.problems),))


def _judged(voxels: VoxelModel, zone: Zone, report: Report) -> tuple[Mask, Mask]:
    """Return the voxels that break no part of a rule, and those that lack a value for it."""
    may_meet, is_unknown = _of_units(voxels, zone, report), np.zeros(len(voxels), dtype=bool)
    limits = [(voxels.depths, zone.from_depth, zone.to_depth)]
    for each in zone.conditions:
        try:
            limits.append((voxels.values(each.property), each.least, each.below))
            is_unknown |= np.isnan(limits[-1][0])
        except InvalidOption as lack:
            report.warn(zone.name, str(lack))
            is_unknown[:] = True
    for values, least, below in limits:
        if least is not None:
            may_meet &= ~(values < least)
        if below is not None:
            may_meet &= ~(values >= below)
    return may_meet, is_unknown


def _of_units(voxels: VoxelModel, zone: Zone, report: Report) -> Mask:
    if not zone.units:
        return np.ones(len(voxels), dtype=bool)
    codes = [unit.code for unit in (*voxels.legend, *voxels.inclusions)]
    if unknown := [unit for unit in zone.units if unit not in codes]:
        report.warn(zone.name, f"The voxels have no {some_of(unknown)}, only {some_of(codes, 20)}.")
    is_named = np.array([*(code in zone.units for code in codes), False])
    is_met, of_marks = is_named[voxels.units], is_named[len(voxels.legend) :]
    return np.asarray(is_met | of_marks[voxels.marks] if of_marks.any() else is_met)


def _is_range(low: float | None, high: float | None) -> bool:
    return (-np.inf if low is None else low) < (np.inf if high is None else high)
