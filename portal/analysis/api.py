from dataclasses import asdict
from http import HTTPStatus
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.analysis import following, serializers, services
from portal.analysis.models import Detector, Tracker
from portal.api.input import body_of
from portal.projects.access import Action
from portal.projects.views import EDITING, POSTED, READING, InProject
from portal.sensors.models import Sensor
from portal.sensors.serializers import ends_us

_ASKED: dict[str, Any] = POSTED | {"detail": False}


class AnalysisViewSet(InProject[Sensor]):
    """Questions to the readings of a period. They change nothing."""

    needs = dict.fromkeys(["spectrum", "cycles", "trend", "pairs", "modes"], Action.VIEW)

    @extend_schema(
        request=serializers.SensorPeriodSerializer, responses=serializers.SpectrumSerializer
    )
    @action(**_ASKED)
    def spectrum(self, request: Request, **address: Any) -> Response:
        """The power spectral density, and the spectrogram."""
        asked = body_of(request, serializers.SensorPeriodSerializer)
        return Response(services.spectrum(asked["sensor"], *ends_us(asked)))

    @extend_schema(
        request=serializers.CyclesQuerySerializer, responses=serializers.CyclesSerializer
    )
    @action(**_ASKED)
    def cycles(self, request: Request, **address: Any) -> Response:
        """Rainflow counts."""
        asked = body_of(request, serializers.CyclesQuerySerializer)
        return Response(services.cycles(asked["sensor"], *ends_us(asked), asked["slope"]))

    @extend_schema(
        request=serializers.SensorPeriodSerializer, responses=serializers.TrendSerializer
    )
    @action(**_ASKED)
    def trend(self, request: Request, **address: Any) -> Response:
        """A straight line, and when it would reach the sensor's limits."""
        asked = body_of(request, serializers.SensorPeriodSerializer)
        return Response(services.trend(asked["sensor"], *ends_us(asked)))

    @extend_schema(request=serializers.PairsQuerySerializer, responses=serializers.PairsSerializer)
    @action(**_ASKED)
    def pairs(self, request: Request, **address: Any) -> Response:
        """One sensor against another."""
        asked = body_of(request, serializers.PairsQuerySerializer)
        return Response(services.pairs(asked["sensor"], asked["against"], *ends_us(asked)))

    @extend_schema(request=serializers.ModesQuerySerializer, responses=serializers.ModesSerializer)
    @action(**_ASKED)
    def modes(self, request: Request, **address: Any) -> Response:
        """Natural frequencies, damping and shapes, from sensors of one rate."""
        asked = body_of(request, serializers.ModesQuerySerializer)
        modes = services.modes_of(asked["sensors"], *ends_us(asked), asked["method"])
        return Response({"modes": [*map(asdict, modes)]})


class TrackerViewSet(InProject[Tracker], mixins.ListModelMixin, mixins.DestroyModelMixin):
    """Each follows modes through time, and stores each frequency as the readings of a sensor."""

    needs = READING | EDITING | {"create": Action.EDIT, "windows": Action.VIEW}
    serializer_class = serializers.TrackerSerializer
    queryset = Tracker.objects.all()

    @extend_schema(
        request=serializers.NewTrackerSerializer,
        responses={HTTPStatus.CREATED: serializers.TrackerSerializer},
    )
    def create(self, request: Request, **address: Any) -> Response:
        given = body_of(request, serializers.NewTrackerSerializer)
        tracker = following.start_tracker(self.project, self.actor, **given)
        return Response(self.get_serializer(tracker).data, HTTPStatus.CREATED)

    @extend_schema(responses=serializers.WindowSerializer(many=True))
    @action(detail=True, filter_backends=[])
    def windows(self, request: Request, **address: Any) -> Response:
        """Frequencies, damping and shapes in each window, latest first."""
        windows: Any = self.get_object().windows.all()
        page: Any = self.paginate_queryset(windows)
        return self.get_paginated_response(serializers.WindowSerializer(page, many=True).data)


class DetectorViewSet(InProject[Detector], mixins.ListModelMixin, mixins.DestroyModelMixin):
    """Each scores what the weather does not explain. A score over 1 is a change, of any cause."""

    needs = READING | EDITING | {"create": Action.EDIT}
    serializer_class = serializers.DetectorSerializer
    queryset = Detector.objects.all()

    @extend_schema(
        request=serializers.NewDetectorSerializer,
        responses={HTTPStatus.CREATED: serializers.DetectorSerializer},
    )
    def create(self, request: Request, **address: Any) -> Response:
        given = body_of(request, serializers.NewDetectorSerializer)
        detector = following.start_detector(self.project, self.actor, **given)
        return Response(self.get_serializer(detector).data, HTTPStatus.CREATED)
