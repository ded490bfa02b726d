from functools import partial
from pathlib import Path
from typing import Any

from django.core.files.storage import default_storage
from django.dispatch import receiver

from geomodel.core import terrain
from portal.accounts.models import User
from portal.boreholes.services import boreholes_changed, redraw
from portal.boreholes.sites import site_to_model
from portal.boreholes.units import chosen_order
from portal.ground import services
from portal.ground.models import GroundSettings, GroundVersion, Terrain
from portal.ground.work import Ground, Modelled, Wishes, build_ground, open_terrain, redraw_model
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job, JobState
from portal.jobs.services import submit
from portal.jobs.workbench import Work
from portal.layers import services as layers
from portal.layers.models import LayerKind
from portal.projects import changes
from portal.projects.models import Project


@register
class BuildGround(Kind[Ground]):
    name = "ground"
    preloaded = ("portal.ground.work", "geomodel.formats.tiles3d", "geomodel.formats.multipatch")

    def prepare(self, job: Job) -> Work[Ground]:
        project = job.project
        row = Terrain.objects.filter(project=project).first()
        surface = (
            terrain.Terrain(Path(row.upload.file.path), row.crs, row.unit_m, row.cell_m)
            if row
            else None
        )
        chosen = GroundSettings.of(project)
        extent = bytes(chosen.outline.wkb) if chosen.outline else None, chosen.margin_m
        wishes = Wishes(
            chosen_order(project), surface, str(chosen.method), *extent, chosen.base_level
        )
        return partial(build_ground, site=site_to_model(project), wishes=wishes)

    def publish(self, job: Job, result: Ground) -> Published:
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
        return Published(f"Published its {strata} again.")

    def _version(self, job: Job) -> GroundVersion:
        return job.project.ground_versions.get(id=job.options["version"])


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
    # One that is still waiting will read the boreholes as they are by then.
    waiting = project.jobs.filter(kind=BuildGround.name, state=JobState.QUEUED).first()
    return waiting or submit(project, actor, BuildGround.name, "Ground model")
