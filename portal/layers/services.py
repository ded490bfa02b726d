"""Publishing and withdrawing layers. Callers hold a transaction."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.contrib.gis.geos import GEOSGeometry
from django.core.files.storage import default_storage
from django.utils import timezone

from portal.accounts.models import User
from portal.jobs.folders import delete_after_commit
from portal.jobs.models import Job
from portal.layers.drawing import Drawing
from portal.layers.models import Layer, LayerKind
from portal.projects import changes
from portal.projects.models import Project
from portal.projects.services import fit_outline

# Long enough for open browsers and running downloads to finish with the old files.
_GRACE = timedelta(hours=1)


def from_wkb(wkb: bytes) -> Any:
    return GEOSGeometry(memoryview(wkb), srid=4326)


def publish(job: Job, kind: LayerKind, drawing: Drawing) -> Layer:
    folder = f"{job.folder}/{drawing.name}"
    layer = Layer(
        project=job.project,
        kind=kind,
        name=drawing.title,
        folder=folder,
        downloads=[
            {"format": name, "file": file, "size_bytes": default_storage.size(f"{folder}/{file}")}
            for name, file in drawing.downloads.items()
        ],
        extent=from_wkb(drawing.extent_wkb),
        bottom_height_m=drawing.bottom_height_m,
        top_height_m=drawing.top_height_m,
        feature_count=drawing.feature_count,
    )
    changes.create(layer, job.created_by)
    return layer


def withdraw(layers: Iterable[Layer], actor: User | None, *, keep_files: bool) -> None:
    for layer in layers:
        expires_at = None if keep_files else timezone.now() + _GRACE
        changes.update(layer, actor, {"is_current": False, "expires_at": expires_at})


def settle(project: Project, actor: User | None) -> None:
    """Fit the project's outline to its layers, and delete those that have expired."""
    extents = project.layers.filter(is_current=True).values_list("extent", flat=True)
    fit_outline(project, actor, list(extents))
    for layer in project.layers.filter(expires_at__lt=timezone.now()):
        delete_after_commit(layer.folder)
        layer.delete()
