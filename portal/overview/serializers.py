from typing import Any

from rest_framework import serializers

from portal.alarms.serializers import AlarmSerializer
from portal.api.fields import GeoJsonField
from portal.projects.serializers import EventSerializer, ProjectSerializer

HIT_KINDS = ["sensor", "stratum", "borehole", "element"]


class CountsSerializer(serializers.Serializer[Any]):
    boreholes = serializers.IntegerField()
    strata = serializers.IntegerField()
    structures = serializers.IntegerField()
    sensors = serializers.IntegerField()
    live_sensors = serializers.IntegerField(help_text="With a reading in the last two minutes.")
    open_alarms = serializers.IntegerField()


class SummarySerializer(serializers.Serializer[Any]):
    project = ProjectSerializer()
    location = GeoJsonField("Point", allow_null=True, help_text="Of its main site.")
    counts = CountsSerializer()
    activity = EventSerializer(many=True)
    alarms = AlarmSerializer(many=True, help_text="The gravest five that are open.")
    picture_url = serializers.CharField(allow_null=True)


class SearchQuerySerializer(serializers.Serializer[Any]):
    search = serializers.CharField(default="", allow_blank=True, max_length=200)
    limit = serializers.IntegerField(default=8, min_value=1, max_value=1000, help_text="Per kind.")


class HitSerializer(serializers.Serializer[Any]):
    id = serializers.CharField(help_text="For an element, its GlobalId.")
    name = serializers.CharField()
    note = serializers.CharField()
    asset = serializers.UUIDField(allow_null=True)


class HitGroupSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(HIT_KINDS)
    count = serializers.IntegerField()
    hits = HitSerializer(many=True)
