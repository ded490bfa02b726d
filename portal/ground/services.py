"""Publishing a ground model. Callers hold a transaction."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.dispatch import Signal

from geomodel.core import terrain
from geomodel.core.report import counted
from portal.accounts.models import User
from portal.boreholes.models import Borehole
from portal.failures import Conflict
from portal.ground.models import GroundModel, GroundVersion, Stratum, Terrain
from portal.ground.work import MODEL_FILE, Modelled
from portal.jobs.models import Job
from portal.layers import services as layers
from portal.layers.models import LayerKind
from portal.projects import changes
from portal.projects.models import Project

ground_changed = Signal()
"""Sent with `project` and `actor`, when its model has been replaced or withdrawn."""

_MODEL_LAYERS = (LayerKind.STRATA, LayerKind.CONTACTS, LayerKind.WATER, LayerKind.DUG)


def current_model(project: Project) -> GroundModel:
    if (model := project.ground_models.select_related("version", "layer").first()) is None:
        raise Conflict("The project has no ground model yet. Add boreholes or geology first.")
    return model


def file_of(model: GroundModel) -> str:
    return model.version.file if model.version else f"{model.layer.folder}/{MODEL_FILE}"


def terrain_of(project: Project) -> terrain.Terrain | None:
    if (row := Terrain.objects.filter(project=project).first()) is None:
        return None
    return terrain.Terrain(Path(row.upload.file.path), row.crs, row.unit_m, row.cell_m)


def withdraw(project: Project, actor: User | None, *more: LayerKind) -> None:
    for old in project.ground_models.all():
        changes.remove(old, actor)
    current = project.layers.filter(kind__in=(*_MODEL_LAYERS, *more), is_current=True)
    layers.withdraw(current, actor, keep_files=False)


def publish(job: Job, built: Modelled, repeats: int | None = None) -> str:
    """Return a sentence on what was published."""
    layer = layers.publish(job, LayerKind.STRATA, built.solids)
    for kind, drawing in ((LayerKind.CONTACTS, built.contacts), (LayerKind.WATER, built.water)):
        if drawing:
            layers.publish(job, kind, drawing)
    last = job.project.ground_versions.first()
    version = GroundVersion.objects.create(
        project=job.project,
        number=last.number + 1 if last else 1,
        repeats=repeats,
        file=f"{job.folder}/{MODEL_FILE}",
        method=built.method,
        accuracy=built.accuracy,
        borehole_count=built.borehole_count,
        volumes=_volumes(built, last),
        actor_name=job.created_by.username if job.created_by else "",
    )
    scores = {"accuracy": built.accuracy, "contact_rmse_m": built.contact_rmse_m}
    model = GroundModel(
        project=job.project, layer=layer, version=version, method=built.method, **scores
    )
    changes.create(model, job.created_by)
    for position, (stratum, outline) in enumerate(built.strata):
        values = asdict(stratum)
        del values["mean_thickness_m"]
        Stratum.objects.create(
            model=model,
            position=position,
            global_id=values.pop("id"),
            outline=layers.from_wkb(outline),
            **values,
        )
    return counted(len(built.strata), "stratum", "strata")


def _volumes(built: Modelled, last: GroundVersion | None) -> list[dict[str, Any]]:
    now = {stratum.name: stratum.volume_m3 for stratum, _ in built.strata}
    before = {v["unit"]: v["volume_m3"] for v in last.volumes if v["volume_m3"]} if last else {}
    return [
        {
            "unit": unit,
            "volume_m3": now.get(unit, 0),
            "change_m3": round(now.get(unit, 0) - before.get(unit, 0), 3) if last else None,
        }
        for unit in now | before
    ]


def store_estimates(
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
