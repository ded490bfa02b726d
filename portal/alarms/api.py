from http import HTTPStatus
from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.alarms import delivery, serializers, services
from portal.alarms.models import OPEN, Alarm, Limit, Recipient
from portal.api.input import body_of
from portal.failures import Conflict
from portal.projects import changes
from portal.projects.access import Action
from portal.projects.views import POSTED, READING, Edited, InProject


class LimitViewSet(Edited[Limit]):
    """What raises an alarm. Changing or deleting one clears the alarm that it has raised."""

    serializer_class = serializers.LimitSerializer
    queryset = Limit.objects.filter(sensor__deleted_at=None).select_related("sensor")
    filterset_fields = ["kind", "severity"]

    def perform_update(self, serializer: Any) -> None:
        services.change_limit(serializer.instance, self.actor, serializer.validated_data)

    def perform_destroy(self, instance: Any) -> None:
        services.remove_limit(instance, self.actor)


class AlarmFilter(filters.FilterSet):  # type: ignore[misc]
    sensor = filters.UUIDFilter()
    is_open = filters.BooleanFilter(method="opened", help_text="Not both cleared and acknowledged.")

    class Meta:
        model = Alarm
        fields = ["severity"]

    def opened(self, rows: QuerySet[Alarm], name: str, is_open: bool) -> QuerySet[Alarm]:
        return rows.filter(OPEN if is_open else ~OPEN)


class AlarmViewSet(InProject[Alarm], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """Alarms, the latest raised first."""

    needs = READING | {"acknowledge": Action.RECORD}
    serializer_class = serializers.AlarmSerializer
    queryset = Alarm.objects.filter(sensor__deleted_at=None).select_related("sensor")
    filterset_class = AlarmFilter

    @extend_schema(request=serializers.AcknowledgementSerializer)
    @action(**POSTED)
    def acknowledge(self, request: Request, **address: Any) -> Response:
        alarm, given = self.get_object(), body_of(request, serializers.AcknowledgementSerializer)
        services.acknowledge(alarm, self.actor, given["note"])
        return Response(self.get_serializer(alarm).data)


class RecipientViewSet(
    InProject[Recipient], mixins.ListModelMixin, mixins.CreateModelMixin, mixins.DestroyModelMixin
):
    """Who is told of alarms, by e-mail or by a webhook."""

    needs = dict.fromkeys(["list", "create", "destroy", "trial"], Action.MANAGE)
    serializer_class = serializers.RecipientSerializer
    queryset = Recipient.objects.all()

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = Recipient(project=self.project, **serializer.validated_data)
        changes.create(serializer.instance, self.actor)

    @extend_schema(request=None, responses={HTTPStatus.NO_CONTENT: None})
    @action(**POSTED)
    def trial(self, request: Request, **address: Any) -> Response:
        """Send it a message without alarms, now."""
        if fault := delivery.send(self.get_object(), []):
            raise Conflict(fault)
        return Response(status=HTTPStatus.NO_CONTENT)
