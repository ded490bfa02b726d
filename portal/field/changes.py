"""What a change may hold. Types are strict; a value that is merely unlikely is only warned of."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from rest_framework import serializers

from geomodel.core.crs import projected_crs_code
from portal.api.fields import FiniteField, parsed
from portal.boreholes.serializers import DayField

ENTRY_KINDS = ["layer", "spt", "sample", "water", "core", "remark", "photo"]
POSITION_SOURCES = ["gps", "map", "typed", "plan"]

_MOST_FIELDS, _MOST_REPLACED, _MOST_INCREMENTS = 200, 1000, 6


def _text(most: int = 200) -> serializers.CharField:
    return serializers.CharField(allow_blank=True, trim_whitespace=False, max_length=most)


def _number(most: float = 1e9, **more: Any) -> FiniteField:
    return FiniteField(min_value=-most, max_value=most, **more)


class FieldPositionSerializer(serializers.Serializer[Any]):
    """Degrees, or else x and y in metres with their CRS."""

    source: Any = serializers.ChoiceField(POSITION_SOURCES)
    longitude = _number(180, required=False)
    latitude = _number(90, required=False)
    accuracy_m = _number(required=False)
    crs = serializers.CharField(required=False, max_length=5000)
    x = _number(required=False, allow_null=True)
    y = _number(required=False, allow_null=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "crs" in attrs:
            parsed(projected_crs_code, attrs["crs"])
        elif not {"longitude", "latitude"} <= attrs.keys():
            raise serializers.ValidationError("Give longitude and latitude, or crs, x and y.")
        return attrs


_OF_HOLE: Mapping[str, Any] = {
    "position": FieldPositionSerializer(),
    "start_date": DayField(),
    "is_finished": serializers.BooleanField(),
    **{name: _text() for name in ("name", "method", "logged_by")},
    **{name: _number() for name in ("ground_level", "depth")},
}
_OF_ENTRY: Mapping[str, Any] = {
    "kind": serializers.ChoiceField(ENTRY_KINDS),
    "text": _text(20_000),
    "blows": serializers.ListField(
        child=serializers.IntegerField(min_value=0, max_value=9999, allow_null=True),
        max_length=_MOST_INCREMENTS,
    ),
    "step_mm": serializers.ChoiceField([75, 150]),
    "water": serializers.ChoiceField(["strike", "level"]),
    "date": DayField(),
    **{name: _text() for name in ("unit", "reference", "type")},
    **{name: _number() for name in ("top", "base", "last_mm", "tcr", "scr", "rqd")},
}


class FieldChangeSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="key")
    log = serializers.UUIDField(source="log_key")
    at = _number(1e12, help_text="Seconds since 1970.")
    values = serializers.DictField(allow_empty=False, help_text="By field. Null empties one.")
    replaces = serializers.ListField(child=serializers.UUIDField(), max_length=_MOST_REPLACED)
    author = serializers.CharField(read_only=True)

    def validate_replaces(self, ids: list[UUID]) -> list[str]:
        return sorted({*map(str, ids)})

    def validate_values(self, values: dict[str, Any]) -> dict[str, Any]:
        if len(values) > _MOST_FIELDS:
            raise serializers.ValidationError(f"A change may set {_MOST_FIELDS} fields.")
        return {field: _checked(field, value) for field, value in values.items()}


def _checked(field: str, value: Any) -> Any:
    entry, slash, name = field.rpartition("/")
    kind = (_OF_ENTRY if slash else _OF_HOLE).get(name)
    if kind is None or (slash and str(serializers.UUIDField().run_validation(entry)) != entry):
        raise serializers.ValidationError(f"A log has no field {field!r:.80}.")
    try:
        return None if value is None else kind.run_validation(value)
    except serializers.ValidationError as error:
        raise serializers.ValidationError({name: error.detail}) from None
