from functools import partial
from typing import IO

from django.contrib.gis.geos import Polygon

from geomodel.core.report import Problem, counted
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.workbench import Work
from portal.maps import photos, vector_files, vectors
from portal.maps.models import BaseMap, BaseMapKind, Overlay
from portal.projects import changes

_COLOURS = ("#c2185b", "#1565c0", "#e65100", "#6a1b9a", "#00796b", "#5d4037")


@register
class ImportPhoto(Kind[photos.Photo]):
    name = "photo"

    def claims(self, file: IO[bytes]) -> bool:
        return photos.is_photo(file)

    def prepare(self, job: Job) -> Work[photos.Photo]:
        return partial(photos.tile_photo, crs=job.options.get("crs"))

    def publish(self, job: Job, result: photos.Photo) -> Published:
        for old in job.project.base_maps.filter(kind=BaseMapKind.PHOTO, name=result.name):
            changes.remove(old, job.created_by)
        tiles = {"max_zoom": result.max_zoom, "extent": _box(result.bounds), "job": job}
        row = BaseMap(project=job.project, name=result.name, kind=BaseMapKind.PHOTO, **tiles)
        changes.create(row, job.created_by)
        message = f"It is now a base map, with pixels of {result.pixel_m:.2g} m."
        return Published(message, result.problems, {"base_map": str(row.id)})


@register
class ImportOverlays(Kind[tuple[list[vectors.Sheet], list[Problem]]]):
    name = "overlay"

    def claims(self, file: IO[bytes]) -> bool:
        return vector_files.holds_vectors(file)

    def prepare(self, job: Job) -> Work[tuple[list[vectors.Sheet], list[Problem]]]:
        given = job.options.get("crs")
        return partial(vectors.convert_vectors, crs=given, usual_crs=job.project.crs or None)

    def publish(self, job: Job, result: tuple[list[vectors.Sheet], list[Problem]]) -> Published:
        project, actor, (sheets, problems) = job.project, job.created_by, result
        for sheet in sheets:
            used = [*project.overlays.values_list("colour", flat=True)]
            colour = min(_COLOURS, key=used.count)
            for old in project.overlays.filter(name=sheet.name):
                colour = old.colour
                changes.remove(old, actor)
            row = Overlay(
                project=project, name=sheet.name, colour=colour, extent=_box(sheet.bounds)
            )
            row.file, row.feature_count = f"{job.folder}/{sheet.file}", sheet.count
            changes.create(row, actor)
        features = counted(sum(sheet.count for sheet in sheets), "feature")
        return Published(f"Added {counted(len(sheets), 'overlay')} with {features}.", problems)


def _box(bounds: tuple[float, ...]) -> Polygon:
    west, south, east, north = bounds
    box = Polygon.from_bbox((west, south, east, north))
    box.srid = 4326
    return box
