"""Lays out every member from the spacings, and applies the overrides."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from geomodel.core.errors import LimitExceeded
from geomodel.core.ids import stable_global_id
from geomodel.core.report import Report
from geomodel.excavation.beams import Waler
from geomodel.excavation.definition import Excavation
from geomodel.excavation.library import parameters_of
from geomodel.excavation.members import KINDS, Frame, Kind, Member, Spot
from geomodel.excavation.parameters import InvalidParameter, suggestion
from geomodel.excavation.sides import Sides
from geomodel.excavation.walls import Wall

_MOST_MEMBERS = 20_000
# Struts keep this far from the axes of corner braces.
_CLEARANCE_M = 0.5
_SAME_SPOT_M = 0.1


def lay_out(excavation: Excavation, report: Report) -> tuple[Member, ...]:
    layout, crown, sides = (
        _Layout(excavation, report),
        excavation.crown_beam,
        Sides(excavation.outline),
    )
    wall = Frame(sides, excavation.wall.breadth, crown.height if crown else 0)
    layout.add(excavation.wall, wall, 0)
    layout.add(crown, wall, 0)
    for number, level in enumerate(excavation.levels, start=1):
        inset, height = level.waler.extent if level.waler else (0, 0)
        frame = replace(wall, depth=level.depth, inset=inset, waler_height=height)
        for kind in (level.waler, level.bracket, level.anchor):
            layout.add(kind, frame, number)
        braces = [
            shapely.LineString(s.points) for s in layout.add(level.corner_brace, frame, number)
        ]
        taken = shapely.union_all(braces).buffer(_CLEARANCE_M)
        layout.add(level.strut, replace(frame, taken=taken), number)
    for name in excavation.overrides:
        if name not in layout.names:
            reason = f"No member has that name. {suggestion(name, layout.names)}"
            raise InvalidParameter(f"overrides.{name}", reason)
    if not layout.members:
        raise InvalidParameter("overrides", "They leave out every member.")
    return tuple(layout.members)


def is_of_wall(name: str) -> bool:
    """Whether a member's name is that of a pile, a panel or the like."""
    return not re.match(r"L\d+ |Crown beam ", name)


def connections(members: Sequence[Member]) -> Iterator[tuple[Member, Member]]:
    """Yield each member after one that bears it."""
    on_side: dict[tuple[str, int, int], list[Member]] = {}
    for each in members:
        for side in each.sides:
            on_side.setdefault((each.kind.family, each.level, side), []).append(each)
    whole_wall = [member for member in members if member.kind.family == "wall"]
    for each in (member for member in members if member.kind.family != "wall"):
        for side, end in zip(each.sides, each.body.axis[[0, -1]], strict=False):
            wall = on_side.get(("wall", 0, side), [])
            walers = on_side.get(("waler", each.level, side), [])
            nearest = sorted(
                wall or whole_wall, key=lambda m: np.hypot(*(m.body.axis[0] - end)[:2])
            )[:1]
            if each.kind.family in ("crown_beam", "waler"):
                yield from ((bearer, each) for bearer in wall)
            elif each.kind.family == "bracket":
                yield from ((bearer, each) for bearer in nearest)
                yield from ((each, waler) for waler in walers)
            else:
                crowns = on_side.get(("crown_beam", 0, side), [])
                crowns = [m for m in crowns if end[2] >= 2 * m.body.axis[0, 2]]
                yield from ((bearer, each) for bearer in walers or crowns or nearest)


class _Layout:
    def __init__(self, excavation: Excavation, report: Report) -> None:
        self._excavation, self._report = excavation, report
        self._counts = Counter[str]()
        self.names: dict[str, None] = {}
        self.members: list[Member] = []

    def add(self, kind: Kind | None, frame: Frame, level: int) -> list[Spot]:
        """Return the spots of the row, before any override."""
        if kind is None:
            return []
        row, spots = f"levels.{level}.{kind.family}" if level else kind.family, []
        for spot in kind.spots(frame):
            spots.append(spot)
            name, pit = (
                self._name(f"L{level} {spot.label}" if level else spot.label.capitalize()),
                self._excavation,
            )
            field = f"overrides.{name}" if name in pit.overrides else row
            if found := self._overridden(
                kind, spot, frame, dict(pit.overrides.get(name, {})), field
            ):
                own, place = found
                try:
                    body = own.body(place, frame)
                except InvalidParameter as error:
                    where = error.field if error.field == "outline" else f"{field}.{error.field}"
                    raise InvalidParameter(where, error.reason) from None
                global_id = stable_global_id("excavation", pit.id or pit.name, name)
                self.members.append(Member(global_id, name, own, level, place.sides, body))
        if not spots:
            self._report.warn(row, "None fits this outline at that spacing, so there are none.")
        return spots

    def _name(self, label: str) -> str:
        self._counts[label] += 1
        self.names[name := f"{label} {self._counts[label]}"] = None
        if len(self.names) > _MOST_MEMBERS:
            raise LimitExceeded(
                f"{self._excavation.name} would have over {_MOST_MEMBERS:,} members. Split it."
            )
        return name

    def _overridden(
        self, kind: Kind, spot: Spot, frame: Frame, changes: dict[str, Any], field: str
    ) -> tuple[Kind, Spot] | None:
        omit, shift = changes.pop("omit", False), changes.pop("shift", 0)
        if not isinstance(omit, bool):
            raise InvalidParameter(f"{field}.omit", "It must be true or false.")
        own = self._changed(kind, changes, field) if changes else kind
        place = _moved(kind, spot, frame, shift, field)
        if isinstance(own, Waler) and own.extent != (frame.inset, frame.waler_height):
            self._report.warn(field, "Props and brackets still fit the size of the other walers.")
        if shift and any(
            _is_at(other, place) for other in kind.spots(frame) if not _is_at(other, spot)
        ):
            self._report.warn(field, "It is shifted to where another one is laid out.")
        return None if omit else (own, place)

    def _changed(self, kind: Kind, changes: Mapping[str, Any], field: str) -> Kind:
        kinds, name = KINDS[kind.family], changes.get("kind", kind.kind)
        if name != kind.kind and (isinstance(kind, Wall) or name not in [*kinds]):
            others = [kind.kind] if isinstance(kind, Wall) else kinds
            raise InvalidParameter(f"{field}.kind", f"It may be {' or '.join(others)}.")
        for each in parameters_of(kinds[name]):
            if each["is_layout"] and each["name"] in changes:
                reason = "That is for the whole row. Move one member with 'shift'."
                raise InvalidParameter(f"{field}.{each['name']}", reason)
        own = kinds[name].of({**(kind.as_dict() if name == kind.kind else {}), **changes}, field)
        if isinstance(own, Wall) and own.toe_depth < self._excavation.depth:
            raise InvalidParameter(f"{field}.toe_depth", "It ends above the floor of the pit.")
        return own


def _is_at(one: Spot, other: Spot) -> bool:
    return bool(np.abs(one.points - other.points).max() < _SAME_SPOT_M)


def _moved(kind: Kind, spot: Spot, frame: Frame, shift: Any, field: str) -> Spot:
    if type(shift) not in (int, float) or not abs(shift) <= 100:
        raise InvalidParameter(f"{field}.shift", "It must be a number from -100 to 100.")
    if (moved := kind.shifted(spot, frame, shift) if shift else spot) is None:
        raise InvalidParameter(f"{field}.shift", "This member cannot be moved there.")
    return moved
