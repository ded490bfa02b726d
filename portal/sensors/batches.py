"""A batch of readings, as it comes by HTTP, websocket or MQTT."""

import json
import math
import time
from datetime import UTC, datetime, tzinfo
from typing import Any

import numpy as np
import orjson
from drf_spectacular.utils import extend_schema_field
from numpy.typing import NDArray
from rest_framework import serializers
from rest_framework.exceptions import ParseError

from monitoring.series import Times, believable_times, to_microseconds
from monitoring.zones import parse_zone, wall_clock_to_utc
from portal.api.fields import parse_moment
from portal.projects.models import Project
from portal.sensors.models import Device
from portal.sensors.services import Arrival, Sender, take_in


def parse_json(content: bytes) -> Any:
    try:
        return orjson.loads(content)
    except orjson.JSONDecodeError:
        pass
    try:
        # Slower, but it takes NaN and Infinity, which loggers write although JSON has neither.
        return json.loads(content)
    except (ValueError, RecursionError) as error:
        raise ParseError(f"This is not JSON: {error}") from None


def receipt_for(body: Any, project: Project, sender: Sender) -> dict[str, int]:
    """Check a batch and store it."""
    zone = sender.time_zone if isinstance(sender, Device) else ""
    batch = BatchSerializer(data=body, context={"zone": parse_zone(zone) if zone else None})
    batch.is_valid(raise_exception=True)
    tally = take_in(project, sender, batch.validated_data["series"])
    names = ReceiptSerializer().get_fields()
    return {name: tally[name] for name in names if tally[name] or name != "expired"}


@extend_schema_field(
    {"type": "array", "items": {"oneOf": [{"type": "number"}, {"type": "string"}]}}
)
class TimesField(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> Times:
        earliest_us, latest_us = believable_times()
        seconds = _plain_numbers(data)
        times_us = np.round(
            _spelled_times(data, self.context["zone"]) if seconds is None else seconds * 1e6
        )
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


class ReceiptSerializer(serializers.Serializer[Any]):
    stored = serializers.IntegerField()
    duplicates = serializers.IntegerField(help_text="Stored before, with the same value.")
    conflicts = serializers.IntegerField(help_text="Stored before with another value, which stays.")
    missing = serializers.IntegerField(help_text="Without a finite value.")
    expired = serializers.IntegerField(
        required=False, help_text="Within a span that the retention has cut down, if any are."
    )


def _spelled_times(data: list[Any], zone: tzinfo | None) -> NDArray[np.float64]:
    """A time that names no zone is in the logger's, if it has one."""
    if zone and all(walls := [_wall_clock(each) for each in data]):
        wall_us = np.array([to_microseconds(each) for each in walls if each], dtype=np.int64)
        return wall_clock_to_utc(wall_us, zone, "times", time.time_ns() // 1000).astype(np.float64)
    return np.array(
        [t * 1e6 if _is_number(t) else to_microseconds(parse_moment(t)) for t in data], np.float64
    )


def _wall_clock(text: Any) -> datetime | None:
    try:
        moment = datetime.fromisoformat(text)
    except (TypeError, ValueError):
        return None
    return None if moment.tzinfo else moment.replace(tzinfo=UTC)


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
