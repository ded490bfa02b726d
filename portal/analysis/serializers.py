from typing import Any

from rest_framework import serializers

from portal.analysis.models import Detector, Tracker, Window
from portal.api.fields import FiniteField, MomentField
from portal.sensors.models import Sensor
from portal.sensors.serializers import OwnRows, PeriodSerializer

MODAL_METHODS = ["ssi", "fdd"]

_MOST_SENSORS = 32


def _numbers(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(), help_text=help_text)


class SensorPeriodSerializer(PeriodSerializer):
    sensor = OwnRows(queryset=Sensor.objects, pk_field=serializers.UUIDField())


class CyclesQuerySerializer(SensorPeriodSerializer):
    slope = FiniteField(default=3, min_value=1, max_value=30, help_text="Of the S-N curve.")


class PairsQuerySerializer(SensorPeriodSerializer):
    against = OwnRows(queryset=Sensor.objects, pk_field=serializers.UUIDField())


class PairsSerializer(serializers.Serializer[Any]):
    times = _numbers("Seconds since 1970.")
    values = _numbers("The sensor's mean in each step in which both have readings.")
    against = _numbers("That of the other.")
    step_s = serializers.FloatField()
    correlation = serializers.FloatField(allow_null=True, help_text="Pearson's.")


def _sensors(*, allow_empty: bool = False, **more: Any) -> Any:
    def check(sensors: Any) -> None:
        if not len({*sensors}) == len(sensors) <= _MOST_SENSORS:
            raise serializers.ValidationError(f"Give up to {_MOST_SENSORS}, and each only once.")

    one = OwnRows(queryset=Sensor.objects, pk_field=serializers.UUIDField())
    return serializers.ManyRelatedField(one, allow_empty=allow_empty, validators=[check], **more)


class ModesQuerySerializer(PeriodSerializer):
    sensors = _sensors()
    method = serializers.ChoiceField(
        MODAL_METHODS, default="ssi", help_text="Subspace, or frequency-domain decomposition."
    )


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


class NewTrackerSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=100)
    sensors = _sensors()
    window_s = serializers.IntegerField(default=600, min_value=10, max_value=86_400)
    start = MomentField(required=False, help_text="Of the first window, if not of the latest.")


class TrackedModeSerializer(ModeSerializer):
    sensor = serializers.UUIDField(help_text="The one whose readings are its frequencies.")


class TrackerSerializer(serializers.ModelSerializer[Tracker]):
    sensors = serializers.ListField(child=serializers.UUIDField())
    modes = TrackedModeSerializer(many=True, help_text="As they were in the first window.")

    class Meta:
        model = Tracker
        fields = ["id", "name", "sensors", "window_s", "modes", "reached_at", "remark"]


class FollowedModeSerializer(ModeSerializer):
    likeness = serializers.FloatField(help_text="Of its shape to the first, from 0 to 1 (MAC).")


class WindowSerializer(serializers.ModelSerializer[Window]):
    modes = serializers.ListField(child=FollowedModeSerializer(allow_null=True))

    class Meta:
        model = Window
        fields = ["at", "modes"]


class NewDetectorSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=100)
    sensors = _sensors(help_text="Frequencies or slow channels, to be judged.")
    explain_by = _sensors(allow_empty=True, help_text="What they follow, temperature in °C first.")
    baseline_until = MomentField(help_text="It learns from the readings up to this.")
    step_s = serializers.IntegerField(default=3600, min_value=60, max_value=604_800)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if both := {*attrs["sensors"]} & {*attrs["explain_by"]}:
            raise serializers.ValidationError(
                {"explain_by": f"{both.pop()} cannot explain itself."}
            )
        return attrs


class DetectorSerializer(serializers.ModelSerializer[Detector]):
    sensors = serializers.ListField(child=serializers.UUIDField())
    explain_by = serializers.ListField(child=serializers.UUIDField())

    class Meta:
        model = Detector
        fields = [
            "id", "name", "sensors", "explain_by", "baseline_until", "step_s", "score",
            "reached_at", "remark",
        ]  # fmt: skip
