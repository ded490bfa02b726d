"""The one place that decides who may do what in a project. What is not granted is refused."""

from enum import Enum
from typing import Any
from uuid import UUID

from django.db.models import OuterRef, QuerySet, Subquery, Value
from django.http import Http404
from rest_framework.exceptions import PermissionDenied
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from portal.accounts.models import User
from portal.projects.models import Membership, Project, Role


class Action(Enum):
    VIEW = "view this project"
    RECORD = "log holes, send readings or acknowledge alarms"
    EDIT = "change this project's data"
    MANAGE = "change this project's settings or members"


_GRANTS = {
    Role.VIEWER: {Action.VIEW},
    Role.FIELD: {Action.VIEW, Action.RECORD},
    Role.EDITOR: {Action.VIEW, Action.RECORD, Action.EDIT},
    Role.OWNER: {Action.VIEW, Action.RECORD, Action.EDIT, Action.MANAGE},
}


def visible_projects(user: User | None, *, are_deleted: bool = False) -> QuerySet[Project]:
    """Return the user's projects, each with the user's `role` in it."""
    projects: QuerySet[Project] = Project.with_deleted.filter(deleted_at__isnull=not are_deleted)
    if user is None or not user.is_active:
        return projects.none()
    if user.is_superuser:
        return projects.annotate(role=Value(Role.OWNER.value))
    roles = Membership.objects.filter(project=OuterRef("pk"), user=user).values("role")
    return projects.annotate(role=Subquery(roles)).filter(memberships__user=user)


def authorise(user: User | None, project_id: UUID, action: Action) -> Project:
    """Return the project, or raise. To a stranger it looks as if it did not exist."""
    project = visible_projects(user).filter(pk=project_id).first()
    if project is None:
        raise Http404
    role = Role(project.role)  # type: ignore[attr-defined]
    if action not in _GRANTS[role]:
        raise PermissionDenied(f"With the role '{role}' you cannot {action.value}. Ask an owner.")
    return project


class ByRole(BasePermission):
    """Every API view's permission unless it names another.

    A view lists in `needs` the action that each of its handlers takes, and finds the project of
    its address in `project`. A handler that is not listed is open to nobody.
    """

    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.user, User):
            return False
        if not hasattr(view, (request.method or "").lower()):
            return True  # There is no handler to guard, and DRF answers 405.
        action = getattr(view, "needs", {}).get(getattr(view, "action", None))
        if action is None or "project_id" not in view.kwargs:
            return False
        view.project = authorise(request.user, view.kwargs["project_id"], action)
        return True
