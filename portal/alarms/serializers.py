import ipaddress
from contextlib import suppress
from typing import Any

from django.core.validators import validate_email
from rest_framework import serializers

from portal.alarms import webhooks
from portal.alarms.models import Alarm, Limit, LimitKind, Recipient, RecipientKind
from portal.api.fields import FiniteField, parsed
from portal.sensors.models import Sensor
from portal.sensors.serializers import OwnRows

_LONGEST_S = 10 * 366 * 86_400


class LimitSerializer(serializers.ModelSerializer[Limit]):
    sensor = OwnRows(queryset=Sensor.objects, pk_field=serializers.UUIDField())
    threshold = FiniteField(help_text="In the sensor's unit. For silence, in seconds.")
    hysteresis = FiniteField(
        required=False, min_value=0, help_text="How far back within it a reading must be to clear."
    )
    duration_s = FiniteField(
        required=False, min_value=0, max_value=_LONGEST_S, help_text="How long it must be passed."
    )
    window_s = FiniteField(
        required=False, min_value=0.001, max_value=_LONGEST_S, help_text="What a change is over."
    )
    wording = serializers.CharField(read_only=True)

    class Meta:
        model = Limit
        fields = [
            "id", "sensor", "kind", "severity", "threshold", "hysteresis", "duration_s", "window_s",
            "wording",
        ]  # fmt: skip

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        kind, threshold, hysteresis = (
            attrs.get(name, getattr(self.instance, name, 0))
            for name in ("kind", "threshold", "hysteresis")
        )
        if self.instance and attrs.get("sensor", self.instance.sensor) != self.instance.sensor:
            raise serializers.ValidationError({"sensor": "Add a new limit to the other sensor."})
        if kind == LimitKind.SILENCE and not 1 <= threshold <= _LONGEST_S:
            raise serializers.ValidationError({"threshold": "Give from a second to ten years."})
        if kind == LimitKind.CHANGE and threshold <= hysteresis:
            words = "A change is up or down, so give more than 0 and than the hysteresis."
            raise serializers.ValidationError({"threshold": words})
        return attrs


class AlarmSerializer(serializers.ModelSerializer[Alarm]):
    title = serializers.CharField(source="__str__")
    sensor_code = serializers.CharField(source="sensor.code")

    class Meta:
        model = Alarm
        fields = [
            "id", "title", "sensor", "sensor_code", "limit", "severity", "wording", "raised_at",
            "cleared_at", "worst_value", "worst_at", "count", "acknowledged_at", "acknowledged_by",
            "note",
        ]  # fmt: skip


class AcknowledgementSerializer(serializers.Serializer[Any]):
    note = serializers.CharField(default="", allow_blank=True, max_length=5000)


class RecipientSerializer(serializers.ModelSerializer[Recipient]):
    class Meta:
        model = Recipient
        fields = ["id", "kind", "address", "severity", "secret", "delivered_at", "fault"]
        read_only_fields = ["secret", "delivered_at", "fault"]

    def validate_address(self, address: str) -> str:
        if self.initial_data.get("kind") == RecipientKind.EMAIL:
            validate_email(address)
        else:
            parsed(_check_webhook, address)
        return address


def _check_webhook(url: str) -> None:
    """What a name stands for is checked at each call, since that can change."""
    host, _ = webhooks.host_and_port(url)
    with suppress(ValueError):
        literal = "127.0.0.1" if host == "localhost" else str(ipaddress.ip_address(host))
        webhooks.refuse_if_internal(host, [literal])
