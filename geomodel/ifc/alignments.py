"""The alignments of an IFC 4.3 file, from the parameters of their segments."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from ifcopenshell.util.element import get_pset
from ifcopenshell.util.placement import get_local_placement

from geomodel.core.arrays import Floats
from geomodel.core.errors import UnusableData
from geomodel.core.placement import Placement
from geomodel.core.report import Report
from geomodel.ifc.georeference import Given, find_placement
from geomodel.ifc.meshing.curves import curve_points
from geomodel.ifc.meshing.scale import Scale, Unsupported
from geomodel.ifc.opening import open_ifc
from geomodel.ifc.schema import MALFORMED, Entity

_STEP_M, _MOST_STEPS = 1.0, 5000
_GAP_M = 0.1
# How the curvature passes from its first value to its last, as a share of the way.
_TRANSITIONS: dict[str, Callable[[Floats], Floats]] = {
    "LINE": lambda t: 0 * t,
    "CIRCULARARC": lambda t: 0 * t,
    "CLOTHOID": lambda t: t,
    "CUBIC": lambda t: t,
    "BLOSSCURVE": lambda t: t**2 * (3 - 2 * t),
    "COSINECURVE": lambda t: (1 - np.cos(np.pi * t)) / 2,
    "SINECURVE": lambda t: t - np.sin(2 * np.pi * t) / (2 * np.pi),
    "HELMERTCURVE": lambda t: np.where(t < 0.5, 2 * t**2, 1 - 2 * (1 - t) ** 2),
    "VIENNESEBEND": lambda t: t**4 * (35 - 84 * t + 70 * t**2 - 20 * t**3),
}


@dataclass(frozen=True, slots=True, eq=False)
class Axis:
    """Rows of x, y and level in the file's own metres. Without a profile, the levels are NaN."""

    name: str
    points: Floats
    start: float


