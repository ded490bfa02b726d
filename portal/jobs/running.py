"""A job from the queue to its end. Only one that succeeds changes what is published."""

import logging
import os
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
from django.db import OperationalError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from geomodel.core.errors import LithospanError, UnwritableOutput
from geomodel.core.progress import Progress, silent
from portal.accounts.models import User
from portal.failures import DISK_FULL, is_disk_full
from portal.jobs.kinds import KINDS, Published
from portal.jobs.models import Job, JobState
from portal.jobs.supervision import Limits, run_in_child
from portal.locks import drop_broken_connection, site_lock
from portal.projects import changes
from portal.projects.services import lock

logger = logging.getLogger(__name__)

_MOST_NAME_BYTES = 240
_INTERRUPTED = "The server or its database stopped during this job. Nothing changed. Run it again."
_OUR_FAULT = (
    "The job met a fault in Lithospan, and nothing was changed. "
    "The administrator will find the details in the server's log."
)


class _Cancelled(Exception):
    pass


def run_next(project_id: UUID, progress: Progress = silent) -> Job | None:
    """Run a project's oldest waiting job, unless another worker is busy with that project.

    Its jobs build on each other, so they run in order, and one at a time.
    """
    with site_lock(f"jobs-{project_id}") as is_ours:
        if not is_ours:
            return None
        jobs = Job.objects.filter(project=project_id)
        _end_as_interrupted(jobs)
        oldest = jobs.filter(state=JobState.QUEUED).last()
        return run_job(oldest.id, progress) if oldest else None


def end_abandoned_jobs() -> None:
    """A job that says it runs, while nobody holds its project's lock, has lost its worker."""
    running = Job.objects.filter(state=JobState.RUNNING)
    for project_id in {*running.values_list("project", flat=True)}:
        with site_lock(f"jobs-{project_id}") as is_abandoned:
            if is_abandoned:
                _end_as_interrupted(running.filter(project=project_id))


def _end_as_interrupted(jobs: QuerySet[Job]) -> None:
    for job in jobs.filter(state=JobState.RUNNING):
        fail(job, "interrupted", _INTERRUPTED)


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
    except OperationalError as error:
        logger.error("Job %s lost the database: %s", job.id, error)
        drop_broken_connection()
        fail(job, "interrupted", _INTERRUPTED)
    except Exception as error:
        if is_disk_full(error):
            fail(job, UnwritableOutput.code, DISK_FULL)
        else:
            logger.exception("Job %s failed.", job.id)
            fail(job, "internal_error", _OUR_FAULT)
    job.refresh_from_db()
    return job


def fail(job: Job, code: str, message: str) -> None:
    """Its files go first, to make room. One whose commit only seemed to fail is left as it is."""
    if Job.objects.filter(pk=job.pk, state=JobState.SUCCEEDED).exists():
        return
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
    _flush(folder)
    with transaction.atomic():
        lock(job.project)
        report = _report(kind.publish(job, result))
        if not move(job, [JobState.RUNNING], JobState.SUCCEEDED, job.created_by, **report):
            raise _Cancelled


def _flush(folder: Path) -> None:
    """What is published must outlive a power cut, as the commit that publishes it does."""
    for path in (*folder.rglob("*"), folder) if folder.exists() else ():
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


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
