from datetime import datetime
from http import HTTPStatus
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from portal.accounts.authentication import signed_in
from portal.maps.models import BaseMap
from portal.overview import trash
from portal.projects.access import Action, authorise
from portal.projects.models import Project
from portal.projects.views import InProject

_RESTORING = extend_schema(request=None, responses={HTTPStatus.NO_CONTENT: None})


class DeletedSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    name = serializers.CharField(source="__str__")
    subject = serializers.SerializerMethodField(help_text="As in events.")
    deleted_at = serializers.DateTimeField()
    kept_until = serializers.SerializerMethodField()

    def get_subject(self, row: Any) -> str:
        return str(getattr(row, "event_subject", row._meta.model_name))

    def get_kept_until(self, row: Any) -> datetime:
        moment: datetime = row.deleted_at
        return moment + settings.DELETED_KEPT


class DeletedViewSet(InProject[Project]):
    """What has been deleted in the project and can still be brought back, latest first."""

    needs = dict.fromkeys(["list", "restore"], Action.EDIT)
    serializer_class = DeletedSerializer
    queryset = Project.objects.none()
    filter_backends = []

    def list(self, request: Request, **address: Any) -> Response:
        rows: Any = sorted(
            trash.deleted_in(self.project), key=lambda row: row.deleted_at, reverse=True
        )
        return self.get_paginated_response(
            DeletedSerializer(self.paginate_queryset(rows), many=True).data
        )

    @_RESTORING
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: UUID, **address: Any) -> Response:
        if (row := next((r for r in trash.deleted_in(self.project) if r.pk == pk), None)) is None:
            raise Http404
        if isinstance(row, BaseMap):
            authorise(self.actor, self.project.pk, Action.MANAGE)
        trash.bring_back(row, self.actor)
        return Response(status=HTTPStatus.NO_CONTENT)


class DeletedProjectViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Project]):
    """The projects that you own, and that can still be brought back."""

    permission_classes = [IsAuthenticated]
    serializer_class = DeletedSerializer
    queryset = Project.objects.none()
    lookup_value_converter = "uuid"

    def get_queryset(self) -> QuerySet[Project]:
        return trash.deleted_projects(signed_in(self.request))

    @_RESTORING
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, **address: Any) -> Response:
        trash.bring_back(self.get_object(), signed_in(request))
        return Response(status=HTTPStatus.NO_CONTENT)
