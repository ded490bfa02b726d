from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from geomodel.core.crs import projected_crs_code
from geomodel.ground.subjects import SUBJECTS
from portal.api.fields import FiniteField, GeoJsonField, parsed
from portal.boreholes.serializers import StatisticsSerializer
from portal.ground.models import GroundModel, GroundSettings, GroundVersion, Stratum, Terrain
from portal.ground.work import EXPORT_FORMATS
from portal.jobs.serializers import ProblemSerializer

_MOST_POINTS = 200


class GroundModelSerializer(serializers.ModelSerializer[GroundModel]):
    number = serializers.IntegerField(source="version.number", allow_null=True, default=None)

    class Meta:
        model = GroundModel
        fields = ["id", "layer", "number", "method", "accuracy", "contact_rmse_m", "created_at"]


class VolumeSerializer(serializers.Serializer[Any]):
    unit = serializers.CharField()
    volume_m3 = serializers.FloatField()


class VolumeChangeSerializer(VolumeSerializer):
    change_m3 = serializers.FloatField(allow_null=True, help_text="From the version before.")


class GroundVersionSerializer(serializers.ModelSerializer[GroundVersion]):
    volumes = VolumeChangeSerializer(many=True)

    class Meta:
        model = GroundVersion
        fields = [
            "id", "number", "repeats", "method", "accuracy", "borehole_count", "volumes",
            "actor_name", "created_at",
        ]  # fmt: skip


