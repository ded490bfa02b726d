from collections.abc import Mapping
from functools import partial
from typing import Any

from geomodel.boreholes.readers.columns import ColumnChoice
from geomodel.boreholes.reading import SiteReader, holds_any_table, holds_boreholes, refuse_if_large
from geomodel.core.report import Report, counted
from portal.accounts.models import User
from portal.boreholes.imports import store_site
from portal.boreholes.models import BoreholeImport
from portal.boreholes.services import redraw
from portal.boreholes.sites import site_as_surveyed
from portal.boreholes.work import Read, export_site, read_site
from portal.jobs.exports import ExportKind
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.workbench import Exported, Work
from portal.layers.drawing import file_stem
from portal.projects.models import Project

EXPORT_FORMATS = {
    "ags": "AGS 4",
    "xlsx": "Excel workbook",
    "csv": "CSV tables",
    "gpkg": "GeoPackage",
    "pdf": "Logs as PDF",
}
_PASSED_ON = ("decimal", "encoding", "length_unit", "day_first", "swap_axes")


@register
class ImportBoreholes(Kind[Read]):
    name = "boreholes"
    reads_files_together = True

    def recognises(self, start: bytes, text: str) -> bool:
        return holds_boreholes(start, text)

    def may_take(self, text: str, options: Mapping[str, Any]) -> bool:
        return bool(options.get("review") or options.get("columns")) and holds_any_table(text)

    def check(self, name: str, size_bytes: int) -> None:
        refuse_if_large(name, size_bytes)

    def prepare(self, job: Job) -> Work[Read]:
        reader = SiteReader(
            crs=job.options.get("crs") or job.project.crs or None,
            columns=[ColumnChoice(**choice) for choice in job.options.get("columns", ())],
            **{name: job.options[name] for name in _PASSED_ON if name in job.options},
        )
        return partial(read_site, reader=reader, is_review=bool(job.options.get("review")))

    def publish(self, job: Job, result: Read) -> Published:
        site, report = result.site, Report(list(result.site.problems))
        holes = counted(len(site.boreholes), "borehole")
        intervals = counted(sum(len(hole.intervals) for hole in site.boreholes), "interval")
        entry = BoreholeImport.objects.create(job=job, preview=result.preview)
        made = {"boreholes": str(entry.id)}
        if result.preview is not None:
            found = (
                "It needs a look" if result.preview["fault"] else f"Read {holes} with {intervals}"
            )
            return Published(f"{found}. Nothing is imported yet.", report.problems, made)
        store_site(entry, site, report)
        made["next_job"] = str(redraw(job.project, job.created_by).id)
        return Published(f"Imported {holes} with {intervals}.", report.problems, made)


@register
class ExportBoreholes(ExportKind):
    name = "borehole_export"

    @classmethod
    def of_project(cls, project: Project, actor: User, asked: dict[str, Any]) -> Job:
        subjects = ("borehole", "unit", "coding_rules", "project", "ground_model")
        latest = (
            project.events.filter(subject__in=subjects).values_list("number", flat=True).first()
        )
        label = EXPORT_FORMATS[asked["format"]] + ", with model units" * asked["coded"]
        return cls.request(project, actor, (f"boreholes-{latest}", "boreholes"), label, asked)

    def prepare(self, job: Job) -> Work[Exported]:
        project, to = job.project, job.options["format"]
        rows = project.boreholes.all()
        rows = rows.filter(pk__in=job.options["ids"]) if job.options["ids"] else rows
        site = site_as_surveyed(project, rows, coded=job.options["coded"])
        stem = f"{file_stem(project.name)}-{'logs' if to == 'pdf' else 'boreholes'}"
        return partial(export_site, site=site, to=to, stem=stem)
