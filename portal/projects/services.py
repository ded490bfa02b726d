"""Creating projects, and changing who is in them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django.contrib.gis.geos import GEOSGeometry, LineString, Polygon
from django.db import transaction

from geomodel.core.globe import unwrapped
from portal.accounts.models import User
from portal.failures import Conflict
from portal.projects import changes
from portal.projects.models import Membership, Project, Role


@transaction.atomic
def create_project(owner: User, **values: Any) -> Project:
    project = Project(**values)
    changes.create(project, owner)
    changes.create(Membership(project=project, user=owner, role=Role.OWNER), owner)
    return project


def lock(project: Project) -> None:
    """Hold off other writers to the project until the commit, and read its row afresh."""
    project.refresh_from_db(from_queryset=Project.with_deleted.select_for_update())


@transaction.atomic
def add_member(project: Project, actor: User, user: User, role: str) -> Membership:
    lock(project)
    if project.memberships.filter(user=user).exists():
        raise Conflict(f"{user} is already a member. Change their role instead.")
    membership = Membership(project=project, user=user, role=role)
    changes.create(membership, actor)
    return membership


@transaction.atomic
def change_role(membership: Membership, actor: User, role: str) -> None:
    if role != Role.OWNER:
        _keep_an_owner(membership)
    changes.update(membership, actor, {"role": role})


@transaction.atomic
def remove_member(membership: Membership, actor: User) -> None:
    _keep_an_owner(membership)
    changes.remove(membership, actor)


@transaction.atomic
def fit_outline(project: Project, actor: User | None, extents: Sequence[Polygon]) -> None:
    """Make the outline the hull of the extents, unless somebody has drawn it."""
    lock(project)
    if not project.outline_is_drawn:
        changes.update(project, actor, {"outline": _hull(extents) if extents else None})


def _hull(extents: Sequence[Polygon]) -> GEOSGeometry:
    corners = np.concatenate([extent.coords[0] for extent in extents])
    corners[:, 0] = unwrapped(corners[:, 0])
    return LineString(corners.tolist(), srid=4326).convex_hull


def _keep_an_owner(leaving: Membership) -> None:
    lock(leaving.project)
    owners = leaving.project.memberships.filter(role=Role.OWNER).values_list("pk", flat=True)
    if list(owners) == [leaving.pk]:
        raise Conflict(f"{leaving.user} is the only owner. Make somebody else an owner first.")
