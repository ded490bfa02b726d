from typing import Any

from rest_framework import serializers

from geomodel.core.crs import projected_crs_code
from geomodel.core.report import some_of
from portal.api.fields import GeoJsonField, PlainValueField, parsed
from portal.layers.serializers import LayerSerializer
from portal.projects.serializers import UploadSerializer
from portal.structures.models import Asset, AssetVersion, Element, SpatialElement
from portal.structures.work import EXPORT_FORMATS


class VersionSerializer(serializers.ModelSerializer[AssetVersion]):
    element_count = serializers.IntegerField(source="layer.feature_count")

    class Meta:
        model = AssetVersion
        fields = [
            "number", "file_name", "job", "layer", "position_source", "position_trust",
            "element_count", "created_at",
        ]  # fmt: skip


class KeptVersionSerializer(VersionSerializer):
    created_by = serializers.CharField(source="job.created_by", allow_null=True)
    uploads = UploadSerializer(source="job.uploads", many=True)
    files = LayerSerializer(source="layer")

    class Meta(VersionSerializer.Meta):
        fields = [*VersionSerializer.Meta.fields, "created_by", "uploads", "files"]


class AssetSerializer(serializers.ModelSerializer[Asset]):
    outline = GeoJsonField("Polygon", read_only=True)
    version = VersionSerializer(read_only=True, help_text="The one that is shown.")

    class Meta:
        model = Asset
        fields = ["id", "name", "kind", "outline", "version", "created_at"]


class PlaceSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    ifc_class = serializers.CharField()
    name = serializers.CharField()


class PropertySerializer(serializers.Serializer[Any]):
    group = serializers.CharField()
    name = serializers.CharField()
    value = PlainValueField(allow_null=True)
    unit = serializers.CharField()


class ElementSerializer(serializers.ModelSerializer[Element]):
    outline = GeoJsonField("Polygon")
    path = PlaceSerializer(many=True)
    properties = PropertySerializer(many=True)

    class Meta:
        model = Element
        fields = [
            "global_id", "ifc_class", "name", "type", "material", "storey", "volume_m3", "outline",
            "path", "properties",
        ]  # fmt: skip


class SpatialElementSerializer(serializers.ModelSerializer[SpatialElement]):
    properties = PropertySerializer(many=True)

    class Meta:
        model = SpatialElement
        fields = ["global_id", "ifc_class", "name", "parent", "element_count", "properties"]


class IndexedPlaceSerializer(serializers.ModelSerializer[SpatialElement]):
    class Meta:
        model = SpatialElement
        fields = ["global_id", "ifc_class", "name", "parent"]
        read_only_fields = fields


class IndexSerializer(serializers.Serializer[Any]):
    """Each list but `places` has an entry for each element."""

    places = IndexedPlaceSerializer(many=True, help_text="Each comes before those within it.")
    global_ids = serializers.ListField(child=serializers.CharField())
    names = serializers.ListField(child=serializers.CharField())
    classes = serializers.ListField(child=serializers.CharField())
    holders = serializers.ListField(
        child=serializers.IntegerField(allow_null=True), help_text="Numbers in `places`, from 0."
    )


class StanceSerializer(serializers.Serializer[Any]):
    anchor = serializers.ListField(
        child=serializers.FloatField(), help_text="A point in the model's own metres."
    )
    longitude = serializers.FloatField()
    latitude = serializers.FloatField()
    level = serializers.FloatField()
    height_m = serializers.FloatField(help_text="Above the WGS 84 ellipsoid.")
    turn = serializers.FloatField(help_text="Degrees from true east to the model's x axis.")


class StancesSerializer(serializers.Serializer[Any]):
    middle = StanceSerializer(help_text="By the middle of its base.")
    origin = StanceSerializer(allow_null=True, help_text="Null if its origin is far from it.")


class ExportOptionsSerializer(serializers.Serializer[Any]):
    """They match the command line's options."""

    format = serializers.ChoiceField(list(EXPORT_FORMATS))
    out_crs = serializers.CharField(default="", allow_blank=True, help_text="Not of tiles or glb.")
    lod = serializers.IntegerField(
        default=4, min_value=0, max_value=4, help_text="Level of detail."
    )
    by_class = serializers.BooleanField(default=False, help_text="A multipatch layer per class.")
    properties = serializers.BooleanField(default=False, help_text="All of them, in tiles or glb.")
    plain = serializers.BooleanField(default=False, help_text="Tiles that QGIS can read.")

    def validate_out_crs(self, text: str) -> str:
        return parsed(projected_crs_code, text) if text else ""

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        to = EXPORT_FORMATS[attrs["format"]][0]
        if attrs["by_class"] and to != "multipatch":
            raise serializers.ValidationError({"by_class": "Only multipatch has this option."})
        if attrs["out_crs"] and to in ("3dtiles", "glb"):
            raise serializers.ValidationError({"out_crs": "Tiles and glb have no such option."})
        return attrs


class SimplifyingSerializer(serializers.Serializer[Any]):
    external = serializers.DictField(
        child=serializers.BooleanField(allow_null=True),
        default=dict,
        help_text="Verdicts by GlobalId. They outlast new versions; null takes one back.",
    )

    def validate_external(self, wanted: dict[str, Any]) -> dict[str, Any]:
        known = set(self.context["version"].elements.values_list("global_id", flat=True))
        if unknown := [
            key for key, each in wanted.items() if each is not None and key not in known
        ]:
            raise serializers.ValidationError(f"It has no element {some_of(unknown, 3)}.")
        return wanted
