from functools import partial
from pathlib import Path
from typing import Any

from django.core.files.storage import default_storage
from django.dispatch import receiver

from geomodel.core import terrain
from geomodel.core.crs import crs_label
from geomodel.core.report import Problem
from geomodel.ground.signature import holds_geology
from geomodel.ifc.step import holds_ifc
from portal.accounts.models import User
from portal.boreholes.services import boreholes_changed, redraw
from portal.boreholes.sites import site_to_model
from portal.boreholes.units import chosen_order
from portal.ground import services
from portal.ground.models import GroundModel, GroundSettings, GroundVersion, Terrain
from portal.ground.work import (
    EXPORT_FORMATS,
    IMPORTED_FILE,
    Drawn,
    Modelled,
    Wishes,
    build_ground,
    export_ground,
    import_geology,
    open_terrain,
    redraw_model,
)
from portal.jobs.exports import ExportKind
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.services import submit_once
from portal.jobs.workbench import Exported, Work
from portal.layers import services as layers
from portal.layers.models import LayerKind
from portal.projects import changes
from portal.projects.models import Project
from portal.structures import services as structures
from portal.structures.work import GIVEN_OPTIONS


@register
class BuildGround(Kind[Drawn]):
    name = "ground"
    preloaded = ("portal.ground.work", "geomodel.formats.tiles3d", "geomodel.formats.multipatch")

    def prepare(self, job: Job) -> Work[Drawn]:
        project = job.project
        surface = services.terrain_of(project)
        chosen = GroundSettings.of(project)
        extent = bytes(chosen.outline.wkb) if chosen.outline else None, chosen.margin_m
        imported = (
            Path(default_storage.path(chosen.imported_file)) if chosen.imported_file else None
        )
        wishes = Wishes(
            chosen_order(project), surface, str(chosen.method), *extent, chosen.base_level, imported
        )
        return partial(build_ground, site=site_to_model(project), wishes=wishes)

    def publish(self, job: Job, result: Drawn) -> Published:
        project, actor = job.project, job.created_by
        services.withdraw(project, actor, LayerKind.BOREHOLES)
        services.store_estimates(project, actor, result.estimates)
        message = "There is nothing to draw yet."
        if result.boreholes:
            layers.publish(job, LayerKind.BOREHOLES, result.boreholes)
            message = "Drew the boreholes, but could not build strata."
        if result.model:
            message = f"Built {services.publish(job, result.model)}."
        layers.settle(project, actor)
        services.ground_changed.send(GroundModel, project=project, actor=actor)
        return Published(message, result.report.problems)


@register
class RepublishGround(Kind[Modelled]):
    name = "ground_version"
    takes_answers = False

    def prepare(self, job: Job) -> Work[Modelled]:
        return partial(redraw_model, file=Path(default_storage.path(self._version(job).file)))

    def publish(self, job: Job, result: Modelled) -> Published:
        services.withdraw(job.project, job.created_by)
        strata = services.publish(job, result, self._version(job).number)
        layers.settle(job.project, job.created_by)
        services.ground_changed.send(GroundModel, project=job.project, actor=job.created_by)
        return Published(f"Published its {strata} again.")

    def _version(self, job: Job) -> GroundVersion:
        return job.project.ground_versions.get(id=job.options["version"])


@register
class ImportGeology(Kind[tuple[str, list[Problem]]]):
    name = "geology"

    def recognises(self, start: bytes, text: str) -> bool:
        return holds_ifc(start) and holds_geology(start)

    def prepare(self, job: Job) -> Work[tuple[str, list[Problem]]]:
        given = {name: job.options[name] for name in GIVEN_OPTIONS if name in job.options}
        asset = job.project.assets.filter(version__job__uploads=job.uploads.get()).first()
        placed = asset.version.given_position if asset and asset.version else {}
        return partial(import_geology, given={"crs": job.project.crs} | (given or placed))

    def publish(self, job: Job, result: tuple[str, list[Problem]]) -> Published:
        project, actor, upload = job.project, job.created_by, job.uploads.get()
        source = {"imported_file": f"{job.folder}/{IMPORTED_FILE}", "imported_from": upload.name}
        changes.update(GroundSettings.objects.get_or_create(project=project)[0], actor, source)
        # As a structure, the same solids would stand in the same place.
        for asset in project.assets.filter(version__job__uploads=upload):
            structures.remove(asset, actor)
        made = {"next_job": str(redraw(project, actor).id)}
        return Published(f"Its {result[0]} now stand for the ground.", result[1], made)


@register
class ExportGround(ExportKind):
    name = "ground_export"

    @classmethod
    def of_model(cls, model: GroundModel, actor: User, asked: dict[str, Any]) -> Job:
        notes = asked["out_crs"] and crs_label(asked["out_crs"]), asked["split_mb"] and "split"
        label = ", ".join([EXPORT_FORMATS[asked["format"]].label, *filter(None, notes)])
        options = asked | {"file": services.file_of(model)}
        return cls.request(model.project, actor, (model.layer_id, "the ground"), label, options)

    def prepare(self, job: Job) -> Work[Exported]:
        asked, file = job.options, Path(default_storage.path(job.options["file"]))
        wishes = {name: asked[name] for name in ("out_crs", "split_mb")}
        return partial(export_ground, file=file, form=asked["format"], **wishes)


@register
class ImportTerrain(Kind[terrain.Terrain]):
    name = "terrain"

    def recognises(self, start: bytes, text: str) -> bool:
        return terrain.is_tiff(start)

    def prepare(self, job: Job) -> Work[terrain.Terrain]:
        return partial(open_terrain, crs=job.options.get("crs"))

    def publish(self, job: Job, result: terrain.Terrain) -> Published:
        project, actor = job.project, job.created_by
        for old in Terrain.objects.filter(project=project):
            changes.remove(old, actor)
        sizes = {"unit_m": result.metres, "cell_m": result.cell_m}
        changes.create(
            Terrain(project=project, upload=job.uploads.get(), crs=result.crs, **sizes), actor
        )
        unit = "metres" if result.metres == 1 else "feet"
        message = (
            f"It is now the terrain, with cells of {result.cell_m:.3g} m and levels in {unit}."
        )
        return Published(message, made={"next_job": str(redraw(project, actor).id)})


@receiver(boreholes_changed)
def queue_rebuild(project: Project, actor: User | None, **signal: Any) -> Job:
    return submit_once(project, actor, BuildGround.name, "Ground model")
