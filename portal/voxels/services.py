"""Stored settings and regions as the library has them, and when voxels are built again."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from django.db import transaction

from geomodel.core.crs import WGS84, reproject
from geomodel.core.typed_json import from_json
from geomodel.voxels.recipes import Recipe
from geomodel.voxels.regions import Box, Inclusion, Prism, Refinement, Sphere
from geomodel.voxels.zones import Zone
from portal.accounts.models import User
from portal.jobs.models import Job
from portal.jobs.services import submit_once
from portal.projects import changes
from portal.projects.models import Project
from portal.projects.services import lock
from portal.voxels.models import Region, RegionKind, RegionShape, VoxelSettings

BUILD = "voxels"


def shape_of(region: Region, crs: str) -> Box | Sphere | Prism:
    base, top = region.base_level, region.top_level
    if region.outline and region.shape == RegionShape.PRISM:
        corners = reproject(np.array(region.outline.coords[0]), WGS84, crs)
        return Prism(tuple((x, y) for x, y in corners.tolist()), base, top)
    x, y = reproject(np.array([region.centre and region.centre.coords]), WGS84, crs)[0].tolist()
    if region.shape == RegionShape.SPHERE:
        return Sphere((x, y, (base + top) / 2), (top - base) / 2)
    east, north = (region.east_west_m or 0) / 2, (region.north_south_m or 0) / 2
    return Box((x - east, y - north, base), (x + east, y + north, top))


def zones_of(values: Sequence[Mapping[str, Any]]) -> tuple[Zone, ...]:
    return from_json(tuple[Zone, ...], values, "zones")


def recipe_of(settings: VoxelSettings, regions: Sequence[Region], crs: str) -> Recipe:
    width, marked = settings.width_m, [(r, shape_of(r, crs)) for r in regions]
    kinds: Any = {r: str(r.kind) for r in regions}
    return Recipe(
        cell=(width, settings.height_m or width) if width else None,
        only=settings.only or None,
        cells={each["name"]: (each["width_m"], each["height_m"]) for each in settings.cells},
        refinements=tuple(
            Refinement(shape, r.cell_m or 0)
            for r, shape in marked
            if r.kind == RegionKind.REFINEMENT
        ),
        inclusions=tuple(
            Inclusion(r.name, kinds[r], shape, r.properties)
            for r, shape in marked
            if r.kind != RegionKind.REFINEMENT
        ),
        anisotropy=settings.anisotropy,
        reach=settings.reach_m,
    )


@transaction.atomic
def change_settings(
    project: Project, actor: User | None, values: Mapping[str, Any]
) -> VoxelSettings:
    """Zones are worked out as they are asked for, so they alone need no rebuild."""
    lock(project)
    row, _ = VoxelSettings.objects.get_or_create(project=project)
    changes.update(row, actor, values)
    if values.keys() - {"zones"}:
        queue_rebuild(project, actor)
    return row


def queue_rebuild(project: Project, actor: User | None) -> Job:
    return submit_once(project, actor, BUILD, "Voxels")
