from typing import Any

import numpy as np
from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from portal.api.fields import FiniteField, GeoJsonField
from portal.layers.models import Layer

_FARTHEST_M = 1e6


class DownloadSerializer(serializers.Serializer[Any]):
    format = serializers.CharField()
    url = serializers.CharField()
    size_bytes = serializers.IntegerField()


class LayerSerializer(serializers.ModelSerializer[Layer]):
    extent = GeoJsonField("Polygon")
    tileset_url = serializers.SerializerMethodField()
    downloads = serializers.SerializerMethodField()

    class Meta:
        model = Layer
        fields = [
            "id", "kind", "name", "is_current", "tileset_url", "downloads", "extent",
            "bottom_height_m", "top_height_m", "feature_count", "created_at",
        ]  # fmt: skip

    def get_tileset_url(self, layer: Layer) -> str:
        return _url(layer, "tiles/tileset.json")

    @extend_schema_field(DownloadSerializer(many=True))
    def get_downloads(self, layer: Layer) -> Any:
        downloads = [entry | {"url": _url(layer, entry["file"])} for entry in layer.downloads]
        return DownloadSerializer(downloads, many=True).data


class PositionSerializer(serializers.Serializer[Any]):
    longitude = FiniteField(min_value=-180, max_value=180)
    latitude = FiniteField(min_value=-90, max_value=90)
    height_m = FiniteField(
        min_value=-_FARTHEST_M, max_value=_FARTHEST_M, help_text="Above the WGS 84 ellipsoid."
    )


def _limits(help_text: str) -> serializers.ListField:
    limit = FiniteField(allow_null=True, min_value=-_FARTHEST_M, max_value=_FARTHEST_M)
    return serializers.ListField(child=limit, min_length=3, max_length=3, help_text=help_text)


class CutBoxSerializer(PositionSerializer):
    """What is kept, in metres from a position: x east, y north and z up, before the turn."""

    turn = FiniteField(default=0, help_text="Degrees from true east to x, anticlockwise.")
    low = _limits("The least x, y and z. With null, that side is open.")
    high = _limits("The greatest x, y and z. With null, that side is open.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        low = np.array([-np.inf if each is None else each for each in attrs["low"]])
        high = np.array([np.inf if each is None else each for each in attrs["high"]])
        if (low >= high).any():
            raise serializers.ValidationError({"high": "Each must be greater than its 'low'."})
        origin = np.array([attrs[name] for name in ("longitude", "latitude", "height_m")])
        return {"origin": origin, "turn": attrs["turn"], "low": low, "high": high}


class CapSerializer(serializers.Serializer[Any]):
    global_id = serializers.CharField()
    name = serializers.CharField()
    unit = serializers.CharField()
    top = serializers.FloatField(allow_null=True, help_text="Of a borehole's interval.")
    colour = serializers.CharField()
    normal = serializers.ListField(child=serializers.FloatField(), help_text="Out of the box.")
    triangles = serializers.ListField(
        child=serializers.FloatField(),
        help_text="The x, y and z of each corner, in the box's axes.",
    )


class FeatureIdsSerializer(serializers.Serializer[Any]):
    global_ids = serializers.ListField(child=serializers.CharField(trim_whitespace=False))


def _url(layer: Layer, path: str) -> str:
    return reverse("layer-file", args=[layer.project_id, layer.id, path])
