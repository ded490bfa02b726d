import math
from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema_field
from numpy.typing import NDArray
from rest_framework import serializers

from monitoring.series import Times, believable_times, to_microseconds
from portal.api.fields import FiniteField, GeoJsonField, MomentField, parse_moment
from portal.projects.heights import level_of
from portal.sensors.models import Device, Replay, Sensor
from portal.sensors.services import Arrival
from portal.structures.models import Asset

_FAR_US = 1 << 62


class OwnRows(serializers.PrimaryKeyRelatedField[Any]):
    """Accepts the id of a row of the project in the address."""

    def get_queryset(self) -> Any:
        return self.queryset.filter(project=self.context["view"].project)  # type: ignore[union-attr]


class SensorSerializer(serializers.ModelSerializer[Sensor]):
    location = GeoJsonField("Point", required=False, allow_null=True)
    level = FiniteField(required=False, allow_null=True, min_value=-2e4, max_value=2e4)
    height_m = FiniteField(
        required=False,
        allow_null=True,
        min_value=-2e4,
        max_value=2e4,
        help_text="The level as a height above the WGS 84 ellipsoid. Give one or the other.",
    )
    asset = OwnRows(
        queryset=Asset.objects, pk_field=serializers.UUIDField(), required=False, allow_null=True
    )

    class Meta:
        model = Sensor
        fields = [
            "id", "code", "name", "kind", "unit", "location", "level", "height_m", "asset",
            "element", "reading_count", "first_at", "latest_at", "latest_value",
        ]  # fmt: skip

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if (height := attrs.pop("height_m", None)) is not None:
            location = attrs.get("location", getattr(self.instance, "location", None))
            if location is None:
                raise serializers.ValidationError({"height_m": "Give a location with it."})
            level = round(level_of(location, height), 3)
            if attrs.get("level") is None:
                attrs["level"] = level
            elif abs(attrs["level"] - level) > 0.001:
                raise serializers.ValidationError({"height_m": "It differs from level. Give one."})
        return attrs


@extend_schema_field(
    {"type": "array", "items": {"oneOf": [{"type": "number"}, {"type": "string"}]}}
)
class TimesField(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> Times:
        earliest_us, latest_us = believable_times()
        if (seconds := _plain_numbers(data)) is None:
            seconds = np.array(
                [t if _is_number(t) else parse_moment(t).timestamp() for t in data], float
            )
        times_us = np.round(seconds * 1e6)
        if (is_wrong := ~((earliest_us <= times_us) & (times_us <= latest_us))).any():
            raise serializers.ValidationError(
                f"{data[is_wrong.argmax()]} is before 1800 or over a day ahead. Check the sender's "
                "clock, and that numbers are seconds, not milliseconds."
            )
        return times_us.astype(np.int64)


@extend_schema_field({"type": "array", "items": {"type": "number", "nullable": True}})
class ValuesField(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> NDArray[np.float64]:
        if (values := _plain_numbers(data)) is not None:
            return values
        for value in data:
            if value is not None and not _is_number(value):
                raise serializers.ValidationError(f"{value!r:.40} is neither a number nor null.")
        return np.array([math.nan if value is None else value for value in data], dtype=np.float64)


class SeriesSerializer(serializers.Serializer[Any]):
    sensor = serializers.CharField(max_length=200, help_text="The sensor's code.")
    times = TimesField(help_text="Seconds since 1970, or ISO 8601 with a zone.")
    values = ValuesField(help_text="One for each time; null where it is missing.")
    float32 = serializers.BooleanField(
        default=False, help_text="They were measured as float32, and may be kept as that."
    )

    def validate(self, attrs: dict[str, Any]) -> Arrival:
        times, values = attrs["times"], attrs["values"]
        if len(times) != len(values):
            raise serializers.ValidationError(
                f"The times number {len(times)} and the values {len(values)}. Give one of each."
            )
        if attrs["float32"]:
            values = np.where(
                np.abs(values) < 3e38, values.clip(-3e38, 3e38).astype(np.float32), values
            )
        return Arrival(attrs["sensor"], times, values)


class BatchSerializer(serializers.Serializer[Any]):
    series = SeriesSerializer(many=True, max_length=5_000)  # type: ignore[call-arg]


class DeviceSerializer(serializers.ModelSerializer[Device]):
    class Meta:
        model = Device
        fields = ["id", "name", "created_at", "last_sent_at"]


class NewDeviceSerializer(DeviceSerializer):
    key = serializers.CharField(help_text="It is not shown again.")

    class Meta(DeviceSerializer.Meta):
        fields = [*DeviceSerializer.Meta.fields, "key"]


class ReceiptSerializer(serializers.Serializer[Any]):
    stored = serializers.IntegerField()
    duplicates = serializers.IntegerField(help_text="Stored before, with the same value.")
    conflicts = serializers.IntegerField(help_text="Stored before with another value, which stays.")
    missing = serializers.IntegerField(help_text="Without a finite value.")


class PeriodSerializer(serializers.Serializer[Any]):
    start = MomentField(required=False, help_text="By default, the first reading.")
    end = MomentField(required=False, help_text="By default, the latest reading.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "start" in attrs and "end" in attrs and attrs["start"] > attrs["end"]:
            raise serializers.ValidationError({"end": "It is before the start."})
        return attrs


def ends_us(period: dict[str, Any]) -> tuple[int, int]:
    start_us = to_microseconds(period["start"]) if "start" in period else -_FAR_US
    return start_us, to_microseconds(period["end"]) if "end" in period else _FAR_US


class BoundedPeriodSerializer(PeriodSerializer):
    start = MomentField()
    end = MomentField()


class SpanQuerySerializer(PeriodSerializer):
    max_points = serializers.IntegerField(default=2_000, min_value=4, max_value=1_000_000)


class SpanSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField(help_text="If it is above max_points, the lists hold peaks.")
    mean = serializers.FloatField(allow_null=True, help_text="Of all of them.")
    times = serializers.ListField(child=serializers.FloatField(), help_text="Seconds since 1970.")
    values = serializers.ListField(child=serializers.FloatField())


class NewReplaySerializer(PeriodSerializer):
    sensors = OwnRows(
        queryset=Sensor.objects, pk_field=serializers.UUIDField(), many=True, allow_empty=False
    )
    speed = FiniteField(default=1, min_value=0.01, max_value=1e6)


class ReplaySerializer(serializers.ModelSerializer[Replay]):
    created_by = serializers.CharField(allow_null=True)

    class Meta:
        model = Replay
        fields = ["id", "sensors", "start", "end", "speed", "created_by", "started_at", "ends_at"]


def _plain_numbers(data: object) -> NDArray[np.float64] | None:
    """Return a list of nothing but numbers at once, without a look at each."""
    if not isinstance(data, list):
        raise serializers.ValidationError("Give a list.")
    try:
        return np.array(data, dtype=np.float64) if {*map(type, data)} <= {int, float} else None
    except OverflowError:
        return None


def _is_number(value: Any) -> bool:
    # JSON allows integers that no float can hold.
    return type(value) is float or (type(value) is int and abs(value) < 1e308)
