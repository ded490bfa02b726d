"""Asking for a model in another format, and keeping the file for a while."""

import shutil
from collections.abc import Mapping
from datetime import timedelta
from functools import partial
from typing import Any

import numpy as np
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from geomodel.core.crs import crs_label, within_area
from geomodel.core.errors import InvalidOption, MissingCrs
from portal.accounts.models import User
from portal.jobs.models import Job
from portal.jobs.services import ACTIVE, submit
from portal.projects.services import lock
from portal.structures.models import AssetVersion, Export

KIND = "export"
KEPT = timedelta(days=7)


@transaction.atomic
def request_export(version: AssetVersion, actor: User, asked: Mapping[str, Any]) -> Job:
    """Return the job that makes this export: one that is under way or has made it, or a new one."""
    project, options = version.asset.project, {"version": str(version.id), **asked}
    if asked["out_crs"]:
        _check_crs(version, asked["out_crs"])
    lock(project)
    _delete_expired()
    alive = project.jobs.filter(Q(state__in=ACTIVE) | Q(export__version=version), kind=KIND)
    if same := next((job for job in alive.defer("problems") if job.options == options), None):
        return same
    title = f"Export of {version.asset}"
    return submit(project, actor, KIND, title, list(version.job.uploads.all()), options)


def version_of(job: Job) -> AssetVersion:
    return AssetVersion.objects.select_related("asset").get(pk=job.options["version"])


def keep(job: Job, file_name: str) -> Export:
    return Export.objects.create(
        version=version_of(job),
        job=job,
        file_name=file_name,
        size_bytes=default_storage.size(f"{job.folder}/{file_name}"),
        expires_at=timezone.now() + KEPT,
    )


def address_of(export: Export) -> str:
    asset = export.version.asset
    return reverse("export-file", args=[asset.project_id, asset.id, export.id])


def _check_crs(version: AssetVersion, crs: str) -> None:
    if version.position_source == "none":
        raise MissingCrs(f"{version.asset} has no position yet, so it cannot be put on a map.")
    if not within_area(np.array([version.layer.extent.centroid.coords]), crs)[0]:
        raise InvalidOption(
            f"{version.asset} lies outside the area of {crs_label(crs)}. Choose a coordinate "
            "system for its place."
        )


def _delete_expired() -> None:
    for export in Export.objects.filter(expires_at__lt=timezone.now()).select_related("job"):
        folder = default_storage.path(export.job.folder)
        transaction.on_commit(partial(shutil.rmtree, folder, ignore_errors=True))
        Job.objects.filter(pk=export.job_id).update(made={})
        export.delete()
