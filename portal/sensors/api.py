from http import HTTPStatus
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response

from monitoring.series import to_microseconds
from portal.api.input import body_of, query_of
from portal.projects.access import Action
from portal.projects.views import EDITING, READING, InProject
from portal.sensors import replays, serializers, services, storage
from portal.sensors.messages import as_lists
from portal.sensors.models import Replay, Sensor

_FAR_US = 1 << 62


class LoggerJsonParser(JSONParser):
    """Takes NaN and Infinity, which loggers write although JSON has neither."""

    strict = False


class SensorViewSet(
    InProject[Sensor],
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.RetrieveModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
):
    """Sensors, each with its latest reading. Uploading a file of readings adds those it names."""

    needs = (
        READING | EDITING | {"create": Action.EDIT, "readings": Action.VIEW, "erase": Action.EDIT}
    )
    serializer_class = serializers.SensorSerializer
    queryset = Sensor.objects.all()
    filterset_fields = ["code", "kind", "element"]
    bbox_field = "location"

    def perform_create(self, serializer: Any) -> None:
        given = serializer.validated_data
        serializer.instance = services.create_sensor(self.project, self.actor, **given)

    def perform_update(self, serializer: Any) -> None:
        services.change_sensor(serializer.instance, self.actor, serializer.validated_data)

    @extend_schema(
        parameters=[serializers.SpanQuerySerializer], responses=serializers.SpanSerializer
    )
    @action(detail=True, filter_backends=[])
    def readings(self, request: Request, **address: Any) -> Response:
        """The readings from start to end, both included, in order of time."""
        sensor, query = self.get_object(), query_of(request, serializers.SpanQuerySerializer)
        start_us = to_microseconds(query["start"]) if "start" in query else -_FAR_US
        end_us = to_microseconds(query["end"]) if "end" in query else _FAR_US
        span = storage.read_span(sensor, start_us, end_us, query["max_points"])
        return Response({"count": span.count, **as_lists(span.series)})

    @extend_schema(parameters=[serializers.BoundedPeriodSerializer])
    @readings.mapping.delete
    def erase(self, request: Request, **address: Any) -> Response:
        """Delete the readings from start to end, both included, for good."""
        sensor, span = self.get_object(), query_of(request, serializers.BoundedPeriodSerializer)
        services.erase_readings(sensor, self.actor, **span)
        return Response(status=HTTPStatus.NO_CONTENT)


class ReadingViewSet(InProject[Sensor]):
    needs = {"create": Action.RECORD}
    parser_classes = [LoggerJsonParser]

    @extend_schema(
        request=serializers.BatchSerializer,
        responses={HTTPStatus.OK: serializers.ReceiptSerializer},
    )
    def create(self, request: Request, **address: Any) -> Response:
        """Send readings. They are on disk when the answer comes, and sending twice is harmless."""
        arrivals = body_of(request, serializers.BatchSerializer)["series"]
        tally = services.take_in(self.project, self.actor, arrivals)
        return Response(serializers.ReceiptSerializer(tally).data)


class ReplayViewSet(InProject[Replay], mixins.ListModelMixin, mixins.DestroyModelMixin):
    """The replays that are playing. They go out over the websocket, and store nothing."""

    needs = READING | dict.fromkeys(["create", "destroy"], Action.RECORD)
    serializer_class = serializers.ReplaySerializer
    queryset = Replay.objects.select_related("created_by").prefetch_related("sensors")

    def get_queryset(self) -> QuerySet[Replay]:
        every = super().get_queryset()
        return every.filter(ends_at__gt=timezone.now()) if self.action == "list" else every

    @extend_schema(
        request=serializers.NewReplaySerializer,
        responses={HTTPStatus.CREATED: serializers.ReplaySerializer},
    )
    def create(self, request: Request, **address: Any) -> Response:
        given = body_of(request, serializers.NewReplaySerializer)
        replay = replays.start_replay(self.project, self.actor, **given)
        return Response(self.get_serializer(replay).data, HTTPStatus.CREATED)
