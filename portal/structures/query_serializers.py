from typing import Any

from rest_framework import serializers

from portal.api.fields import PlainValueField
from portal.structures.querying import OPERATORS

FIELD_KINDS = ["text", "number", "flag"]
TABLE_FORMATS = ["csv", "xlsx"]


def _ids() -> serializers.DictField:
    global_ids = serializers.ListField(child=serializers.CharField())
    return serializers.DictField(child=global_ids, help_text="GlobalIds, by the id of their asset.")


class ColouringSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(
        max_length=1000,
        trim_whitespace=False,
        help_text="Such as class, property:NetVolume (m³), or property:Pset_WallCommon.IsExternal.",
    )


class ElementConditionSerializer(ColouringSerializer):
    operator = serializers.ChoiceField(OPERATORS)
    value = serializers.CharField(default="", allow_blank=True, max_length=1000)


class _AskingSerializer(serializers.Serializer[Any]):
    conditions = serializers.ListField(child=ElementConditionSerializer(), max_length=20)
    columns = serializers.ListField(
        child=serializers.CharField(max_length=1000, trim_whitespace=False),
        default=list,
        max_length=100,
        help_text="Further fields to list.",
    )


class ElementQuerySerializer(_AskingSerializer):
    limit = serializers.IntegerField(default=100, min_value=0, max_value=1000)
    offset = serializers.IntegerField(default=0, min_value=0)


class ElementExportSerializer(_AskingSerializer):
    format = serializers.ChoiceField(TABLE_FORMATS)


class _AboutSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    unit = serializers.CharField()
    kind = serializers.ChoiceField(FIELD_KINDS)


class ElementFieldSerializer(_AboutSerializer):
    count = serializers.IntegerField(help_text="How many elements have it.")
    values = serializers.ListField(child=serializers.CharField(), help_text="Its commonest texts.")


class FoundColumnSerializer(_AboutSerializer):
    count = serializers.IntegerField(help_text="How many of those found have it.")
    sum = serializers.FloatField(allow_null=True, help_text="Of lengths, areas, volumes, masses.")


class FoundRowSerializer(serializers.Serializer[Any]):
    asset = serializers.UUIDField()
    global_id = serializers.CharField()
    cells = serializers.ListField(child=PlainValueField(allow_null=True))


class FoundElementsSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    columns = FoundColumnSerializer(many=True)
    rows = FoundRowSerializer(many=True)
    ids = _ids()


class ElementClassSerializer(serializers.Serializer[Any]):
    """One text, or the numbers from `least` to `most`."""

    text = serializers.CharField(required=False)
    least = serializers.FloatField(required=False)
    most = serializers.FloatField(required=False)
    colour = serializers.CharField()
    count = serializers.IntegerField()
    ids = _ids()


class ElementLegendSerializer(_AboutSerializer):
    entries = ElementClassSerializer(many=True)
    missing = serializers.IntegerField(help_text="How many elements have no value.")
