"""Ground that another program has modelled, as closed solids of any shape."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from geomodel.boreholes.records import Interval, Unit
from geomodel.core.arrays import Floats
from geomodel.core.booleans import shadow_of, volume_in_prism
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.core.rays import Spans
from geomodel.core.report import Problem
from geomodel.core.scene import Element, Scene
from geomodel.ground.base import Ground, rows_of
from geomodel.ground.columns import FILM
from geomodel.ground.evidence import Evidence
from geomodel.ground.scenes import tree_of
from geomodel.ground.scores import Validation
from geomodel.ground.strata import Mass, Stratum, stratum_id
from geomodel.ground.volumes import check_outline

IMPORTED = "imported"

_MOST_LOOKS = 20_000
_INSIDE_EDGE = 1e-3


@dataclass(frozen=True, eq=False)
class ImportedGround(Ground):
    """Each of its `elements` is one mass, in map metres. `crs` is empty if it has no position."""

    crs: str
    legend: tuple[Unit, ...]
    elements: tuple[Element, ...]
    evidence: Evidence
    problems: tuple[Problem, ...] = ()
    method: str = IMPORTED
    weights: Mapping[str, float] = field(default_factory=dict)
    validation: Validation = field(default=Validation(None, None))

    @property
    def base_level(self) -> float:
        return min(mass.base_level for mass, _ in self.solids)

    @cached_property
    def solids(self) -> Sequence[tuple[Mass, Mesh]]:
        found = []
        for each in self.elements:
            mesh, kind = each.mesh, each.attributes["kind"]
            names: tuple[str, str, str, Any] = (
                each.id,
                each.name,
                str(each.attributes["unit"]),
                kind,
            )
            found.append((Mass(*names, mesh.volume, *mesh.bounds[::-1, 2].tolist()), mesh))
        return found

    @cached_property
    def strata(self) -> tuple[Stratum, ...]:
        """Depths and thicknesses are measured at the middles of the faces."""
        middles = np.vstack([mesh.vertices[mesh.faces].mean(axis=1) for _, mesh in self.solids])
        spots = middles[:: len(middles) // _MOST_LOOKS + 1, :2]
        spots = np.vstack([spots, [mesh.bounds.mean(axis=0)[:2] for _, mesh in self.solids]])
        spans = self.rays.spans(spots)
        return tuple(self._stratum(unit, spans, spans.highest(len(spots))) for unit in self.legend)

    def outline(self, unit: str | None = None) -> shapely.Geometry:
        return self._outline if unit is None else self._outlines[self.known(unit)]

    def ground_levels(self, points: ArrayLike) -> Floats:
        return self.rays.spans(spots := self.inside(points)).highest(len(spots))

    def probe(self, points: ArrayLike, ground: ArrayLike | None = None) -> list[list[Interval]]:
        """Outside, a point has the log of the edge. A gap between solids stays a gap."""
        spans = self.rays.spans(spots := self.inside(points))
        own = spans.highest(len(spots))
        true = own if ground is None else np.where(np.isnan(np.array(ground, float)), own, ground)
        logs: list[list[Interval]] = [[] for _ in spots]
        for row in np.argsort(-spans.tops, kind="stable").tolist():
            log, unit = logs[spans.points[row]], self.solids[spans.solids[row]][0].unit
            top, base = (true[spans.points[row]] - [spans.tops[row], spans.bases[row]]).tolist()
            if base - max(top, 0) > FILM:
                top = 0 if not log else log[-1].base if top - log[-1].base < 2 * FILM else top
                if log and (log[-1].unit, log[-1].base) == (unit, top):
                    top = log.pop().top
                log.append(Interval(round(float(top), 3), round(base, 3), unit))
        return logs

    def volumes(self, outline: shapely.Geometry, above: float | None = None) -> dict[str, float]:
        check_outline(outline)
        totals = dict.fromkeys(self.units, 0.0)
        for mass, mesh in self.solids:
            totals[mass.unit] += volume_in_prism(mesh, outline, above)
        return totals

    def scene(self) -> Scene:
        placement = Placement(self.crs or None, source="map_coordinates")
        return Scene("Ground model", self.elements, placement, tree=tree_of(self.elements))

    def inside(self, points: ArrayLike) -> Floats:
        """Return the points, with those outside or on the edge moved just inside."""
        spots = rows_of(points).copy()
        if (is_out := ~shapely.contains_xy(self._inner, *spots.T)).any():
            ways = shapely.shortest_line(self._inner, shapely.points(spots[is_out]))
            spots[is_out] = shapely.get_coordinates(ways)[::2]
        return spots

    @cached_property
    def _outlines(self) -> dict[str, shapely.Geometry]:
        shadows: dict[str, list[shapely.Geometry]] = {}
        for mass, mesh in self.solids:
            shadows.setdefault(mass.unit, []).append(shadow_of(mesh))
        return {unit: shapely.union_all(each) for unit, each in shadows.items()}

    @cached_property
    def _outline(self) -> shapely.Geometry:
        return shapely.union_all([*self._outlines.values()], grid_size=1e-5)

    @cached_property
    def _inner(self) -> shapely.Geometry:
        return self._outline.buffer(-_INSIDE_EDGE, join_style="mitre")

    def _stratum(self, unit: Unit, spans: Spans, ground: Floats) -> Stratum:
        masses = tuple(mass for mass, _ in self.solids if mass.unit == unit.code)
        own = self.solid_units[spans.solids] == self.units.index(unit.code)
        spots, tops, bases = spans.points[own], spans.tops[own], spans.bases[own]
        volume, area = sum(mass.volume_m3 for mass in masses), self.outline(unit.code).area
        return Stratum(
            id=stratum_id(unit.code),
            name=unit.code,
            colour=unit.colour,
            volume_m3=volume,
            area_m2=area,
            max_thickness_m=float(np.bincount(spots, tops - bases).max(initial=0)),
            top_level=max(mass.top_level for mass in masses),
            base_level=min(mass.base_level for mass in masses),
            mean_thickness_m=volume / area,
            least_depth_m=float(min(ground[spots] - tops, default=0)),
            greatest_depth_m=float(max(ground[spots] - bases, default=0)),
            masses=masses,
            statistics=tuple(
                each for each in self.evidence.statistics if each.stratum == unit.code
            ),
        )
