"""The base of every view under /api/v1/projects/{project_id}/."""

from typing import Any, ClassVar, TypeVar

from django.db import transaction
from django.db.models import Model, QuerySet
from rest_framework import mixins
from rest_framework.viewsets import GenericViewSet

from portal.accounts.authentication import signed_in
from portal.accounts.models import User
from portal.projects import changes
from portal.projects.access import Action
from portal.projects.models import Project

_Row = TypeVar("_Row", bound=Model)

READING = {"list": Action.VIEW, "retrieve": Action.VIEW}
EDITING = {"partial_update": Action.EDIT, "destroy": Action.EDIT}
POSTED: dict[str, Any] = {
    "detail": True,
    "methods": ["post"],
    "pagination_class": None,
    "filter_backends": [],
}
"""For an action that asks one row a question."""


class InProject(GenericViewSet[_Row]):
    """Sees only its project's rows, and records each change to them."""

    needs: ClassVar[dict[str, Action]] = {}
    project_field = "project"
    lookup_value_converter = "uuid"
    project: Project
    http_method_names = ["get", "head", "post", "patch", "delete"]

    @property
    def actor(self) -> User:
        return signed_in(self.request)

    def get_queryset(self) -> QuerySet[_Row]:
        rows = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return rows.none()
        return rows.filter(**{self.project_field: self.project})

    def perform_update(self, serializer: Any) -> None:
        changes.update(serializer.instance, self.actor, serializer.validated_data)

    def perform_destroy(self, instance: Any) -> None:
        changes.remove(instance, self.actor)


class Edited(
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.CreateModelMixin,
    InProject[_Row],
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
):
    """Rows that editors add, change and delete."""

    needs = READING | EDITING | {"create": Action.EDIT}

    def changed(self, row: _Row) -> None:
        """Remake what is made from it, if anything is."""

    @transaction.atomic
    def perform_create(self, serializer: Any) -> None:
        serializer.instance = serializer.Meta.model(
            project=self.project, **serializer.validated_data
        )
        changes.create(serializer.instance, self.actor)
        self.changed(serializer.instance)

    @transaction.atomic
    def perform_update(self, serializer: Any) -> None:
        super().perform_update(serializer)
        self.changed(serializer.instance)

    @transaction.atomic
    def perform_destroy(self, instance: Any) -> None:
        super().perform_destroy(instance)
        self.changed(instance)
