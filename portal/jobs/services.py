"""Starting, repeating and cancelling jobs."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any

from django.core.files import File
from django.db import transaction

from geomodel.core.errors import UnreadableFile, UnwritableOutput, WrongKindOfFile
from geomodel.core.files import describe_content, refuse_empty
from geomodel.core.report import Report, some_of
from geomodel.tables.text import decode_text
from portal.accounts.models import User
from portal.failures import Conflict
from portal.jobs.kinds import KINDS, Kind
from portal.jobs.models import Job, JobState
from portal.jobs.queue import call_worker
from portal.jobs.running import move
from portal.projects import changes
from portal.projects.models import Project, Upload

ACTIVE = [JobState.QUEUED, JobState.RUNNING]

_SNIFFED_BYTES = 1 << 16


@transaction.atomic
def submit(
    project: Project,
    actor: User | None,
    kind: str,
    title: str,
    uploads: Sequence[Upload] = (),
    options: Mapping[str, Any] | None = None,
) -> Job:
    job = Job(project=project, kind=kind, title=title, options=options or {}, created_by=actor)
    changes.create(job, actor)
    job.uploads.set(uploads)
    call_worker(project.id)
    return job


def submit_once(
    project: Project,
    actor: User | None,
    kind: str,
    title: str,
    uploads: Sequence[Upload] = (),
    options: Mapping[str, Any] | None = None,
) -> Job:
    """Return one like it that still waits, as that will take in whatever has changed since."""
    waiting = project.jobs.filter(kind=kind, state=JobState.QUEUED)
    same = next((job for job in waiting if job.options == (options or {})), None)
    return same or submit(project, actor, kind, title, uploads, options)


def import_files(
    project: Project, actor: User, files: Sequence["File[bytes]"], options: Mapping[str, Any]
) -> list[Job]:
    """Keep the files and queue a job for each. If one is of no known kind, none is kept."""
    options = dict(options)
    named = KINDS.get(options.pop("kind", ""))
    kinds = [named or _kind_of(file, options) for file in files]
    for kind, file in zip(kinds, files, strict=True):
        kind.check(str(file.name), file.size)
    with _stored(project, actor, files) as uploads, transaction.atomic():
        batches: dict[tuple[str, int], list[Upload]] = {}
        for number, (kind, upload) in enumerate(zip(kinds, uploads, strict=True)):
            changes.create(upload, actor)
            key = kind.name, -1 if kind.reads_files_together else number
            batches.setdefault(key, []).append(upload)
        return [
            submit(project, actor, name, some_of(batch, 3), batch, options)
            for (name, _), batch in batches.items()
        ]


def run_again(job: Job, actor: User, options: Mapping[str, Any]) -> Job:
    """Queue a new job on the same files, with these options, or the old ones if none."""
    if job.state in ACTIVE:
        raise Conflict("The job has not ended yet. Wait for it, or cancel it first.")
    options = dict(options if options and KINDS[job.kind].takes_answers else job.options)
    kind = options.pop("kind", job.kind)
    if kind != job.kind and job.uploads.count() != 1:
        raise Conflict(f"This job does not have one file that could be read as {kind}.")
    return submit(job.project, actor, kind, job.title, list(job.uploads.all()), options)


def cancel(job: Job, actor: User) -> None:
    if not move(job, ACTIVE, JobState.CANCELLED, actor, message="Cancelled. Nothing changed."):
        raise Conflict("The job has already ended.")
    job.refresh_from_db()


def _kind_of(file: "File[bytes]", options: Mapping[str, Any]) -> Kind[Any]:
    name, start = file.name or "", file.read(_SNIFFED_BYTES)
    file.seek(0)
    refuse_empty(start, name)
    try:
        text = decode_text(start, name, Report())
    except UnreadableFile:
        text = ""
    for kind in KINDS.values():
        is_claimed = kind.claims(file)
        file.seek(0)
        if is_claimed:
            return kind
    sure = (kind for kind in KINDS.values() if kind.recognises(start, text))
    willing = (kind for kind in KINDS.values() if kind.may_take(text, options))
    if found := next(chain(sure, willing), None):
        return found
    what = describe_content(start) or ("text with no known table" if text else "binary data")
    raise WrongKindOfFile(
        f"{name}: this is {what}, so nothing was imported. Give IFC models; boreholes as AGS, "
        "GEF, BRO XML or tables (id, x, y, z and id, top, base, unit); readings with times, or "
        "TDMS; a GeoTIFF terrain or photo; an excavation in TOML; or GeoJSON, a GeoPackage or "
        "zipped shapefiles."
    )


@contextmanager
def _stored(
    project: Project, actor: User, files: Sequence["File[bytes]"]
) -> Iterator[list[Upload]]:
    """Copy the files before the transaction, which holds up other writers. Undo that on failure."""
    uploads: list[Upload] = []
    try:
        for file in files:
            upload = Upload(
                project=project, name=str(file.name), size_bytes=file.size, created_by=actor
            )
            upload.file.save("upload", file, save=False)
            uploads.append(upload)
        yield uploads
    except Exception as error:
        for upload in uploads:
            upload.file.delete(save=False)
        if isinstance(error, OSError):
            raise UnwritableOutput(
                f"The server could not keep the upload ({error.strerror}). Tell the administrator."
            ) from error
        raise
