"""Which elements of a building are external, and what each is for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from geomodel.core.facilities import (
    DOORS,
    FURNITURE,
    LEVEL_GROUP,
    SLABS,
    WALLS,
    WINDOWS,
    stated,
    within,
)
from geomodel.core.scene import Element, Property
from geomodel.simplify.exposure import Exposure

Source = Literal["editor", "IsExternal", "space boundary", "geometry"]

# One face of a wall is nearly half of it, and the end of a partition a few hundredths.
_OPEN_SHARE, _PLAINLY_OPEN_SHARE, _PLAINLY_INDOORS_SHARE = 0.13, 0.25, 0.65
# Much of a door or a window is frame, which lies in the wall.
_OPEN_FILLING_SHARE, _MOSTLY = 0.1, 0.5


@dataclass(frozen=True, slots=True)
class Verdict:
    """`role` is such as "wall", "roof" or "pier". `overrules` is a label that was wrong."""

    is_external: bool
    role: str
    decided_by: Source
    evidence: str
    overrules: Source | None = None

    @property
    def properties(self) -> tuple[Property, ...]:
        side = "External" if self.is_external else "Internal"
        values = {
            "Verdict": side,
            "Role": self.role,
            "Decided by": self.decided_by,
            "Evidence": self.evidence,
        }
        return tuple(Property(LEVEL_GROUP, name, value) for name, value in values.items())


def label_of(element: Element) -> bool | None:
    value = str(stated(element.properties, "IsExternal")).lower().strip(".")
    return {"true": True, "t": True, "false": False, "f": False}.get(value)


def judge(
    element: Element, seen: Exposure, boundaries: Mapping[str, bool], chosen: bool | None
) -> Verdict:
    """Labels hold, IsExternal before space boundaries, unless the shape plainly denies them."""
    is_filling = element.ifc_class in DOORS | WINDOWS
    least, plainly = (
        (_OPEN_FILLING_SHARE,) * 2
        if is_filling
        else (_OPEN_SHARE * (element.ifc_class in WALLS | SLABS), _PLAINLY_OPEN_SHARE)
    )
    is_open = seen.outside > least or max(seen.above, seen.below) > _MOSTLY
    labels: dict[Source, bool | None] = {
        "IsExternal": label_of(element),
        "space boundary": boundaries.get(element.id),
    }
    said = {source: label for source, label in labels.items() if label is not None}
    evidence = [
        f"its {source} says {'external' if label else 'internal'}" for source, label in said.items()
    ]
    evidence.append(f"{seen.outside:.0%} of it is seen from outside")
    source: Source
    is_external, source, overrules = is_open, "geometry", None
    if chosen is not None:
        is_external, source = chosen, "editor"
    elif said:
        first = next(iter(said))
        is_wrong = (
            seen.outside == 0 and seen.in_rooms > _PLAINLY_INDOORS_SHARE
            if said[first]
            else seen.outside > plainly or max(seen.above, seen.below) > 0.8
        )
        is_external, source, overrules = (
            (is_open, source, first) if is_wrong else (said[first], first, None)
        )
    words = "; ".join(evidence)
    role = _role(element, seen, is_external, is_bound=element.id in boundaries)
    return Verdict(is_external, role, source, f"{words[0].upper()}{words[1:]}.", overrules)


def _role(element: Element, seen: Exposure, is_external: bool, *, is_bound: bool) -> str:
    kind = element.ifc_class
    if kind in DOORS | WINDOWS:
        return "door" if kind in DOORS else "window"
    if kind in WALLS or within(element, "IfcCurtainWall"):
        return "wall"
    if kind in FURNITURE:
        return "furniture"
    given = stated(element.properties, "PredefinedType")
    if within(element, "IfcRoof") or kind == "IfcRoof" or (kind in SLABS and given == "ROOF"):
        return "roof"
    if kind not in SLABS:
        return "other"
    if min(seen.above, seen.below) > _MOSTLY and not is_bound:
        return "external slab"
    if given == "BASESLAB" or (is_external and seen.below > max(seen.above, _MOSTLY)):
        return "base slab" if seen.is_under_rooms or given == "BASESLAB" else "external slab"
    if is_external and seen.above > _MOSTLY:
        return "roof" if seen.is_over_rooms else "external slab"
    return "floor"
