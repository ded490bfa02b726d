import hashlib
import json
from functools import partial
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import default_storage
from django.dispatch import receiver

from geomodel.core.report import counted
from geomodel.excavation.signature import is_excavation_ifc, is_excavation_toml
from portal.accounts.models import User
from portal.excavations import services, work
from portal.excavations.models import Excavation
from portal.failures import Conflict
from portal.ground.services import current_model, file_of, ground_changed
from portal.jobs.exports import ExportKind
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.workbench import Exported, Work
from portal.layers import services as layers
from portal.layers.drawing import file_stem
from portal.layers.models import LayerKind
from portal.projects import changes
from portal.projects.models import Project, Upload
from portal.structures import services as structures


@register
class ImportExcavation(Kind[work.Values]):
    name = "excavation"

    def claims(self, file: IO[bytes]) -> bool:
        return is_excavation_ifc(file.read(1 << 14))

    def recognises(self, start: bytes, text: str) -> bool:
        return is_excavation_toml(text)

    def prepare(self, job: Job) -> Work[work.Values]:
        current_model(job.project)
        return work.read_definition

    def publish(self, job: Job, result: work.Values) -> Published:
        """One that was exported from this project takes the place of its original."""
        pit, actor = services.pit_of(job.project, result), job.created_by
        known = {str(each.id): each for each in job.project.excavations.all()}
        if row := known.get(result.get("id", "")):
            changes.update(row, actor, services.columns_of(pit, row.id))
            services.follow(row, actor)
        else:
            row = services.add(job.project, actor, pit)
        words = f"{'Changed' if str(row.id) in known else 'Added'} the excavation {row}."
        return Published(words, pit.problems, {"excavation": str(row.id)})


@register
class BuildSupports(Kind[work.Built]):
    name = services.BUILDING
    takes_answers = False
    preloaded = ("portal.excavations.work", "geomodel.ifc.authoring")

    def prepare(self, job: Job) -> Work[work.Built]:
        definition = self._row(job).definition
        return partial(work.build_supports, definition=definition, out_crs=job.project.crs or None)

    def publish(self, job: Job, result: work.Built) -> Published:
        row, actor, file = self._row(job), job.created_by, f"{job.folder}/{work.MODEL_FILE}"
        # An asset's exports and levels of detail are made from the file of its job.
        about = {"name": f"{file_stem(row.name)}.ifc", "size_bytes": default_storage.size(file)}
        job.uploads.set(
            [Upload.objects.create(project=job.project, file=file, created_by=actor, **about)]
        )
        if row.asset:
            structures.change(row.asset, actor, {"name": row.name, "deleted_at": None})
        asset = structures.store_version(job, result.structure, row.asset).asset
        changes.derive(row, actor, {"asset": asset, "steps": result.steps, "built": result.built})
        words = f"Laid out {counted(len(result.built), 'member')}."
        return Published(words, result.structure.report.problems, {"excavation": str(row.id)})

    def _row(self, job: Job) -> Excavation:
        if (row := job.project.excavations.filter(pk=job.options["excavation"]).first()) is None:
            raise Conflict("The excavation has been deleted.")
        return row


@register
class DigGround(Kind[work.Dug]):
    name = services.DIGGING
    takes_answers = False

    def prepare(self, job: Job) -> Work[work.Dug]:
        definitions = {str(row.id): row.definition for row in job.project.excavations.all()}
        return partial(
            work.dig_pits, definitions=definitions, ground_file=_ground_file(job.project)
        )

    def publish(self, job: Job, result: work.Dug) -> Published:
        project, actor = job.project, job.created_by
        earlier = project.layers.filter(kind=LayerKind.DUG, is_current=True)
        layers.withdraw(earlier, actor, keep_files=False)
        if result.drawing:
            layers.publish(job, LayerKind.DUG, result.drawing)
        for row in project.excavations.all():
            changes.derive(row, actor, {"dug": result.steps.get(str(row.id), {})})
        layers.settle(project, actor)
        return Published(f"Cut {counted(len(result.steps), 'pit')} out of it.", result.problems)


@register
class ExportExcavation(ExportKind):
    name = "excavation_export"

    @classmethod
    def of_excavation(cls, row: Excavation, actor: User, asked: dict[str, Any]) -> Job:
        is_mesh = asked["format"] in work.MESH_FORMATS
        has_ground = is_mesh or (asked["ground"] and asked["format"] != "toml")
        file = file_of(current_model(row.project)) if has_ground else None
        notes = (
            is_mesh and asked["order"] == 2 and "ten-node",
            is_mesh and asked["size_m"] and f"{asked['size_m']:g} m",
            has_ground and not is_mesh and "with the ground",
        )
        label = ", ".join(str(n) for n in (work.EXPORT_FORMATS[asked["format"]][0], *notes) if n)
        options = asked | {"definition": row.definition, "file": file}
        return cls.request(row.project, actor, (revision_of(row), row.name), label, options)

    def prepare(self, job: Job) -> Work[Exported]:
        asked = job.options
        file = Path(default_storage.path(asked["file"])) if asked["file"] else None
        return partial(
            work.export_pit, definition=asked["definition"], ground_file=file, asked=asked
        )


def revision_of(row: Excavation) -> str:
    return hashlib.sha256(json.dumps(row.definition, sort_keys=True).encode()).hexdigest()[:32]


def _ground_file(project: Project) -> Path:
    return Path(default_storage.path(file_of(current_model(project))))


@receiver(ground_changed)
def dig_again(project: Project, actor: User | None, **signal: Any) -> None:
    if project.excavations.exists() and project.ground_models.exists():
        services.queue_digging(project, actor)
