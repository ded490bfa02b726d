from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.analysis import serializers, services
from portal.api.input import body_of
from portal.projects.access import Action
from portal.projects.views import POSTED, InProject
from portal.sensors.models import Sensor
from portal.sensors.serializers import ends_us

_ASKED: dict[str, Any] = POSTED | {"detail": False}


class AnalysisViewSet(InProject[Sensor]):
    """Questions to the readings of a period. They change nothing."""

    needs = dict.fromkeys(["spectrum", "cycles", "trend", "modes"], Action.VIEW)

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

    @extend_schema(request=serializers.ModesQuerySerializer, responses=serializers.ModesSerializer)
    @action(**_ASKED)
    def modes(self, request: Request, **address: Any) -> Response:
        """Natural frequencies, damping and shapes, from sensors of one rate."""
        asked = body_of(request, serializers.ModesQuerySerializer)
        return Response(services.modes(asked["sensors"], *ends_us(asked)))
