import math
from functools import partial
from typing import Any

import numpy as np

from geomodel.boreholes.reading import holds_boreholes
from geomodel.core.crs import area_centre, crs_label, within_area
from geomodel.core.errors import InvalidOption, MissingCrs
from geomodel.core.globe import earth_centred, wrapped
from geomodel.core.placement import Placement, Position
from geomodel.core.report import Report, counted
from geomodel.ground.signature import holds_geology
from geomodel.ifc.step import holds_ifc
from portal.accounts.models import User
from portal.jobs.exports import ExportKind
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.services import submit_once
from portal.jobs.workbench import Exported, Work
from portal.layers.models import LayerKind
from portal.projects.heights import level_of
from portal.projects.models import Project
from portal.structures.models import AssetVersion
from portal.structures.services import namesakes, revised_asset, store_levels, store_version
from portal.structures.work import (
    GIVEN_OPTIONS,
    Simplified,
    Structure,
    convert_model,
    export_model,
    simplify_model,
)

_FAR_M = 20_000
# A larger model would hold up other jobs for minutes, so it waits until an editor asks.
_MOST_SIMPLIFIED = 20_000
_FORMATS = {
    "3dtiles": "3D Tiles",
    "glb": "glTF",
    "shapefile": "Multipatch shapefile",
    "geodatabase": "Multipatch geodatabase",
    "citygml": "CityGML 3.0",
    "citygml2": "CityGML 2.0",
    "cityjson": "CityJSON",
    "ifc": "IFC 4.3",
    "dxf": "DXF",
}
_FLAGS = {"by_class": "by class", "properties": "with properties", "plain": "plain"}


@register
class ImportModel(Kind[Structure]):
    name = "ifc"

    def recognises(self, start: bytes, text: str) -> bool:
        is_ifc = holds_ifc(start) or holds_ifc(text.encode(errors="replace"))
        return is_ifc and not holds_boreholes(start, text) and not holds_geology(start)

    def prepare(self, job: Job) -> Work[Structure]:
        return partial(
            convert_model,
            given={name: job.options[name] for name in GIVEN_OPTIONS if name in job.options},
            namesakes=[] if job.options.get("own_position") else list(namesakes(job).values()),
            out_crs=job.project.crs or None,
            spare=_spare_position(job.project),
        )

    def publish(self, job: Job, result: Structure) -> Published:
        version = store_version(job, result, revised_asset(job, result))
        _report_if_far(version, result.report)
        if len(result.elements) <= _MOST_SIMPLIFIED:
            SimplifyModel.request(version, job.created_by)
        message = f"Imported {counted(len(result.elements), 'element')}"
        if version.number > 1:
            message += f" as version {version.number} of {version.asset}"
        if result.skipped:
            message += f", and left out {result.skipped:,}"
        return Published(f"{message}.", result.report.problems, {"asset": str(version.asset_id)})


@register
class SimplifyModel(Kind[Simplified]):
    name = "levels"
    takes_answers = False

    @classmethod
    def request(cls, version: AssetVersion, actor: User | None) -> Job:
        title, uploads = f"Levels of {version.asset}", list(version.job.uploads.all())
        options = {"version": str(version.id)}
        return submit_once(version.asset.project, actor, cls.name, title, uploads, options)

    def prepare(self, job: Job) -> Work[Simplified]:
        version = AssetVersion.objects.get(pk=job.options["version"])
        placement = Placement(**version.placement | {"trust": version.position_trust})
        return partial(simplify_model, placement=placement, external=version.asset.external)

    def publish(self, job: Job, result: Simplified) -> Published:
        levels = store_levels(job, AssetVersion.objects.get(pk=job.options["version"]), result)
        found = counted(len(result.findings), "thing") if result.findings else "nothing"
        message = f"Made its levels of detail. The model check found {found} to mend."
        return Published(message, made={"asset": str(levels.version.asset_id)})


@register
class ExportModel(ExportKind):
    name = "model_export"

    @classmethod
    def of_version(cls, version: AssetVersion, actor: User, asked: dict[str, Any]) -> Job:
        crs, asset = asked["out_crs"], version.asset
        if crs and version.position_source == "none":
            raise MissingCrs(f"{asset} has no position yet, so it cannot be put on a map.")
        if crs and not within_area(np.array([version.layer.extent.centroid.coords]), crs)[0]:
            raise InvalidOption(
                f"{asset} lies outside the area of {crs_label(crs)}. Choose a system for its place."
            )
        notes = [crs and crs_label(crs), *(text for name, text in _FLAGS.items() if asked[name])]
        notes.append(asked["lod"] < 4 and f"level {asked['lod']}")
        asked = asked | {"external": asset.external}
        label = ", ".join([_FORMATS[asked["format"]], *filter(None, notes)])
        uploads = list(version.job.uploads.all())
        return cls.request(
            asset.project, actor, (version.layer_id, asset.name), label, asked, uploads
        )

    def prepare(self, job: Job) -> Work[Exported]:
        version, asked = AssetVersion.objects.get(layer=job.options["subject"]), job.options
        is_placed = version.position_source != "none"
        flags = {name: asked[name] for name in _FLAGS}
        return partial(
            export_model,
            placement=Placement(**version.placement) if is_placed else Placement(),
            name=version.asset.name,
            form=asked["format"],
            options={"crs": asked["out_crs"] or None, **flags},
            level=asked.get("lod", 4),
            external=asked.get("external", {}),
        )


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
        return wrapped(middle.x), middle.y, level_of(middle, height)
    if project.outline:
        return wrapped(project.outline.centroid.x), project.outline.centroid.y, 0.0
    return (*(area_centre(project.crs) if project.crs else (0.0, 0.0)), 0.0)
