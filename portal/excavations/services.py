"""A stored excavation as the library has it, and what is made of it."""

from collections.abc import Iterator, Mapping
from typing import Any
from uuid import UUID, uuid4

import numpy as np
import shapely
from django.contrib.gis.geos import GEOSGeometry

from geomodel.core.colour import Colour
from geomodel.core.crs import WGS84, metres_per_unit, reproject
from geomodel.core.placement import Placement
from geomodel.core.scene import Element, Part, Scene
from geomodel.excavation import definition
from geomodel.excavation.library import starting_excavation
from geomodel.excavation.pit import Pit
from geomodel.excavation.survey import Survey, survey_pit
from portal.accounts.models import User
from portal.corridors.services import corridor_of
from portal.excavations.models import Excavation
from portal.ground.questions import Questions, geodetic_triangles
from portal.jobs.models import Job
from portal.jobs.services import submit_once
from portal.layers.models import LayerKind
from portal.layers.services import from_wkb
from portal.projects import changes
from portal.projects.models import Project
from portal.structures import services as structures
from portal.structures import shapes

BUILDING, DIGGING = "supports", "digging"

_PREVIEW_SIDES = 8


def pit_of(project: Project, values: Mapping[str, Any]) -> Pit:
    return Pit(definition.Excavation.of(values), Questions.of(project).model)


def columns_of(pit: Pit, key: UUID) -> dict[str, Any]:
    """Its position is stored whole, so that a new ground model does not move it."""
    return {
        "name": pit.excavation.name,
        "definition": pit.excavation.as_dict() | {"id": str(key)},
        "outline": _in_degrees(pit.outline, str(pit.placement.crs)),
    }


def _in_degrees(shape: shapely.Geometry, crs: str) -> GEOSGeometry:
    moved = shapely.transform(shape, lambda xy: reproject(xy, crs, WGS84))
    geometry: GEOSGeometry = from_wkb(moved.wkb)
    return geometry


def add(project: Project, actor: User | None, pit: Pit) -> Excavation:
    key = uuid4()
    row = Excavation(id=key, project=project, **columns_of(pit, key))
    changes.create(row, actor)
    follow(row, actor)
    return row


def drafted(project: Project, outline: GEOSGeometry) -> dict[str, Any]:
    """Return a pit to start from, with its x along the first side."""
    questions = Questions.of(project)
    corners = shapely.get_coordinates(questions.on_map(outline).exterior)[:-1].round(2)
    east, north = corners[1] - corners[0]
    turn, crs = round(float(np.degrees(np.arctan2(north, east))), 2), questions.model.crs
    frame = Placement(crs, (corners[0, 0], corners[0, 1], 0.0), turn)
    local = frame.from_map(np.column_stack([corners, np.zeros(len(corners))]))[:, :2].round(1) + 0.0
    x, y = (corners[0] / metres_per_unit(crs)).tolist()
    return starting_excavation(local.tolist(), {"crs": crs, "x": x, "y": y, "turn": turn}).as_dict()


def preview(pit: Pit) -> dict[str, Any]:
    corners: dict[str, list[Any]] = {}
    for part in (part for each in pit.supports(_PREVIEW_SIDES).elements for part in each.parts):
        mesh = part.mesh
        corners.setdefault(part.colour.paled(0), []).append(mesh.vertices[mesh.faces])
    faces = [
        {
            "unit": "",
            "colour": colour,
            "triangles": geodetic_triangles(pit.placement, np.vstack(own)),
        }
        for colour, own in corners.items()
    ]
    return {"faces": faces, "members": [m.name for m in pit.members], "problems": pit.problems}


def survey_of(row: Excavation) -> Survey:
    pit = pit_of(row.project, row.definition)
    return survey_pit(pit, [*_neighbours(row, pit)])


def _neighbours(row: Excavation, pit: Pit) -> Iterator[Scene]:
    crs, axes = str(pit.placement.crs), np.vstack([m.body.axis for m in pit.members])
    reach = shapely.multipoints(pit.placement.to_map(axes)[:, :2]).convex_hull.buffer(5, 1)
    layers = row.project.layers.filter(
        kind=LayerKind.STRUCTURE, is_current=True, extent__intersects=_in_degrees(reach, crs)
    )
    for layer in layers.exclude(asset_version__asset__excavation=row):
        yield from shapes.along(layer, reach, crs)
    for corridor in row.project.corridors.all():
        body = Part(corridor_of(corridor, crs).mesh(pit.top_level), Colour(0, 0, 0))
        yield Scene(corridor.name, (Element("", "", corridor.name, (body,)),), Placement(crs))


def follow(row: Excavation, actor: User | None) -> None:
    """Remake what is made of it, now that it is new, changed, deleted or back."""
    if row.asset and row.deleted_at and not row.asset.deleted_at:
        structures.remove(row.asset, actor)
    if not row.deleted_at:
        submit_once(
            row.project, actor, BUILDING, f"Supports of {row}", options={"excavation": str(row.id)}
        )
    queue_digging(row.project, actor)


def queue_digging(project: Project, actor: User | None) -> Job:
    return submit_once(project, actor, DIGGING, "Ground with excavations")
