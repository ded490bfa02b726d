from typing import Any

from rest_framework import serializers

from portal.api.fields import FiniteField
from portal.sensors.models import Sensor
from portal.sensors.serializers import OwnRows, PeriodSerializer

_MOST_SENSORS = 32


def _numbers(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(), help_text=help_text)


class SensorPeriodSerializer(PeriodSerializer):
    sensor = OwnRows(queryset=Sensor.objects, pk_field=serializers.UUIDField())


class CyclesQuerySerializer(SensorPeriodSerializer):
    slope = FiniteField(default=3, min_value=1, max_value=30, help_text="Of the S-N curve.")


class ModesQuerySerializer(PeriodSerializer):
    sensors = OwnRows(
        queryset=Sensor.objects, pk_field=serializers.UUIDField(), many=True, allow_empty=False
    )

    def validate_sensors(self, sensors: list[Sensor]) -> list[Sensor]:
        if not len({*sensors}) == len(sensors) <= _MOST_SENSORS:
            raise serializers.ValidationError(f"Give up to {_MOST_SENSORS}, and each only once.")
        return sensors


class SpectrumSerializer(serializers.Serializer[Any]):
    start = serializers.DateTimeField(help_text="Of the first reading.")
    end = serializers.DateTimeField(help_text="Of the last reading.")
    frequencies_hz = _numbers("Up to half the rate of the readings.")
    densities = _numbers("In the sensor's unit squared, per hertz.")
    spectrogram_db = serializers.ListField(
        child=_numbers("Ten times the logarithm of the density in equal bands. Empty in a gap."),
        help_text="For equal spans from start to end.",
    )


class CyclesSerializer(serializers.Serializer[Any]):
    count = serializers.FloatField(help_text="Whole cycles and halves.")
    largest_range = serializers.FloatField()
    equivalent_range = serializers.FloatField(help_text="As damaging, in as many cycles.")
    bin_width = serializers.FloatField()
    counts = _numbers("By range, from 0. A bin includes its upper edge.")


class ProjectionSerializer(serializers.Serializer[Any]):
    limit = serializers.UUIDField()
    wording = serializers.CharField()
    likely_at = serializers.DateTimeField()
    earliest_at = serializers.DateTimeField()
    latest_at = serializers.DateTimeField(allow_null=True, help_text="Null if beyond a century.")


class TrendSerializer(serializers.Serializer[Any]):
    times = _numbers("Seconds since 1970.")
    values = _numbers("The means that the line is fitted to.")
    fitted = _numbers("The line at those times.")
    per_day = serializers.FloatField()
    margin_per_day = serializers.FloatField(help_text="Half of the 95% interval.")
    projections = ProjectionSerializer(many=True, help_text="The limits that it clearly heads for.")


class ModeSerializer(serializers.Serializer[Any]):
    frequency_hz = serializers.FloatField()
    damping_ratio = serializers.FloatField()
    shape = _numbers("For each sensor in turn. The largest is 1.")


class ModesSerializer(serializers.Serializer[Any]):
    modes = ModeSerializer(many=True)
