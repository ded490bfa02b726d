from functools import partial
from pathlib import Path

from django.contrib.gis.geos import LineString
from django.core.files.storage import default_storage

from geomodel.core.report import Problem, counted
from portal.corridors.models import Corridor
from portal.corridors.services import corridors_changed
from portal.corridors.work import Way, read_ways
from portal.ground.services import current_model, file_of
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.workbench import Work
from portal.projects import changes


@register
class ImportAlignments(Kind[tuple[list[Way], list[Problem]]]):
    name = "alignment"

    def prepare(self, job: Job) -> Work[tuple[list[Way], list[Problem]]]:
        file = Path(default_storage.path(file_of(current_model(job.project))))
        return partial(read_ways, ground_file=file, crs=job.options.get("crs"))

    def publish(self, job: Job, result: tuple[list[Way], list[Problem]]) -> Published:
        for name, start, points in result[0]:
            line = LineString([point[:2] for point in points], srid=4326)
            way = {"line": line, "levels": [round(point[2], 4) for point in points]}
            row = Corridor(project=job.project, name=name[:200], start_chainage_m=start, **way)
            changes.create(row, job.created_by)
        corridors_changed.send(Corridor, project=job.project, actor=job.created_by)
        count = counted(len(result[0]), "corridor")
        return Published(
            f"Added {count}, as a tunnel of 6 m until it is given its section.", result[1]
        )
