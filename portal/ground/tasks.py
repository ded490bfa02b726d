from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from django.dispatch import receiver

from geomodel.core import terrain
from geomodel.core.report import counted
from portal.accounts.models import User
from portal.boreholes.models import Borehole
from portal.boreholes.services import boreholes_changed, redraw
from portal.boreholes.sites import site_to_model
from portal.boreholes.units import chosen_order
from portal.ground.models import GroundModel, Stratum, Terrain
from portal.ground.work import Ground, Modelled, build_ground, open_terrain
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job, JobState
from portal.jobs.services import submit
from portal.jobs.workbench import Work
from portal.layers import services as layers
from portal.layers.models import LayerKind
from portal.projects import changes
from portal.projects.models import Project

_OWN_LAYERS = (LayerKind.BOREHOLES, LayerKind.STRATA, LayerKind.CONTACTS)


@register
class BuildGround(Kind[Ground]):
    name = "ground"

    def prepare(self, job: Job) -> Work[Ground]:
        project = job.project
        row = Terrain.objects.filter(project=project).first()
        surface = (
            terrain.Terrain(Path(row.upload.file.path), row.crs, row.unit_m, row.cell_m)
            if row
            else None
        )
        return partial(
            build_ground, site=site_to_model(project), order=chosen_order(project), terrain=surface
        )

    def publish(self, job: Job, result: Ground) -> Published:
        project, actor = job.project, job.created_by
        for old in project.ground_models.all():
            changes.remove(old, actor)
        old_layers = project.layers.filter(kind__in=_OWN_LAYERS, is_current=True)
        layers.withdraw(old_layers, actor, keep_files=False)
        _store_estimates(project, actor, result.estimates)
        message = "There is nothing to draw yet."
        if result.boreholes:
            layers.publish(job, LayerKind.BOREHOLES, result.boreholes)
            message = "Drew the boreholes, but could not build strata."
        if result.model:
            _store(job, result.model)
            message = f"Built {counted(len(result.model.strata), 'stratum', 'strata')}."
        layers.settle(project, actor)
        return Published(message, result.report.problems)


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


def _store_estimates(
    project: Project, actor: User | None, estimates: dict[str, tuple[float, str]]
) -> None:
    changed = []
    for row in project.boreholes.only("name", "project", "estimated_level", "level_source"):
        estimate = estimates.get(row.name, (None, ""))
        if (row.estimated_level, row.level_source) != estimate:
            row.estimated_level, row.level_source = estimate
            changed.append(row)
    if changed:
        Borehole.objects.bulk_update(changed, ["estimated_level", "level_source"], batch_size=500)
        changes.record(project, actor, "estimated", Borehole, counted(len(changed), "ground level"))


def _store(job: Job, built: Modelled) -> None:
    layer = layers.publish(job, LayerKind.STRATA, built.solids)
    layers.publish(job, LayerKind.CONTACTS, built.contacts)
    validation = asdict(built.validation)
    model = GroundModel(project=job.project, layer=layer, method=built.method, **validation)
    changes.create(model, job.created_by)
    for position, (stratum, outline) in enumerate(built.strata):
        values = asdict(stratum)
        Stratum.objects.create(
            model=model,
            position=position,
            global_id=values.pop("id"),
            outline=layers.from_wkb(outline),
            **values,
        )
