import math
from functools import partial

import numpy as np

from geomodel.core.crs import area_centre
from geomodel.core.globe import earth_centred
from geomodel.core.placement import Position
from geomodel.core.report import Report, counted
from geomodel.ifc.step import holds_ifc
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.workbench import Work
from portal.layers.models import LayerKind
from portal.projects.heights import level_of
from portal.projects.models import Project
from portal.structures.models import AssetVersion
from portal.structures.services import namesakes, store_version
from portal.structures.work import Structure, convert_model

_FAR_M = 20_000


@register
class ImportModel(Kind[Structure]):
    name = "ifc"

    def recognises(self, start: bytes, text: str) -> bool:
        return holds_ifc(start) or holds_ifc(text.encode(errors="replace"))

    def prepare(self, job: Job) -> Work[Structure]:
        return partial(
            convert_model,
            given={name: job.options[name] for name in ("at", "crs") if name in job.options},
            namesakes=list(namesakes(job).values()),
            out_crs=job.project.crs or None,
            spare=_spare_position(job.project),
        )

    def publish(self, job: Job, result: Structure) -> Published:
        version = store_version(job, result)
        _report_if_far(version, result.report)
        message = f"Imported {counted(len(result.elements), 'element')}"
        if version.number > 1:
            message += f" as version {version.number} of {version.asset}"
        if result.skipped:
            message += f", and left out {result.skipped:,}"
        return Published(f"{message}.", result.report.problems, {"asset": str(version.asset_id)})


def _report_if_far(version: AssetVersion, report: Report) -> None:
    others = version.asset.project.layers.filter(is_current=True).exclude(pk=version.layer_id)
    middles = [(*layer.extent.centroid.coords, 0) for layer in (version.layer, *others)]
    own, *rest = earth_centred(np.array(middles))
    if rest and (nearest := min(math.dist(own, other) for other in rest)) > _FAR_M:
        report.warn(
            version.file_name,
            f"It lies over {nearest // 1000:,.0f} km from the rest of the project. "
            "If that is wrong, give it a position.",
        )


def _spare_position(project: Project) -> Position:
    """Return a spot where a model will be seen: on top of the ground, if there is any."""
    shown = project.layers.filter(is_current=True)
    ground = shown.filter(kind__in=[LayerKind.STRATA, LayerKind.BOREHOLES]).first()
    if layer := ground or shown.first():
        middle = layer.extent.centroid
        height = layer.top_height_m if ground else layer.bottom_height_m
        return middle.x, middle.y, level_of(middle, height)
    if project.outline:
        return project.outline.centroid.x, project.outline.centroid.y, 0.0
    return (*(area_centre(project.crs) if project.crs else (0.0, 0.0)), 0.0)
