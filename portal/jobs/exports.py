"""Jobs that make a file on request, and keep it for a while."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from portal.accounts.models import User
from portal.jobs.folders import delete_after_commit
from portal.jobs.kinds import Kind, Published
from portal.jobs.models import Export, Job
from portal.jobs.services import ACTIVE, submit
from portal.jobs.workbench import Exported
from portal.projects.models import Project, Upload
from portal.projects.services import lock

_KEPT = timedelta(days=7)


class ExportKind(Kind[Exported]):
    takes_answers = False

    @classmethod
    @transaction.atomic
    def request(
        cls,
        project: Project,
        actor: User,
        subject: tuple[object, str],
        label: str,
        options: Mapping[str, Any],
        uploads: Sequence[Upload] = (),
    ) -> Job:
        """Return the job that is making this export or has made it, or else a new one.

        `subject` is the id and the name of what is exported. Another state of it needs another id.
        """
        wanted = {"subject": str(subject[0]), "label": label, **options}
        lock(project)
        _delete_expired()
        alive = project.jobs.filter(
            Q(state__in=ACTIVE) | Q(export__subject=subject[0]), kind=cls.name
        )
        same = next((job for job in alive.defer("problems") if job.options == wanted), None)
        return same or submit(project, actor, cls.name, f"Export of {subject[1]}", uploads, wanted)

    def publish(self, job: Job, result: Exported) -> Published:
        export = Export.objects.create(
            job=job,
            subject=job.options["subject"],
            label=job.options["label"],
            file_name=result.file_name,
            size_bytes=default_storage.size(f"{job.folder}/{result.file_name}"),
            expires_at=timezone.now() + _KEPT,
        )
        message = f"Made {result.file_name}, which is kept for {_KEPT.days} days."
        return Published(message, result.problems, {"download": address_of(export)})


def address_of(export: Export) -> str:
    return reverse("export-file", args=[export.job.project_id, export.id])


def _delete_expired() -> None:
    for export in Export.objects.filter(expires_at__lt=timezone.now()).select_related("job"):
        delete_after_commit(export.job.folder)
        Job.objects.filter(pk=export.job_id).update(made={})
        export.delete()
