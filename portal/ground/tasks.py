from dataclasses import asdict
from functools import partial
from typing import Any

from django.dispatch import receiver

from geomodel.core.report import counted
from portal.accounts.models import User
from portal.boreholes.services import boreholes_changed, colours_of, load_site
from portal.ground.models import GroundModel, Stratum
from portal.ground.work import Ground, Modelled, build_ground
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
        return partial(build_ground, site=load_site(job.project), colours=colours_of(job.project))

    def publish(self, job: Job, result: Ground) -> Published:
        project, actor = job.project, job.created_by
        for old in project.ground_models.all():
            changes.remove(old, actor)
        old_layers = project.layers.filter(kind__in=_OWN_LAYERS, is_current=True)
        layers.withdraw(old_layers, actor, keep_files=False)
        message = "There is nothing to draw yet."
        if result.boreholes:
            layers.publish(job, LayerKind.BOREHOLES, result.boreholes)
            message = "Drew the boreholes, but could not build strata."
        if result.model:
            _store(job, result.model)
            message = f"Built {counted(len(result.model.strata), 'stratum', 'strata')}."
        layers.settle(project, actor)
        return Published(message, result.report.problems)


@receiver(boreholes_changed)
def queue_rebuild(project: Project, actor: User | None, **signal: Any) -> Job:
    # One that is still waiting will read the boreholes as they are by then.
    waiting = project.jobs.filter(kind=BuildGround.name, state=JobState.QUEUED).first()
    return waiting or submit(project, actor, BuildGround.name, "Ground model")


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
