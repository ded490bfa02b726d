"""What a tablet takes offline."""

import math
from typing import Any

import numpy as np
from django.db.models import Max

from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, crs_label, metres_per_unit, reproject
from portal.field.approval import planned_holes
from portal.field.models import FieldSettings
from portal.ground.questions import ground_in
from portal.layers.models import LayerKind
from portal.projects.models import Project

_PREDICTED_SPOTS = 2_500
_MOST_PICTURES = 30
# A quadratic holds to decimetres this far from the middle of a site.
_FITTED_DEG = 0.2


def pack_of(project: Project) -> dict[str, Any]:
    rows = project.boreholes.annotate(logged=Max("intervals__base"))
    planned = {*planned_holes(project).values_list("pk", flat=True)}
    holes = [
        {
            "id": row.id,
            "name": row.name,
            "spot": row.location and row.location.coords,
            "is_planned": row.id in planned,
            "depth": row.logged or row.depth,
        }
        for row in rows.only("project", "name", "location", "depth").order_by("name")
    ]
    layers = project.layers.filter(
        is_current=True, kind__in=(LayerKind.STRATA, LayerKind.STRUCTURE)
    )
    base = f"/api/v1/projects/{project.id}/layers"
    spots = [hole["spot"] for hole in holes if hole["spot"]]
    middle = project.outline.centroid.coords if project.outline else spots[0] if spots else None
    return {
        "id": project.id,
        "name": project.name,
        "crs": project.crs,
        "crs_name": project.crs and crs_label(project.crs),
        "crs_unit_m": metres_per_unit(project.crs),
        "grid": _grid(project.crs, np.array(middle)) if project.crs and middle else None,
        "outline": project.outline.coords[0] if project.outline else [],
        "units": project.units.values("code", "name", "colour"),
        "pick_lists": FieldSettings.of(project).pick_lists,
        "holes": holes,
        "pictures": [
            {"url": f"{base}/{layer.id}/plan/", "box": layer.extent.extent}
            for layer in layers.order_by("kind")[:_MOST_PICTURES]
        ],
        **_predictions(project, [h["spot"] for h in holes if h["is_planned"] and h["spot"]]),
    }


def _grid(crs: str, middle: Floats) -> dict[str, Any]:
    """The tablet shows coordinates by this. What is stored is converted exactly, on the server."""
    steps = np.linspace(-_FITTED_DEG, _FITTED_DEG, 9)
    degrees = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    points = reproject(middle + degrees, WGS84, crs)
    u, v = degrees.T
    terms = np.column_stack([np.ones(len(u)), u, v, u * u, u * v, v * v])
    x, y = np.linalg.lstsq(terms, np.nan_to_num(points, posinf=0, neginf=0))[0].T.tolist()
    return {"middle": middle.tolist(), "x": x, "y": y}


def _predictions(project: Project, planned: list[Any]) -> dict[str, Any]:
    if (row := project.ground_models.first()) is None:
        return {"predictions": [], "spacing_m": 0}
    model = ground_in(row)
    west, south, east, north = model.outline().bounds
    step = math.sqrt((east - west) * (north - south) / _PREDICTED_SPOTS)
    axes = np.arange(west + step / 2, east, step), np.arange(south + step / 2, north, step)
    lattice = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    points = np.vstack([reproject(np.reshape(planned, (-1, 2)), WGS84, model.crs), lattice])
    points = points[model.covers(points)]
    spots = reproject(points, model.crs, WGS84).round(7).tolist()
    logs = [
        {"spot": spot, "units": [i.unit for i in log], "bases": [round(i.base, 2) for i in log]}
        for spot, log in zip(spots, model.probe(points) if spots else [], strict=True)
    ]
    return {"predictions": logs, "spacing_m": step}
