"""A job from the queue to its end. Only one that succeeds changes what is published."""

import logging
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any
from uuid import UUID

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from geomodel.core.errors import LithospanError
from geomodel.core.progress import Progress, silent
from portal.accounts.models import User
from portal.jobs.kinds import KINDS, Published
from portal.jobs.models import Job, JobState
from portal.jobs.supervision import Limits, run_in_child
from portal.projects import changes
from portal.projects.services import lock

logger = logging.getLogger(__name__)

_MOST_NAME_BYTES = 240
_OUR_FAULT = (
    "The job met a fault in Lithospan, and nothing was changed. "
    "The administrator will find the details in the server's log."
)


class _Cancelled(Exception):
    pass


def run_job(job_id: UUID | str, progress: Progress = silent) -> Job:
    """Run a job if it is still queued, and return it as it ended."""
    job = Job.objects.select_related("project", "created_by").get(pk=job_id)
    if not move(job, [JobState.QUEUED], JobState.RUNNING, job.created_by):
        return job
    try:
        _run(job, progress)
    except _Cancelled:
        _discard_results(job)
    except LithospanError as error:
        fail(job, error.code, str(error))
    except Exception:
        logger.exception("Job %s failed.", job.id)
        fail(job, "internal_error", _OUR_FAULT)
    job.refresh_from_db()
    return job


def fail(job: Job, code: str, message: str) -> None:
    _discard_results(job)
    move(job, [JobState.RUNNING], JobState.FAILED, job.created_by, error_code=code, message=message)


@transaction.atomic
def move(job: Job, old: list[JobState], new: JobState, actor: User | None, **values: Any) -> bool:
    """Change a job's state, unless somebody else has changed it first."""
    values["started_at" if new == JobState.RUNNING else "finished_at"] = timezone.now()
    if not Job.objects.filter(pk=job.pk, state__in=old).update(state=new, step="", **values):
        return False
    changes.record(job.project, actor, "started" if new == JobState.RUNNING else new, job)
    return True


def _run(job: Job, progress: Progress) -> None:
    def watch(share: float, step: str) -> None:
        progress(share, step)
        running = Job.objects.filter(pk=job.pk, state=JobState.RUNNING)
        if not running.update(progress=share, step=step):
            raise _Cancelled

    kind, limits = KINDS[job.kind], Limits(settings.JOB_SECONDS, settings.JOB_MEMORY_BYTES)
    with _named_uploads(job) as files:
        folder = Path(default_storage.path(job.folder))
        result = run_in_child(kind.prepare(job), files, folder, limits, watch)
    watch(1, "Saving")
    with transaction.atomic():
        lock(job.project)
        report = _report(kind.publish(job, result))
        if not move(job, [JobState.RUNNING], JobState.SUCCEEDED, job.created_by, **report):
            raise _Cancelled


def _report(published: Published) -> dict[str, Any]:
    problems = list(dict.fromkeys(published.problems))
    return {
        "message": published.message,
        "made": published.made,
        "problems": [asdict(problem) for problem in problems],
        "problem_counts": Counter(problem.severity for problem in problems),
    }


@contextmanager
def _named_uploads(job: Job) -> Iterator[tuple[Path, ...]]:
    """Yield links to the uploads under their own names, so that messages use those."""
    with tempfile.TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as scratch:
        links = []
        for upload in job.uploads.order_by("created_at"):
            name = upload.name.encode()[-_MOST_NAME_BYTES:].decode(errors="ignore")
            link = Path(scratch, str(upload.id), name)
            link.parent.mkdir()
            link.symlink_to(upload.file.path)
            links.append(link)
        yield tuple(links)


def _discard_results(job: Job) -> None:
    shutil.rmtree(default_storage.path(job.folder), ignore_errors=True)
