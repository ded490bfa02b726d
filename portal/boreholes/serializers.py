from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from geomodel.boreholes.checks import HIGHEST_LEVEL, rechecked
from geomodel.boreholes.log_checks import DEEPEST
from geomodel.boreholes.quantities import QUANTITIES
from geomodel.boreholes.readers.fields import FIELDS
from geomodel.boreholes.records import DETAILS, INTERVAL_TEXTS
from geomodel.core.crs import crs_code, is_geographic, metres_per_unit
from geomodel.core.report import Report
from portal.api.fields import FiniteField, GeoJsonField, PlainValueField, parsed
from portal.boreholes import storage
from portal.boreholes.models import Borehole, BoreholeImport, Interval, Revision
from portal.boreholes.tasks import EXPORT_FORMATS
from portal.jobs.serializers import FIELD_NAMES, ProblemSerializer


def _text(**more: Any) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=20_000, **more)


def _number(least: float, most: float, **more: Any) -> FiniteField:
    return FiniteField(required=False, allow_null=True, min_value=least, max_value=most, **more)


def _depth() -> FiniteField:
    return FiniteField(min_value=0, max_value=DEEPEST)


def _extras() -> serializers.DictField:
    return serializers.DictField(child=serializers.CharField(), required=False)


class DayField(serializers.CharField):
    """A day in ISO 8601, or nothing."""

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, allow_blank=True, **options)

    def to_internal_value(self, data: Any) -> str:
        return serializers.DateField().to_internal_value(data).isoformat()


class _Span(serializers.Serializer[Any]):
    top = _depth()
    base = _number(0, DEEPEST)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("base") is not None and attrs["base"] <= attrs["top"]:
            raise serializers.ValidationError({"base": "It must be below the top."})
        return attrs


