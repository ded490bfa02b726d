from http import HTTPStatus
from typing import IO, Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.utils import timezone
from django.utils.text import slugify
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.authentication import SessionAuthentication
from rest_framework.decorators import action
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response

from portal.accounts.authentication import BearerAuthentication
from portal.api.files import FILE_CONTENT, AnyAccept, attached
from portal.api.input import body_of, query_of
from portal.projects.access import Action, authorise
from portal.projects.views import EDITING, READING, InProject
from portal.sensors import batches, replays, serializers, services, spans
from portal.sensors.devices import (
    ByRoleOrDevice,
    DeviceAuthentication,
    change_device,
    create_device,
)
from portal.sensors.exports import as_csv
from portal.sensors.messages import as_lists
from portal.sensors.models import Device, Replay, Sensor


class LoggerJsonParser(JSONParser):
    def parse(self, stream: IO[bytes], *args: Any, **kwargs: Any) -> Any:
        return batches.parse_json(stream.read())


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
        READING
        | EDITING
        | {"create": Action.EDIT, "erase": Action.EDIT}
        | dict.fromkeys(["readings", "csv"], Action.VIEW)
    )
    serializer_class = serializers.SensorSerializer
    queryset = Sensor.objects.all()
    filterset_fields = ["code", "kind", "element"]
    bbox_field = "location"

    def perform_create(self, serializer: Any) -> None:
        given = self._permitted(serializer.validated_data, None)
        serializer.instance = services.create_sensor(self.project, self.actor, **given)

    def perform_update(self, serializer: Any) -> None:
        given = self._permitted(serializer.validated_data, serializer.instance.keep_days)
        services.change_sensor(serializer.instance, self.actor, given)

    def _permitted(self, given: dict[str, Any], keep_days: int | None) -> dict[str, Any]:
        if given.get("keep_days", keep_days) != keep_days:
            authorise(self.actor, self.project.id, Action.MANAGE)
        return given

    @extend_schema(
        parameters=[serializers.SpanQuerySerializer], responses=serializers.SpanSerializer
    )
    @action(detail=True, filter_backends=[])
    def readings(self, request: Request, **address: Any) -> Response:
        """The readings from start to end, both included, in order of time."""
        sensor, query = self.get_object(), query_of(request, serializers.SpanQuerySerializer)
        span = spans.read_span(
            sensor, *serializers.ends_us(query), query["max_points"], is_raw=query["raw"]
        )
        return Response({"count": span.count, "mean": span.mean, **as_lists(span.series)})

    @extend_schema(parameters=[serializers.PeriodSerializer], responses=FILE_CONTENT)
    @action(detail=True, filter_backends=[], content_negotiation_class=AnyAccept)
    def csv(self, request: Request, **address: Any) -> FileResponse:
        """Every reading from start to end, as a file that can be imported again."""
        sensor, query = self.get_object(), query_of(request, serializers.PeriodSerializer)
        content = as_csv(sensor, *serializers.ends_us(query))
        return attached(content, f"{slugify(sensor.code, allow_unicode=True) or 'readings'}.csv")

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
    authentication_classes = [DeviceAuthentication, BearerAuthentication, SessionAuthentication]
    permission_classes = [ByRoleOrDevice]

    @extend_schema(
        request=batches.BatchSerializer,
        responses={HTTPStatus.OK: batches.ReceiptSerializer},
    )
    def create(self, request: Request, **address: Any) -> Response:
        """Send readings. They are on disk when the answer comes, and sending twice is harmless."""
        sender = request.auth if isinstance(request.auth, Device) else self.actor
        return Response(batches.receipt_for(request.data, self.project, sender))


class DeviceViewSet(
    InProject[Device], mixins.ListModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin
):
    """Loggers, each with a key that can only send readings here. Deleting one revokes its key."""

    needs = (
        READING
        | {"files": Action.VIEW}
        | dict.fromkeys(["create", "partial_update", "destroy"], Action.MANAGE)
    )
    serializer_class = serializers.DeviceSerializer
    queryset = Device.objects.all()

    @extend_schema(responses={HTTPStatus.CREATED: serializers.NewDeviceSerializer})
    def create(self, request: Request, **address: Any) -> Response:
        given = body_of(request, serializers.DeviceSerializer)
        device, key = create_device(self.project, self.actor, **given)
        return Response(self.get_serializer(device).data | {"key": key}, HTTPStatus.CREATED)

    def perform_update(self, serializer: Any) -> None:
        change_device(serializer.instance, self.actor, serializer.validated_data)

    @extend_schema(responses=serializers.WatchedFileSerializer(many=True))
    @action(detail=True, filter_backends=[])
    def files(self, request: Request, **address: Any) -> Response:
        """The files in its folder, latest first, with what was wrong with each."""
        files: Any = self.get_object().files.all()
        page: Any = self.paginate_queryset(files)
        return self.get_paginated_response(serializers.WatchedFileSerializer(page, many=True).data)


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
