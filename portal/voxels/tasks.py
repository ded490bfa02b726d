from functools import partial
from pathlib import Path
from typing import Any

from django.core.files.storage import default_storage
from django.dispatch import receiver

from geomodel.core.report import Problem, counted
from portal.accounts.models import User
from portal.corridors.services import corridor_of, corridors_changed
from portal.failures import Conflict
from portal.ground.questions import Questions
from portal.ground.services import file_of, ground_changed
from portal.jobs.exports import ExportKind
from portal.jobs.folders import delete_after_commit
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.workbench import Exported, Work
from portal.projects import changes
from portal.projects.models import Project
from portal.voxels import services
from portal.voxels.models import VoxelModel, VoxelSettings
from portal.voxels.work import FOLDER, build_voxels, export_voxels, nothing

_FORMATS = {"vtu": "VTK cells (.vtu)", "vti": "VTK image (.vti)", "csv": "CSV"}


@register
class BuildVoxels(Kind[dict[str, Any] | None]):
    name = services.BUILD
    takes_answers = False

    def prepare(self, job: Job) -> Work[dict[str, Any] | None]:
        project, settings = job.project, VoxelSettings.of(job.project)
        if not settings.is_wanted or not (model := project.ground_models.first()):
            return nothing
        crs = Questions(model).model.crs
        return partial(
            build_voxels,
            ground_file=Path(default_storage.path(file_of(model))),
            recipe=services.recipe_of(settings, [*project.regions.all()], crs),
            corridors=[corridor_of(row, crs) for row in project.corridors.all()],
        )

    def publish(self, job: Job, result: dict[str, Any] | None) -> Published:
        for old in VoxelModel.objects.filter(project=job.project):
            delete_after_commit(old.folder)
            changes.remove(old, job.created_by)
        if result is None:
            return Published("There are no voxels now.")
        row = VoxelModel(project=job.project, folder=f"{job.folder}/{FOLDER}", summary=result)
        changes.create(row, job.created_by)
        problems = [Problem(**each) for each in result["problems"]]
        return Published(f"Made {counted(result['count'], 'voxel')}.", problems)


@register
class ExportVoxels(ExportKind):
    name = "voxel_export"

    @classmethod
    def of_model(cls, model: VoxelModel, actor: User, form: str, corridor: Any) -> Job:
        label = _FORMATS[form] + (f", in {corridor}" if corridor else "")
        options = {"format": form, "corridor": corridor and str(corridor.id)}
        options["zones"] = VoxelSettings.of(model.project).zones
        return cls.request(model.project, actor, (model.id, "the voxels"), label, options)

    def prepare(self, job: Job) -> Work[Exported]:
        asked = job.options
        model = VoxelModel.objects.filter(pk=asked["subject"]).first()
        row = job.project.corridors.filter(pk=asked["corridor"]).first()
        if model is None or (asked["corridor"] and row is None):
            raise Conflict("The voxels have changed since. Export them again.")
        return partial(
            export_voxels,
            folder=Path(default_storage.path(model.folder)),
            form=asked["format"],
            zones=services.zones_of(asked["zones"]),
            corridor=corridor_of(row, model.summary["crs"]) if row else None,
        )


@receiver([ground_changed, corridors_changed])
def follow(project: Project, actor: User | None, **signal: Any) -> None:
    if VoxelSettings.of(project).is_wanted:
        services.queue_rebuild(project, actor)
