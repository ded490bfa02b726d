"""External walls: without their openings, over the floors that are removed, and merged."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from geomodel.core import booleans
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Element
from geomodel.simplify.solids import Plate, closed_parts, facing, without_holes, wrapped

_FLUSH_M, _BESIDE_M, _FRAME_M, _THICKEST_M = 0.005, 0.3, 0.15, 1.5
_NEARLY_ALL = 0.995


@dataclass(slots=True, eq=False)
class Wall:
    """`solids` are it without openings. If that is one upright prism, `plan` is that prism.

    `openings` are by the id of their door or window, and are cut at level 3.
    """

    elements: list[Element]
    solids: list[Mesh]
    plan: Plate | None
    openings: dict[str, Plate] = field(default_factory=dict)

    def shape(self, *, has_openings: bool) -> list[Mesh]:
        whole = [self.plan.solid()] if self.plan else self.solids
        if not (has_openings and self.openings):
            return whole
        cutters = [each.solid(_BESIDE_M) for each in self.openings.values()]
        cut = [booleans.difference(each, cutters) for each in whole]
        return [each for each in cut if len(each.faces) and each.volume > 0] or whole


def filled_wall(element: Element, mesh: Mesh, fillings: dict[str, Mesh]) -> Wall:
    """`fillings` are the doors and windows near it. An opening is what they fill of its outline."""
    plan, side = Plate.in_plan(mesh), Plate.of(mesh, facing(mesh, upright=True))
    outline = side.profile.convex_hull
    if plan.profile.is_empty or side.profile.is_empty or side.thickness > _THICKEST_M:
        return _bent_wall(element, mesh, plan)
    voids = shapely.get_parts(side.with_profile(outline - side.profile).profile)
    openings = {
        key: side.with_profile(found)
        for key, filling in fillings.items()
        if (found := _opening(side, voids, filling)) is not None
    }
    whole = without_holes(
        shapely.union_all([side.profile, *(each.profile for each in openings.values())])
    )
    plan = (
        plan.with_profile(plan.profile.convex_hull)
        if plan.profile.area > 0.7 * plan.profile.convex_hull.area
        else plan
    )
    if whole.area > _NEARLY_ALL * whole.envelope.area:
        return Wall([element], [], plan, openings)
    solid = booleans.intersection(plan.solid(), side.with_profile(whole).solid(_BESIDE_M))
    return Wall([element], [solid if len(solid.faces) else wrapped(mesh)], None, openings)


def _bent_wall(element: Element, mesh: Mesh, plan: Plate) -> Wall:
    """One with a level top is its plan, swept. Its doors and windows are then sunk in it."""
    is_top = (mesh.vertices[mesh.faces, 2] > plan.far - _FLUSH_M).all(axis=1)
    if plan.profile.area and Mesh(mesh.vertices, mesh.faces[is_top]).area > 0.9 * plan.profile.area:
        return Wall([element], [], plan)
    return Wall([element], [part.mesh for part in closed_parts(element)], None)


def _opening(
    side: Plate, voids: Sequence[shapely.Geometry], filling: Mesh
) -> shapely.Geometry | None:
    points = filling.vertices @ side.axes.T
    if points[:, 2].min() > side.far + _BESIDE_M or points[:, 2].max() < side.near - _BESIDE_M:
        return None
    seen = shapely.multipoints(points[:, :2]).convex_hull
    void = max(voids, key=lambda each: each.intersection(seen).area, default=None)
    if void is None or void.intersection(seen).area <= 0.3 * min(seen.area, void.area):
        return None
    is_alone = seen.buffer(_FRAME_M, join_style="mitre").contains(void)
    return void if is_alone else void.intersection(seen.envelope)


def extend(wall: Wall, floors: Sequence[Plate]) -> None:
    """Fill the slit that each removed floor would leave, where it lay on the wall or in it."""
    own = wall.plan or Plate.in_plan(Mesh.joined(wall.solids))
    for floor in floors:
        if floor.near > own.far + _FLUSH_M or floor.far < own.near + _FLUSH_M:
            continue
        bearing = floor.with_profile(floor.profile & own.profile)
        if bearing.profile.area < 0.05 * own.profile.area:
            continue
        if wall.plan:
            own = wall.plan = replace(own, far=max(own.far, floor.far))
        elif floor.near > own.near:
            wall.solids.append(bearing.solid())


def merged(walls: Sequence[Wall]) -> list[Wall]:
    """Join walls of one kind and one plan that stand on each other."""
    stacks: list[Wall] = []
    for wall in sorted(walls, key=lambda each: each.plan.near if each.plan else np.inf):
        below = next((each for each in stacks if _goes_on(each, wall)), None)
        if below and below.plan and wall.plan:
            below.plan = replace(below.plan, far=max(below.plan.far, wall.plan.far))
            below.elements += wall.elements
            below.openings |= wall.openings
        else:
            stacks.append(wall)
    return stacks


def _goes_on(below: Wall, above: Wall) -> bool:
    if not (below.plan and above.plan) or above.plan.near > below.plan.far + _FLUSH_M:
        return False
    one, other = below.elements[0].attributes, above.elements[0].attributes
    return (
        all(one.get(name) == other.get(name) for name in ("type", "material"))
        and below.plan.profile.hausdorff_distance(above.plan.profile) < _FLUSH_M
    )
