from typing import Any

from rest_framework import serializers

from monitoring.series import to_microseconds
from monitoring.zones import parse_zone
from portal.api.fields import FiniteField, GeoJsonField, MomentField, parsed
from portal.jobs.serializers import ProblemSerializer
from portal.projects.heights import level_of
from portal.sensors.devices import folder_of
from portal.sensors.models import Chunk, Device, Replay, Sensor, WatchedFile
from portal.structures.models import Asset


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
    scale = FiniteField(required=False, help_text="Measured = scale × (sent - baseline) + offset.")
    offset = FiniteField(required=False)
    baseline_at = MomentField(
        required=False, allow_null=True, help_text="The first reading from then on is the baseline."
    )
    keep_days = serializers.IntegerField(
        required=False,
        allow_null=True,
        min_value=1,
        max_value=36_500,
        help_text="Of older readings, only hourly roll-ups are kept. Only owners may set it.",
    )
    latest_value = serializers.SerializerMethodField()

    class Meta:
        model = Sensor
        fields = [
            "id", "code", "name", "kind", "unit", "location", "level", "height_m", "asset",
            "element", "scale", "offset", "baseline_at", "baseline_value", "keep_days",
            "reading_count", "first_at", "latest_at", "latest_value",
        ]  # fmt: skip

    def get_latest_value(self, sensor: Sensor) -> float | None:
        return sensor.latest_measured

    def validate_scale(self, scale: float) -> float:
        if scale == 0:
            raise serializers.ValidationError("It would hide every reading. 1 leaves them as sent.")
        return scale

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


class DeviceSerializer(serializers.ModelSerializer[Device]):
    prefix = serializers.CharField(
        max_length=50,
        required=False,
        allow_blank=True,
        trim_whitespace=False,
        help_text="Put before its files' headings, to give codes.",
    )
    folder = serializers.SerializerMethodField(help_text="Its name in the server's inbox, if any.")

    class Meta:
        model = Device
        fields = [
            "id", "name", "time_zone", "day_first", "has_folder", "folder", "prefix", "fault",
            "created_at", "last_sent_at",
        ]  # fmt: skip

    def get_folder(self, device: Device) -> str:
        return folder_of(device).name if device.has_folder else ""

    def validate_time_zone(self, name: str) -> str:
        if name:
            parsed(parse_zone, name)
        return name


class WatchedFileSerializer(serializers.ModelSerializer[WatchedFile]):
    problems = ProblemSerializer(many=True)

    class Meta:
        model = WatchedFile
        fields = ["name", "stored", "problems", "read_at"]


class NewDeviceSerializer(DeviceSerializer):
    key = serializers.CharField(help_text="It is not shown again.")

    class Meta(DeviceSerializer.Meta):
        fields = [*DeviceSerializer.Meta.fields, "key"]


class PeriodSerializer(serializers.Serializer[Any]):
    start = MomentField(required=False, help_text="By default, the first reading.")
    end = MomentField(required=False, help_text="By default, the latest reading.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "start" in attrs and "end" in attrs and attrs["start"] > attrs["end"]:
            raise serializers.ValidationError({"end": "It is before the start."})
        return attrs


def ends_us(period: dict[str, Any]) -> tuple[int, int]:
    start_us = to_microseconds(period["start"]) if "start" in period else -Chunk.FAR_US
    return start_us, to_microseconds(period["end"]) if "end" in period else Chunk.FAR_US


class BoundedPeriodSerializer(PeriodSerializer):
    start = MomentField()
    end = MomentField()


class SpanQuerySerializer(PeriodSerializer):
    max_points = serializers.IntegerField(default=2_000, min_value=4, max_value=1_000_000)
    raw = serializers.BooleanField(default=False, help_text="As they were sent, not calibrated.")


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
