"""How good a mesh is, and what it leaves out."""

import numpy as np
import shapely

from geomodel.core.arrays import Floats
from geomodel.core.report import Report, some_of
from geomodel.core.volume_mesh import Cells, tetrahedron_quality, tetrahedron_volumes
from geomodel.excavation.layout import is_of_wall
from geomodel.excavation.mesh.model import Quality
from geomodel.excavation.pit import Pit
from geomodel.excavation.survey import check_anchors

_SLIVER, _MANY_SLIVERS = 0.02, 0.01
_VOLUME_TOLERANCE, _SPECK_M3 = 0.01, 0.1


def measure(
    points: Floats, solid: Cells, volumes: dict[str, float], report: Report
) -> tuple[Quality, dict[str, tuple[float, float]]]:
    """Return the quality, and each unit's volume beside that which it has in `volumes`."""
    scores = tetrahedron_quality(points, solid.nodes)
    sums = np.bincount(solid.parts, tetrahedron_volumes(points, solid.nodes), len(volumes)).tolist()
    pairs = {
        unit: (own, volumes[unit]) for unit, own in zip(volumes, sums, strict=True) if volumes[unit]
    }
    off = [
        f"{unit} {own / true - 1:+.1%}"
        for unit, (own, true) in pairs.items()
        if abs(own - true) > max(_VOLUME_TOLERANCE * true, _SPECK_M3)
    ]
    if off:
        words = f"These differ in volume from the model: {some_of(off)}."
        report.warn("The mesh", f"{words} A smaller size comes closer.")
    if (share := float((scores < _SLIVER).mean())) > _MANY_SLIVERS:
        worst = [*volumes][np.bincount(solid.parts[scores < _SLIVER]).argmax()]
        words = f"{share:.0%} of its elements are slivers, most of them in the thin {worst}."
        report.warn("The mesh", f"{words} A margin or a smaller size gives fewer.")
    return Quality(float(scores.min()), float(np.median(scores)), share), pairs


def report_supports(pit: Pit, extent: shapely.Geometry, report: Report) -> None:
    if changed := [*filter(is_of_wall, pit.excavation.overrides)]:
        report.warn(some_of(changed), "The wall is one even shell, without these overrides.")
    held = {bond.name for bond in check_anchors(pit, report) if not bond.outside_m}
    tips = ((each.name, each.body.axis[-1, :2]) for each in pit.members if each.name in held)
    if loose := [name for name, tip in tips if not shapely.contains_xy(extent, *tip)]:
        report.warn(some_of(loose), "Reaches outside the mesh. Give a wider margin.")
