import re
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse
from rest_framework import serializers

from portal.api.fields import GeoJsonField
from portal.maps.models import BaseMap, BaseMapKind, Overlay, SavedView

_PLACES = re.compile(r"\{([^{}]*)\}")
_FORMS = ({"z", "x", "y"}, {"z", "x", "-y"}, {"bbox"})
_HOW = "Give an address with {z}, {x} and {y} (or {-y}), or with {bbox} in EPSG:3857."


class ProjectBaseMapSerializer(serializers.ModelSerializer[BaseMap]):
    url = serializers.CharField(max_length=4000, help_text=_HOW)
    levels = serializers.ListField(
        child=serializers.CharField(max_length=200),
        required=False,
        max_length=31,
        help_text="What stands for {z} at each zoom, if not its number.",
    )
    max_zoom = serializers.IntegerField(required=False, min_value=0, max_value=24)
    extent = GeoJsonField("Polygon", read_only=True, allow_null=True)
    is_offered = serializers.SerializerMethodField(help_text="Offline, no other host is asked.")

    class Meta:
        model = BaseMap
        fields = [
            "id", "name", "kind", "url", "levels", "max_zoom", "credit", "extent", "is_offered",
        ]  # fmt: skip

    def to_representation(self, instance: BaseMap) -> dict[str, Any]:
        shown = super().to_representation(instance)
        if instance.kind == BaseMapKind.PHOTO:
            first = reverse("photo-tile", args=[instance.project_id, instance.id, "tile"])
            shown["url"] = first.removesuffix("tile") + "{z}/{x}/{y}.webp"
        return shown

    def get_is_offered(self, row: BaseMap) -> bool:
        host = urlsplit(row.url).hostname
        return not settings.OFFLINE or host is None or host in settings.LOOPBACK_NAMES

    def validate_url(self, url: str) -> str:
        try:
            parts = urlsplit(url)
        except ValueError:
            raise serializers.ValidationError("This is not a web address.") from None
        if parts.scheme not in ("http", "https") or not parts.hostname or re.search(r"\s", url):
            raise serializers.ValidationError("Give a whole address that starts with https://.")
        if parts.username or parts.password:
            raise serializers.ValidationError("Leave out the password: all members would see it.")
        if set(_PLACES.findall(url)) not in _FORMS or "{" in parts.netloc:
            raise serializers.ValidationError(_HOW)
        return url

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("kind") == BaseMapKind.PHOTO:
            raise serializers.ValidationError({"kind": "An orthophoto is uploaded, as a GeoTIFF."})
        is_photo = self.instance and self.instance.kind == BaseMapKind.PHOTO
        if is_photo and attrs.keys() - {"name", "credit"}:
            raise serializers.ValidationError("Of an orthophoto, change the name or the credit.")
        return attrs


class OverlaySerializer(serializers.ModelSerializer[Overlay]):
    colour = serializers.RegexField(r"^#[0-9a-fA-F]{6}\Z")
    extent = GeoJsonField("Polygon", read_only=True)
    features_url = serializers.SerializerMethodField()

    class Meta:
        model = Overlay
        fields = ["id", "name", "colour", "extent", "feature_count", "features_url"]
        read_only_fields = ["feature_count"]

    def get_features_url(self, row: Overlay) -> str:
        return reverse("overlay-features", args=[row.project_id, row.id])


class SavedViewSerializer(serializers.ModelSerializer[SavedView]):
    created_by = serializers.CharField(read_only=True, allow_null=True)

    class Meta:
        model = SavedView
        fields = ["id", "name", "state", "created_by", "created_at"]
        extra_kwargs = {"state": {"allow_blank": True}}


class ReliefSerializer(serializers.Serializer[Any]):
    west = serializers.FloatField()
    south = serializers.FloatField()
    east = serializers.FloatField(help_text="Past 180 across the antimeridian.")
    north = serializers.FloatField()
    size = serializers.IntegerField(help_text="The points along each side, corners included.")
    heights_m = serializers.ListField(
        child=serializers.FloatField(),
        help_text="Above the WGS 84 ellipsoid, row by row from the north-west.",
    )