class IntervalSerializer(_Span, serializers.ModelSerializer[Interval]):
    base = _depth()
    extras = _extras()

    class Meta:
        model = Interval
        fields = ["top", "base", "unit", "model_unit", *INTERVAL_TEXTS, "extras"]
        read_only_fields = ["model_unit"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return super().validate(attrs) | {"unit": attrs.get("unit") or None}


class StationSerializer(serializers.Serializer[Any]):
    depth = _depth()
    inclination_deg = FiniteField(min_value=0.001, max_value=90)
    azimuth_deg = FiniteField(min_value=0, max_value=360)


class WaterSerializer(serializers.Serializer[Any]):
    depth = FiniteField(min_value=-500, max_value=DEEPEST)
    kind = serializers.ChoiceField(["strike", "level"])
    date = DayField()
    note = _text()


class SampleSerializer(_Span):
    reference = _text()
    kind = _text()
    description = _text()


class MeasurementSerializer(_Span):
    name = serializers.CharField(max_length=200, help_text="Of a quantity, or an extra property.")
    value = FiniteField(required=False, allow_null=True)
    unit = _text(help_text="A quantity always has its own.")
    text = _text(help_text="What was reported, where that is more than a number.")
    is_refusal = serializers.BooleanField(required=False)
    sample = _text()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("value") is None and not (attrs.get("text") or attrs.get("is_refusal")):
            raise serializers.ValidationError({"value": "Give a value, a text or a refusal."})
        if quantity := QUANTITIES.get(attrs["name"]):
            if attrs.get("unit") not in (None, "", quantity.unit):
                raise serializers.ValidationError({"unit": f"Give it in '{quantity.unit}'."})
            attrs["unit"] = quantity.unit
        return super().validate(attrs)


class BoreholeSerializer(serializers.ModelSerializer[Borehole]):
    location = GeoJsonField("Point", allow_null=True, read_only=True)
    intervals = IntervalSerializer(many=True, required=False)
    height_m = serializers.FloatField(
        allow_null=True, read_only=True, help_text="The collar's height above the WGS 84 ellipsoid."
    )
    crs_unit_m = serializers.SerializerMethodField(
        help_text="The length of the CRS's own unit, or null for degrees."
    )
    x = _number(-1e8, 1e8, help_text="As surveyed, in the CRS's own unit.")
    y = _number(-1e8, 1e8, help_text="As surveyed, in the CRS's own unit.")
    ground_level = _number(-HIGHEST_LEVEL, HIGHEST_LEVEL)
    depth = _number(0, DEEPEST)
    inclination_deg = _number(0.001, 90, help_text="Down from the horizontal.")
    azimuth_deg = _number(0, 360, help_text="Clockwise from north.")
    diameter_mm = _number(1, 100_000)

    class Meta:
        model = Borehole
        fields = [
            "id", "name", "crs", "crs_unit_m", "x", "y", "location", "ground_level",
            "estimated_level", "level_source", "height_m", "depth", "inclination_deg",
            "azimuth_deg", "diameter_mm", "intervals",
        ]  # fmt: skip
        read_only_fields = ["estimated_level", "level_source"]

    def get_fields(self) -> dict[str, Any]:
        texts = {
            n: (DayField if n.endswith("date") else _text)(source=f"header.{n}") for n in DETAILS
        }
        return super().get_fields() | texts

    def get_crs_unit_m(self, hole: Borehole) -> float | None:
        return metres_per_unit(hole.crs) if hole.crs and not is_geographic(hole.crs) else None


class BoreholeRecordSerializer(BoreholeSerializer):
    """A list that is sent replaces the one that is stored."""

    extras = _extras()
    survey = StationSerializer(many=True, required=False)
    water = WaterSerializer(many=True, required=False)
    samples = SampleSerializer(many=True, required=False)
    measurements = MeasurementSerializer(many=True, required=False)
    problems = serializers.SerializerMethodField()

    class Meta(BoreholeSerializer.Meta):
        fields = [*BoreholeSerializer.Meta.fields, "extras", *storage.LISTS, "problems"]

    def validate_crs(self, text: str) -> str:
        return parsed(crs_code, text) if text else ""

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return {**attrs.pop("header", {}), **attrs}

    @extend_schema_field(ProblemSerializer(many=True))
    def get_problems(self, row: Borehole) -> Any:
        rechecked(storage.load_one(row).hole, report := Report())
        return ProblemSerializer(report.problems, many=True).data


class DifferenceSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    old = PlainValueField(allow_null=True, help_text="Of a list, its length.")
    new = PlainValueField(allow_null=True)


class RevisionSerializer(serializers.ModelSerializer[Revision]):
    actor = serializers.CharField(source="actor_name")
    changes = DifferenceSerializer(many=True)

    class Meta:
        model = Revision
        fields = ["at", "actor", "cause", "changes"]


class LogSerializer(serializers.Serializer[Any]):
    sheets = serializers.ListField(child=serializers.CharField(), help_text="Each as SVG.")


class BoreholeExportSerializer(serializers.Serializer[Any]):
    format = serializers.ChoiceField(list(EXPORT_FORMATS))
    ids = serializers.ListField(child=serializers.UUIDField(), default=list, max_length=20_000)
    coded = serializers.BooleanField(default=False, help_text="Model units, not those logged.")

    def validate_ids(self, ids: list[Any]) -> list[str]:
        return sorted(map(str, ids))


class ColumnSerializer(serializers.Serializer[Any]):
    heading = serializers.CharField()
    field = serializers.ChoiceField(FIELD_NAMES)
    unit = serializers.CharField()
    examples = serializers.ListField(child=serializers.CharField())


class TableSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    row_count = serializers.IntegerField()
    columns = ColumnSerializer(many=True)


class FaultSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class CollarSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    longitude = serializers.FloatField()
    latitude = serializers.FloatField()


class PreviewSerializer(serializers.Serializer[Any]):
    fault = FaultSerializer(allow_null=True, help_text="What would stop the import.")
    tables = TableSerializer(many=True)
    crs = serializers.CharField()
    crs_name = serializers.CharField()
    collars = CollarSerializer(many=True)
    hole_count = serializers.IntegerField()
    interval_count = serializers.IntegerField()
    uncoded_count = serializers.IntegerField()
    sample_count = serializers.IntegerField()
    result_count = serializers.IntegerField()
    starting_units = serializers.ListField(child=serializers.CharField())


class ImportSerializer(serializers.ModelSerializer[BoreholeImport]):
    preview = PreviewSerializer(allow_null=True)

    class Meta:
        model = BoreholeImport
        fields = ["id", "job", "preview", "undone_at"]


class FieldSerializer(serializers.Serializer[Any]):
    name = serializers.ChoiceField(FIELD_NAMES)
    title = serializers.CharField()
    kind = serializers.CharField()
    unit = serializers.CharField(allow_null=True, help_text="Of a quantity; else null.")


FIELD_LIST = [
    {
        "name": n,
        "title": f.label,
        "kind": f.kind,
        "unit": QUANTITIES[n].unit if n in QUANTITIES else None,
    }
    for n, f in FIELDS.items()
]


class StatisticsSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField(source="label")
    unit = serializers.CharField()
    stratum = serializers.CharField(help_text="The model unit, or blank for none.")
    count = serializers.IntegerField()
    refusals = serializers.IntegerField()
    least = serializers.FloatField(allow_null=True)
    median = serializers.FloatField(allow_null=True)
    mean = serializers.FloatField(allow_null=True)
    greatest = serializers.FloatField(allow_null=True)
    deviation = serializers.FloatField(allow_null=True)


class PropertyQuerySerializer(serializers.Serializer[Any]):
    name = serializers.CharField(default="spt_n")
    unit = serializers.CharField(required=False, allow_blank=True)


class ResultSerializer(serializers.Serializer[Any]):
    borehole = serializers.CharField(source="hole.id")
    stratum = serializers.CharField()
    depth = serializers.FloatField(source="measurement.depth")
    level = serializers.FloatField(allow_null=True)
    value = serializers.FloatField(source="measurement.value", allow_null=True)
    is_refusal = serializers.BooleanField(source="measurement.is_refusal")
