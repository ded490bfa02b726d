from typing import Any

from rest_framework import serializers

from geomodel.core.crs import horizontal_crs, metres_per_unit, projected_crs_code
from portal.accounts.models import User
from portal.api.fields import FiniteField, GeoJsonField, parsed
from portal.projects.models import Event, Membership, Project, Role, Upload


class ProjectSerializer(serializers.ModelSerializer[Project]):
    outline = GeoJsonField("Polygon", required=False, allow_null=True)
    role = serializers.ChoiceField(Role.choices, read_only=True, help_text="Your own.")
    crs_name = serializers.SerializerMethodField()
    crs_unit_m = serializers.SerializerMethodField(help_text="The length of the CRS's unit.")

    class Meta:
        model = Project
        fields = [
            "id", "name", "description", "role", "crs", "crs_name", "crs_unit_m", "vertical_datum",
            "time_zone", "outline", "outline_is_drawn", "is_sample", "last_event", "created_at",
        ]  # fmt: skip
        read_only_fields = ["outline_is_drawn", "is_sample"]

    def validate_crs(self, text: str) -> str:
        return projected_crs_code(text) if text else ""

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "outline" in attrs:
            attrs["outline_is_drawn"] = attrs["outline"] is not None
        return attrs

    def get_crs_name(self, project: Project) -> str:
        return horizontal_crs(project.crs).name if project.crs else ""

    def get_crs_unit_m(self, project: Project) -> float:
        return metres_per_unit(project.crs) if project.crs else 1.0


class MemberSerializer(serializers.ModelSerializer[Membership]):
    username = serializers.SlugRelatedField(
        source="user",
        slug_field="username",
        queryset=User.objects.filter(is_active=True),
        error_messages={
            "does_not_exist": "There is no user '{value}'. An administrator adds users."
        },
    )
    name = serializers.CharField(source="user.get_full_name", read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "username", "name", "role"]


class RoleSerializer(serializers.Serializer[Any]):
    role = serializers.ChoiceField(Role.choices)


class UploadSerializer(serializers.ModelSerializer[Upload]):
    class Meta:
        model = Upload
        fields = ["id", "name", "size_bytes", "created_at"]


class EventSerializer(serializers.ModelSerializer[Event]):
    actor = serializers.CharField(source="actor_name")

    class Meta:
        model = Event
        fields = ["number", "at", "actor", "verb", "subject", "subject_id", "title", "detail"]


class CrsQuerySerializer(serializers.Serializer[Any]):
    search = serializers.CharField(max_length=200)


class CrsChoiceSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    name = serializers.CharField()
    area = serializers.CharField()


class PointQuerySerializer(serializers.Serializer[Any]):
    crs = serializers.CharField(required=False, help_text="A projected system.")
    longitude = FiniteField(required=False, min_value=-180, max_value=180)
    latitude = FiniteField(required=False, min_value=-90, max_value=90)
    x = FiniteField(required=False, help_text="The easting, in the system's own unit.")
    y = FiniteField(required=False, help_text="The northing, in the system's own unit.")

    def validate_crs(self, text: str) -> str:
        return parsed(projected_crs_code, text)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.keys() - {"crs"} != {"longitude", "latitude"} and attrs.keys() != {
            "crs",
            "x",
            "y",
        }:
            raise serializers.ValidationError("Give longitude and latitude, or crs, x and y.")
        return attrs


class PointSerializer(serializers.Serializer[Any]):
    longitude = serializers.FloatField()
    latitude = serializers.FloatField()
    geoid_m = serializers.FloatField(help_text="What a level there needs to become a height.")
    x = serializers.FloatField(allow_null=True, help_text="Null outside the system's area.")
    y = serializers.FloatField(allow_null=True)
    grid_turn = serializers.FloatField(
        allow_null=True, help_text="Degrees from true east to grid east, counter-clockwise."
    )
