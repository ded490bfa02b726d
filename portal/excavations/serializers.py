from typing import Any
from uuid import uuid4

from rest_framework import serializers

from geomodel.excavation.parameters import InvalidParameter
from geomodel.excavation.pit import Pit
from portal.api.fields import FiniteField, GeoJsonField, PlainValueField
from portal.excavations import services
from portal.excavations.models import Excavation
from portal.excavations.tasks import revision_of
from portal.excavations.work import EXPORT_FORMATS
from portal.ground.serializers import FacesSerializer
from portal.jobs.serializers import ProblemSerializer

FORMAT_NAMES = list(EXPORT_FORMATS)


class DefinitionSerializer(serializers.Serializer[Any]):
    definition = serializers.DictField(
        help_text="The keys and values of an excavation's TOML file."
    )

    def validate(self, attrs: dict[str, Any]) -> Any:
        return {"pit": _pit(self, attrs["definition"])}


def _pit(serializer: serializers.Serializer[Any], values: dict[str, Any]) -> Pit:
    try:
        return services.pit_of(serializer.context["view"].project, values)
    except InvalidParameter as error:
        raise serializers.ValidationError({f"definition.{error.field}": error.reason}) from None


class ExcavationSerializer(serializers.ModelSerializer[Excavation]):
    definition = serializers.DictField(help_text="The keys and values of its TOML file.")
    outline = GeoJsonField("Polygon", read_only=True)
    steps = serializers.ListField(child=serializers.CharField(), read_only=True)
    built = serializers.DictField(
        child=serializers.IntegerField(), read_only=True, help_text="Each member's step, by id."
    )
    dug = serializers.DictField(
        child=serializers.IntegerField(),
        read_only=True,
        help_text="The step that takes out each feature of the layer 'dug', by id.",
    )
    revision = serializers.SerializerMethodField(help_text="The subject of its exports.")

    class Meta:
        model = Excavation
        fields = [
            "id",
            "name",
            "definition",
            "outline",
            "asset",
            "steps",
            "built",
            "dug",
            "revision",
        ]
        read_only_fields = ["name", "asset"]

    def get_revision(self, row: Excavation) -> str:
        return revision_of(row)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "definition" not in attrs:
            return {}
        key = self.instance.id if isinstance(self.instance, Excavation) else uuid4()
        return services.columns_of(_pit(self, attrs["definition"]), key) | {"id": key}


class DrawnSerializer(serializers.Serializer[Any]):
    outline = GeoJsonField("Polygon")


class PitPreviewSerializer(serializers.Serializer[Any]):
    faces = FacesSerializer(many=True)
    members = serializers.ListField(child=serializers.CharField())
    problems = ProblemSerializer(many=True)


class ParameterSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    unit = serializers.CharField()
    is_layout = serializers.BooleanField(help_text="If so, no single member can override it.")
    default = PlainValueField()
    least = serializers.FloatField(allow_null=True)
    most = serializers.FloatField(allow_null=True)
    choices = serializers.ListField(child=serializers.CharField())


class MemberKindSerializer(serializers.Serializer[Any]):
    family = serializers.CharField()
    kind = serializers.CharField()
    title = serializers.CharField()
    parameters = ParameterSerializer(many=True)


class DugSoilSerializer(serializers.Serializer[Any]):
    stage = serializers.IntegerField()
    floor_depth_m = serializers.FloatField()
    unit = serializers.CharField()
    volume_m3 = serializers.FloatField()


class QuantitySerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    material = serializers.CharField()
    group = serializers.CharField()
    count = serializers.IntegerField()
    length_m = serializers.FloatField()
    volume_m3 = serializers.FloatField()
    mass_kg = serializers.FloatField()


class ToeSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    name = serializers.CharField()
    level = serializers.FloatField()
    embedment_m = serializers.FloatField(help_text="Below the pit's floor.")
    unit = serializers.CharField(allow_null=True)


class BondSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    name = serializers.CharField()
    lengths_m = serializers.DictField(child=serializers.FloatField(), help_text="By unit.")
    outside_m = serializers.FloatField()


class PitSurveySerializer(serializers.Serializer[Any]):
    soil = DugSoilSerializer(many=True)
    quantities = QuantitySerializer(many=True)
    toes = ToeSerializer(many=True)
    bonds = BondSerializer(many=True)
    problems = ProblemSerializer(many=True)


class PitExportSerializer(serializers.Serializer[Any]):
    format = serializers.ChoiceField(FORMAT_NAMES)
    ground = serializers.BooleanField(default=False, help_text="A mesh always has it.")
    size_m = FiniteField(default=None, allow_null=True, min_value=0.1, max_value=100)
    margin_m = FiniteField(default=None, allow_null=True, min_value=1, max_value=10_000)
    order = serializers.IntegerField(default=1, min_value=1, max_value=2)
