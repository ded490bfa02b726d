"""A stored corridor as the library has it, and what it meets in the ground."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, cast

import numpy as np
from django.dispatch import Signal

from geomodel.core.crs import WGS84, reproject, utm_zone
from geomodel.corridors import shapes
from geomodel.corridors.passage import corridor_geology
from portal.corridors.models import Corridor
from portal.ground.questions import Questions

corridors_changed = Signal()
"""Sent with `project` and `actor`."""

_MOST_PIECES = 300
_OUTSIDE = "#c9ced4"


def corridor_of(row: Corridor, crs: str | None = None) -> shapes.Corridor:
    """Without a `crs`, it is in its UTM zone."""
    points = np.column_stack([row.line.coords, row.levels])
    points = reproject(points, WGS84, crs or utm_zone(*points[0, :2]))
    sizes = row.width_m, row.height_m, row.side_slope, row.rise_m
    profile = shapes.Profile(cast(shapes.Shape, str(row.shape)), *sizes)
    return shapes.Corridor(shapes.Alignment(points, row.name, row.start_chainage_m), profile)


def geology_of(row: Corridor) -> Mapping[str, Any]:
    ground = Questions.of(row.project).model
    passage = corridor_geology(ground, corridor_of(row, ground.crs))
    return {
        "length_m": passage.corridor.alignment.length,
        "outside_m": passage.outside_m,
        "volumes": [{"unit": u, "volume_m3": v} for u, v in passage.volumes.items()],
        "stretches": [*map(asdict, passage.stretches)],
    }


def faces_of(row: Corridor) -> list[dict[str, Any]]:
    """Return its surface, in the colours of the units that it is dug in."""
    questions = Questions.of(row.project)
    ground, way = questions.model, corridor_of(row, questions.model.crs)
    mesh = way.mesh(float(ground.ground_levels(way.alignment.points[:, :2]).max()))
    mesh = mesh.divided(max(way.profile.width / 3, way.alignment.length / _MOST_PIECES), 15_000)
    corners = mesh.vertices[mesh.faces]
    units = ground.units_at(corners.mean(axis=1))
    found = questions.faces(
        {ground.units[n]: corners[units == n] for n in np.unique(units) if n >= 0}
    )
    if way.profile.shape != "cutting" and (units < 0).any():
        found.append(
            {"unit": "", "colour": _OUTSIDE, "triangles": questions.placed(corners[units < 0])}
        )
    return found
