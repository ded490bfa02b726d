"""Doors, windows and curtain walls as plates."""

from dataclasses import replace

import shapely

from geomodel.core import booleans
from geomodel.core.mesh import Mesh
from geomodel.simplify.solids import Plate, facing, rounded_off, without_holes, wrapped

_THICKEST_M, _JOINT_M, _ROUNDNESS_M = 0.6, 0.05, 0.02


def filling_solids(mesh: Mesh, opening: Plate | None) -> list[Mesh]:
    """Return its opening's profile, swept by its thickness.

    A revolving door, or a bay, is a plate in its opening and a prism around itself.
    """
    if opening is None or opening.profile.is_empty:
        return [wrapped(mesh) if (plate := _flat(mesh)) is None else plate.solid()]
    depths = mesh.vertices @ opening.axes[2]
    near, far = float(depths.min()), float(depths.max())
    if far - near > _THICKEST_M:
        plan = Plate.in_plan(mesh)
        return [
            opening.solid(),
            plan.with_profile(plan.profile.convex_hull.simplify(_ROUNDNESS_M)).solid(),
        ]
    # One that stands clear of its wall is moved into it, or there would be a gap around it.
    middle = (opening.near + opening.far) / 2
    return [replace(opening, near=min(near, middle), far=max(far, middle)).solid()]


def curtain_solids(meshes: list[Mesh]) -> list[Mesh]:
    """Return one plate for its panels and mullions. One that turns corners is its plan, swept."""
    whole = Mesh.joined(meshes)
    if plate := _flat(whole):
        return [plate.solid()]
    plan = Plate.in_plan(whole)
    line = rounded_off(plan.profile, _JOINT_M)
    if 0 < line.area < _THICKEST_M * line.length / 2:
        return [plan.with_profile(line.simplify(_ROUNDNESS_M)).solid()]
    hulls = [*map(wrapped, meshes)]
    return [booleans.fused(hulls) or Mesh.joined(hulls)]


def _flat(mesh: Mesh) -> Plate | None:
    plate = Plate.of(mesh, facing(mesh))
    if plate.thickness > _THICKEST_M or plate.profile.is_empty:
        return None
    whole = without_holes(rounded_off(plate.profile, _JOINT_M))
    hull = shapely.convex_hull(whole)
    plate = plate.with_profile(hull if whole.area > 0.95 * hull.area else whole)
    return None if plate.profile.is_empty else plate