class GroundSettingsSerializer(serializers.ModelSerializer[GroundSettings]):
    outline = GeoJsonField("Polygon", allow_null=True)
    margin_m = FiniteField(allow_null=True, min_value=1, max_value=200_000)
    base_level = FiniteField(allow_null=True, min_value=-19_000, max_value=9_000)

    class Meta:
        model = GroundSettings
        fields = ["method", "outline", "margin_m", "base_level", "imported_from"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("imported_from"):
            words = "It can only be cleared. To import geology, upload it with kind=geology."
            raise serializers.ValidationError({"imported_from": words})
        return attrs | ({"imported_file": ""} if "imported_from" in attrs else {})


class MassSerializer(serializers.Serializer[Any]):
    id = serializers.CharField(help_text="Its GlobalId in the tiles.")
    name = serializers.CharField()
    kind = serializers.CharField(help_text="bed, lens, boulder or cavity.")
    volume_m3 = serializers.FloatField()
    top_level = serializers.FloatField()
    base_level = serializers.FloatField()
    host = serializers.CharField(help_text="The unit that it is cut out of, if any.")
    holes = serializers.ListField(child=serializers.CharField(), help_text="Those that met it.")


class StratumSerializer(serializers.ModelSerializer[Stratum]):
    outline = GeoJsonField("MultiPolygon")
    masses = MassSerializer(many=True)
    statistics = StatisticsSerializer(many=True)

    class Meta:
        model = Stratum
        fields = [
            "global_id", "model", "name", "position", "colour", "volume_m3", "area_m2",
            "max_thickness_m", "top_level", "base_level", "least_depth_m", "greatest_depth_m",
            "outline", "masses", "statistics",
        ]  # fmt: skip


class TerrainSerializer(serializers.ModelSerializer[Terrain]):
    file_name = serializers.CharField(source="upload.name")

    class Meta:
        model = Terrain
        fields = ["id", "upload", "file_name", "crs", "cell_m"]


class _Figures(serializers.Serializer[Any]):
    accuracy = serializers.FloatField(allow_null=True)
    baseline_accuracy = serializers.FloatField(allow_null=True, help_text="Of the nearest hole.")
    contact_rmse_m = serializers.FloatField(allow_null=True)
    baseline_contact_rmse_m = serializers.FloatField(allow_null=True)


class ScoreSerializer(_Figures):
    name = serializers.CharField()
    length_m = serializers.FloatField()


class ValidationSerializer(_Figures):
    interval_coverage = serializers.FloatField(allow_null=True, help_text="Of the 90% intervals.")
    contact_count = serializers.IntegerField()
    units = ScoreSerializer(many=True)
    holes = ScoreSerializer(many=True)


class _Spot(serializers.Serializer[Any]):
    x = serializers.FloatField(help_text="In metres, in the model's CRS.")
    y = serializers.FloatField(help_text="In metres, in the model's CRS.")
    longitude = serializers.FloatField()
    latitude = serializers.FloatField()
    height_m = serializers.FloatField(help_text="Of the ground, above the ellipsoid.")


class SuggestionSerializer(_Spot):
    gain = serializers.FloatField(help_text="About the share of the doubt that it would remove.")


class TrustSerializer(serializers.Serializer[Any]):
    crs = serializers.CharField()
    weights = serializers.DictField(child=serializers.FloatField(), help_text="Of each method.")
    validation = ValidationSerializer()
    suggestions = SuggestionSerializer(many=True, help_text="Where to drill next, the best first.")
    problems = ProblemSerializer(many=True)


class PointQuerySerializer(serializers.Serializer[Any]):
    point = GeoJsonField("Point")


class PredictedSerializer(serializers.Serializer[Any]):
    top = serializers.FloatField()
    base = serializers.FloatField()
    unit = serializers.CharField()
    kind = serializers.CharField()
    probability = serializers.FloatField(allow_null=True)
    margin_m = serializers.FloatField(allow_null=True, help_text="Half the top's 90% interval.")


class VirtualHoleSerializer(_Spot):
    ground_level = serializers.FloatField()
    water_depth = serializers.FloatField(allow_null=True)
    is_inside = serializers.BooleanField()
    intervals = PredictedSerializer(many=True)


class LineQuerySerializer(serializers.Serializer[Any]):
    line = GeoJsonField("LineString")

    def validate_line(self, line: Any) -> Any:
        if len(line) > _MOST_POINTS:
            raise serializers.ValidationError(f"A line may have {_MOST_POINTS} points.")
        return line


class SheetSerializer(serializers.Serializer[Any]):
    format = serializers.ChoiceField(["svg", "pdf", "dxf"])
    within_m = FiniteField(required=False, min_value=0, help_text="How near the holes shown are.")
    exaggeration = FiniteField(required=False, min_value=1, max_value=1000)
    bands = serializers.ListField(
        child=serializers.CharField(trim_whitespace=False),
        required=False,
        max_length=200,
        help_text="The units whose tops get their 90% interval.",
    )


class SectionQuerySerializer(LineQuerySerializer, SheetSerializer):
    pass


class MapQuerySerializer(serializers.Serializer[Any]):
    format = serializers.ChoiceField(["svg", "pdf", "tif"])
    of = serializers.ChoiceField(list(SUBJECTS))
    unit = serializers.CharField(required=False, trim_whitespace=False)


class SliceQuerySerializer(serializers.Serializer[Any]):
    level = FiniteField()


@extend_schema_field({"type": "array", "items": {"type": "number"}})
class _Numbers(serializers.JSONField):
    """Too many to check one by one."""


class FacesSerializer(serializers.Serializer[Any]):
    unit = serializers.CharField()
    colour = serializers.CharField()
    triangles = _Numbers(help_text="Longitude, latitude and height of each corner in turn.")


class VolumeQuerySerializer(serializers.Serializer[Any]):
    outline = GeoJsonField("Polygon")
    above = FiniteField(required=False, help_text="Count only what is above this level.")


class VolumesSerializer(serializers.Serializer[Any]):
    area_m2 = serializers.FloatField()
    covered_m2 = serializers.FloatField(help_text="The part of that which the model covers.")
    volumes = VolumeSerializer(many=True)


class FoundationQuerySerializer(serializers.Serializer[Any]):
    asset = serializers.UUIDField()


class PassedSerializer(serializers.Serializer[Any]):
    unit = serializers.CharField()
    top_level = serializers.FloatField()
    base_level = serializers.FloatField()
    length_m = serializers.FloatField()


class FoundationSerializer(serializers.Serializer[Any]):
    global_id = serializers.CharField(source="id")
    name = serializers.CharField()
    ifc_class = serializers.CharField()
    base_level = serializers.FloatField()
    passes = PassedSerializer(many=True)
    bears_on = serializers.DictField(child=serializers.FloatField(), help_text="Each unit's share.")
    left_below_m = serializers.FloatField(allow_null=True, help_text="Of the main bearing unit.")


class GroundExportSerializer(serializers.Serializer[Any]):
    format = serializers.ChoiceField(list(EXPORT_FORMATS))
    out_crs = serializers.CharField(default="", allow_blank=True)
    split_mb = FiniteField(default=None, allow_null=True, min_value=0.1, help_text="Of IFC.")

    def validate_out_crs(self, text: str) -> str:
        return parsed(projected_crs_code, text) if text else ""

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["split_mb"] and EXPORT_FORMATS[attrs["format"]].to != "ifc":
            raise serializers.ValidationError({"split_mb": "Only IFC can be split."})
        return attrs