def read_axes(path: Path, crs: str | None, report: Report) -> tuple[list[Axis], Placement]:
    source, axes = open_ifc(path, report), []
    found = source.model.by_type("IfcAlignment") if source.model.schema == "IFC4X3" else ()
    for number, each in enumerate(found, start=1):
        name = each.Name or f"Alignment {number}"
        try:
            # One that only lends its plan to others is not itself a way.
            if _layout(each, "Vertical") or not each.IsDecomposedBy:
                axes.append(_axis(each, name, source.units.scale, report))
        except (*MALFORMED, Unsupported) as error:
            report.error(
                name, f"Its segments cannot be read ({error}). Export it again as IFC 4.3."
            )
    if not axes:
        why = " ".join(str(each) for each in report.problems if each.severity == "error")
        raise UnusableData(f"{path.name}: it has no IfcAlignment that can be read. {why}".strip())
    middle = np.nan_to_num(axes[0].points[len(axes[0].points) // 2])
    return axes, find_placement(source, middle, Given(crs), report)


def _axis(alignment: Entity, name: str, scale: Scale, report: Report) -> Axis:
    whole = next((each.RelatingObject for each in alignment.Decomposes), alignment)
    plan = _layout(alignment, "Horizontal") or _layout(whole, "Horizontal")
    if plan:
        runs = [
            *_joined([_in_plan(each, scale) for each in plan if each.SegmentLength], name, report)
        ]
        lengths = np.cumsum([0, *(run[-1, 2] for run in runs)])
        points = np.vstack(
            [run + np.array([0, 0, before]) for run, before in zip(runs, lengths, strict=False)]
        )
        points = _with_levels(points, _layout(alignment, "Vertical"), scale, name, report)
    else:
        points = _drawn(alignment, scale)
    frame = (
        get_local_placement(alignment.ObjectPlacement) if alignment.ObjectPlacement else np.eye(4)
    )
    points[:, :2] = points[:, :2] @ frame[:2, :2].T
    return Axis(
        name, points + frame[:3, 3] * scale.metres, _first_station(alignment, whole) * scale.metres
    )


def _nested(parent: Entity, kind: str) -> list[Entity]:
    return [each for nest in parent.IsNestedBy for each in nest.RelatedObjects if each.is_a(kind)]


def _layout(alignment: Entity, kind: str) -> list[Entity]:
    layouts = _nested(alignment, f"IfcAlignment{kind}")[:1]
    return [s.DesignParameters for each in layouts for s in _nested(each, "IfcAlignmentSegment")]


def _shares(length: float) -> Floats:
    return np.linspace(0, 1, int(np.clip(length / _STEP_M, 8, _MOST_STEPS)) + 1)


def _in_plan(segment: Entity, scale: Scale) -> Floats:
    """Return x, y and the distance along. A positive radius turns left."""
    length, kind = segment.SegmentLength * scale.metres, segment.PredefinedType
    radii = segment.StartRadiusOfCurvature, segment.EndRadiusOfCurvature
    first, last = (1 / (r * scale.metres) if r and kind != "LINE" else 0 for r in radii)
    count = 1 if kind == "LINE" else len(_shares(length)) - 1
    # Ten small steps to each point keep the sum within a fraction of a millimetre.
    middles, step = (np.arange(10 * count) + 0.5) / (10 * count), length / (10 * count)
    turns = (first + (last - first) * _TRANSITIONS[kind](middles)) * step
    headings = segment.StartDirection * scale.radians + turns.cumsum() - turns / 2
    steps = step * np.column_stack([np.cos(headings), np.sin(headings), np.ones(len(headings))])
    start = np.append(np.multiply(segment.StartPoint.Coordinates[:2], scale.metres), 0)
    return np.vstack([start, start + steps.cumsum(axis=0)[9::10]])


def _in_profile(segment: Entity, scale: Scale) -> Floats:
    """Return the distance along, and the level."""
    length, first = segment.HorizontalLength * scale.metres, segment.StartGradient
    last = first if segment.PredefinedType == "CONSTANTGRADIENT" else segment.EndGradient
    shares = np.array([0.0, 1.0]) if first == last else _shares(length)
    rises = first * shares + (last - first) * shares**2 / 2
    if segment.PredefinedType == "CIRCULARARC" and first != last:
        one, other = np.sin(np.arctan([first, last]))
        rises = (np.sqrt(1 - one**2) - np.sqrt(1 - (one + (other - one) * shares) ** 2)) / (
            other - one
        )
    start = np.array([segment.StartDistAlong, segment.StartHeight]) * scale.metres
    return np.asarray(start + length * np.column_stack([shares, rises]))


def _joined(runs: list[Floats], name: str, report: Report) -> Iterator[Floats]:
    """Make each run end where the next starts, and say so if that moves it far."""
    for number, run in enumerate(runs, start=1):
        if number < len(runs):
            if (gap := np.linalg.norm(runs[number][0, :2] - run[-1, :2])) > _GAP_M:
                report.warn(
                    name, f"Its segment {number} ends {gap:.2f} m from the start of the next."
                )
            run[-1, :2] = runs[number][0, :2]
        yield run


def _with_levels(
    plan: Floats, profile: list[Entity], scale: Scale, name: str, report: Report
) -> Floats:
    runs = [_in_profile(each, scale) for each in profile if each.HorizontalLength]
    if not runs:
        return plan * [1, 1, np.nan]
    along, levels = np.vstack([*_joined(runs, name, report)]).T
    first, last = max(along[0], 0), min(along[-1], plan[-1, 2])
    if first > _GAP_M or last < plan[-1, 2] - _GAP_M:
        report.warn(
            name, f"It has levels only from {first:.1f} to {last:.1f} m along, and is cut to that."
        )
    stops = np.unique(np.concatenate([plan[:, 2], along]).clip(first, last).round(3))
    x, y = (np.interp(stops, plan[:, 2], axis) for axis in plan[:, :2].T)
    return np.column_stack([x, y, np.interp(stops, along, levels)])


def _drawn(alignment: Entity, scale: Scale) -> Floats:
    """Return its polyline, which is all that a surveyed alignment has."""
    shapes = alignment.Representation.Representations if alignment.Representation else ()
    if not (curves := [item for shape in shapes for item in shape.Items]):
        raise Unsupported("it has neither segments nor a curve")
    curve = max(curves, key=lambda each: each.Dim)
    return curve_points(curve, scale) * scale.metres * [1, 1, 1 if curve.Dim == 3 else np.nan]


def _first_station(alignment: Entity, whole: Entity) -> float:
    for referent in (*_nested(alignment, "IfcReferent"), *_nested(whole, "IfcReferent")):
        if isinstance(station := get_pset(referent, "Pset_Stationing", "Station"), float):
            location = getattr(
                getattr(referent.ObjectPlacement, "RelativePlacement", None), "Location", None
            )
            along = getattr(location, "DistanceAlong", None)
            return station - float(getattr(along, "wrappedValue", 0))
    return 0.0
