"""What has been deleted lately, and bringing it back."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from portal.accounts.models import User
from portal.boreholes import services as boreholes
from portal.boreholes.models import Borehole
from portal.corridors.models import Corridor
from portal.corridors.services import corridors_changed
from portal.excavations import services as excavations
from portal.excavations.models import Excavation
from portal.failures import Conflict
from portal.jobs.folders import delete_after_commit
from portal.maps.models import BaseMap, Overlay
from portal.projects import changes
from portal.projects.access import visible_projects
from portal.projects.models import Project, Role
from portal.sensors.models import Sensor
from portal.structures import services as structures
from portal.structures.models import Asset
from portal.voxels import services as voxels
from portal.voxels.models import Region

_MODELS = (Asset, Borehole, Sensor, Excavation, Corridor, Region, Overlay, BaseMap)


def deleted_in(project: Project) -> Iterator[Any]:
    for model in _MODELS:
        rows = model.with_deleted.filter(project=project, deleted_at__gt=_oldest())
        # A deleted excavation's members come back with it.
        yield from rows.filter(excavation__deleted_at=None) if model is Asset else rows


def deleted_projects(owner: User) -> QuerySet[Project]:
    projects: Any = visible_projects(owner, are_deleted=True)
    return projects.filter(role=Role.OWNER, deleted_at__gt=_oldest())  # type: ignore[no-any-return]


def bring_back(row: Any, actor: User) -> None:
    try:
        with transaction.atomic():
            changes.restore(row, actor)
            match row:
                case Asset():
                    structures.match_layer(row, actor)
                case Borehole():
                    boreholes.redraw(row.project, actor)
                case Excavation():
                    excavations.follow(row, actor)
                case Corridor():
                    corridors_changed.send(Corridor, project=row.project, actor=actor)
                case Region():
                    voxels.queue_rebuild(row.project, actor)
    except IntegrityError:
        raise Conflict(
            f"The project now has another '{row}'. Rename or delete that first."
        ) from None


def erase_old_projects() -> None:
    for key in Project.with_deleted.filter(deleted_at__lte=_oldest()).values_list("pk", flat=True):
        with transaction.atomic():
            if Project.with_deleted.filter(pk=key, deleted_at__lte=_oldest()).delete()[0]:
                delete_after_commit(str(key))


def _oldest() -> datetime:
    return timezone.now() - settings.DELETED_KEPT
