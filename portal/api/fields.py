"""Serializer fields that check what DRF's own let through."""

import math
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any, TypeVar

from django.contrib.gis.geos import GEOSGeometry
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework_gis.fields import GeometryField

from geomodel.core.errors import LithospanError

_Parsed = TypeVar("_Parsed")

_PLAIN_VALUE = {"oneOf": [{"type": t} for t in ("string", "number", "boolean")], "nullable": True}
_NESTING = {"Point": 1, "LineString": 2, "Polygon": 3, "MultiPolygon": 4}


def parsed(parse: Callable[[str], _Parsed], text: str) -> _Parsed:
    """Run a library's parser, so that its refusal is reported against the field."""
    try:
        return parse(text)
    except LithospanError as error:
        raise serializers.ValidationError(str(error)) from None


def parse_moment(text: object) -> datetime:
    """Read ISO 8601, refusing a time with no zone, which could only be guessed at."""
    try:
        moment = datetime.fromisoformat(text)  # type: ignore[arg-type]
        if moment.tzinfo:
            return moment.astimezone(UTC)
    except (TypeError, ValueError, OverflowError):
        pass
    raise serializers.ValidationError(
        f"{text!r:.60} is not a time with a zone. Write it as 2026-03-04T08:15:00Z."
    )


class MomentField(serializers.DateTimeField):
    def to_internal_value(self, value: Any) -> datetime:
        return parse_moment(value)


class FiniteField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if not math.isfinite(number):
            self.fail("invalid")
        return number


@extend_schema_field(_PLAIN_VALUE)
class PlainValueField(serializers.JSONField):
    pass


class GeoJsonField(GeometryField):  # type: ignore[misc]
    """A valid, flat GeoJSON geometry of one type, in degrees."""

    def __init__(self, geometry_type: str, **kwargs: Any) -> None:
        self._type = geometry_type
        super().__init__(**kwargs)
        coordinates: dict[str, Any] = {"type": "number"}
        for _ in range(_NESTING[geometry_type]):
            coordinates = {"type": "array", "items": coordinates}
        members = {"type": {"type": "string", "enum": [geometry_type]}, "coordinates": coordinates}
        schema = {"type": "object", "properties": members, "required": list(members)}
        extend_schema_field(schema)(self)

    def to_internal_value(self, value: Any) -> GEOSGeometry:
        # GDAL would follow a "crs" member that links to a file or an address.
        if not isinstance(value, dict) or value.get("type") != self._type or "crs" in value:
            raise serializers.ValidationError(f"Give a GeoJSON {self._type} in WGS 84 degrees.")
        plain = {"type": self._type, "coordinates": value.get("coordinates")}
        if not _is_nested(plain["coordinates"], _NESTING[self._type]):
            raise serializers.ValidationError(f"These are not the coordinates of a {self._type}.")
        geometry: GEOSGeometry = super().to_internal_value(plain)
        if geometry.empty or geometry.hasz:
            raise serializers.ValidationError("Give a longitude and a latitude for each position.")
        west, south, east, north = geometry.extent
        if not (-180 <= west <= east <= 180 and -90 <= south <= north <= 90):
            raise serializers.ValidationError("Give longitude, then latitude, in degrees.")
        if not geometry.valid:
            raise serializers.ValidationError(f"The shape is faulty: {geometry.valid_reason}.")
        return geometry


def _is_nested(value: object, depth: int) -> bool:
    if depth == 0:
        return type(value) in (int, float)
    return isinstance(value, list) and all(_is_nested(each, depth - 1) for each in value)
