from functools import partial

from geomodel.boreholes.reading import holds_boreholes
from geomodel.boreholes.records import Site
from geomodel.core.report import Report, counted
from portal.boreholes.services import store_site
from portal.boreholes.work import read_site
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.workbench import Work


@register
class ImportBoreholes(Kind[Site]):
    name = "boreholes"
    reads_files_together = True

    def recognises(self, start: bytes, text: str) -> bool:
        return holds_boreholes(text)

    def prepare(self, job: Job) -> Work[Site]:
        return partial(
            read_site,
            crs=job.options.get("crs") or job.project.crs or None,
            decimal=job.options.get("decimal"),
            encoding=job.options.get("encoding"),
        )

    def publish(self, job: Job, result: Site) -> Published:
        report = Report(list(result.problems))
        drawing = store_site(job.project, job.created_by, result, report)
        holes = counted(len(result.boreholes), "borehole")
        intervals = counted(sum(len(hole.intervals) for hole in result.boreholes), "interval")
        made = {"next_job": str(drawing.id)}
        return Published(f"Imported {holes} with {intervals}.", report.problems, made)
