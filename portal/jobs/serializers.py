from typing import Any

from rest_framework import serializers

from geomodel.boreholes.readers.fields import FIELDS
from geomodel.core.crs import crs_code
from geomodel.core.placement import parse_point, parse_position
from monitoring.zones import parse_zone
from portal.api.fields import FiniteField, MomentField, parsed
from portal.jobs.exports import address_of
from portal.jobs.models import Export, Job
from portal.projects.serializers import UploadSerializer

FIELD_NAMES = list(FIELDS)
IMPORT_KINDS = [
    "ifc",
    "boreholes",
    "field",
    "readings",
    "sensors",
    "terrain",
    "geology",
    "alignment",
    "excavation",
    "photo",
    "overlay",
]


class ColumnChoiceSerializer(serializers.Serializer[Any]):
    heading = serializers.CharField(allow_blank=True)
    field = serializers.ChoiceField(FIELD_NAMES)
    unit = serializers.CharField(required=False, allow_blank=True, max_length=40)
    table = serializers.CharField(required=False, allow_blank=True, help_text="If not all.")


class OptionsSerializer(serializers.Serializer[Any]):
    """Answers to what a file leaves open. They match the command line's options."""

    kind = serializers.ChoiceField(IMPORT_KINDS, required=False, help_text="If not as detected.")
    crs = serializers.CharField(required=False, help_text="Of the file, if not the project's.")
    at = serializers.CharField(required=False, help_text="LON,LAT,LEVEL of a model's origin.")
    turn = FiniteField(
        required=False, help_text="With `at`: degrees from true east to the model's x axis."
    )
    anchor = serializers.CharField(
        required=False, help_text="With `at`: X,Y,Z of the model's point to put there, in metres."
    )
    own_position = serializers.BooleanField(
        required=False, allow_null=True, help_text="Do not keep an earlier version's position."
    )
    timezone = serializers.CharField(required=False, help_text="If not the project's.")
    rate_hz = FiniteField(required=False, min_value=1e-6, max_value=1e6)
    start = MomentField(required=False, help_text="Of readings with no dates.")
    day_first = serializers.BooleanField(required=False, allow_null=True)
    decimal = serializers.ChoiceField([".", ","], required=False)
    encoding = serializers.CharField(required=False, max_length=40)
    review = serializers.BooleanField(
        required=False, allow_null=True, help_text="Only read boreholes, and store a preview."
    )
    columns = ColumnChoiceSerializer(many=True, required=False)
    length_unit = serializers.ChoiceField(["m", "ft"], required=False)
    swap_axes = serializers.BooleanField(required=False, allow_null=True)
    starting_rules = serializers.BooleanField(
        required=False, allow_null=True, help_text="Give units to intervals that have no code."
    )

    def validate_crs(self, text: str) -> str:
        return parsed(crs_code, text)

    def validate_at(self, text: str) -> str:
        parsed(parse_position, text)
        return text

    def validate_anchor(self, text: str) -> str:
        parsed(parse_point, text)
        return text

    def validate_timezone(self, text: str) -> str:
        parsed(parse_zone, text)
        return text

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "at" not in attrs and attrs.keys() & {"turn", "anchor"}:
            raise serializers.ValidationError({"at": "A turn or an anchor needs a position too."})
        if "start" in attrs:
            attrs["start"] = attrs["start"].isoformat()
        return {name: value for name, value in attrs.items() if value is not None}


class FilesSerializer(OptionsSerializer):
    files = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True), allow_empty=False
    )


class ProblemSerializer(serializers.Serializer[Any]):
    severity = serializers.ChoiceField(["info", "warning", "error"])
    where = serializers.CharField()
    message = serializers.CharField()


class ProblemCountsSerializer(serializers.Serializer[Any]):
    info = serializers.IntegerField(default=0)
    warning = serializers.IntegerField(default=0)
    error = serializers.IntegerField(default=0)


class MadeSerializer(serializers.Serializer[Any]):
    """What a job that succeeded has made or added to."""

    next_job = serializers.UUIDField(required=False, help_text="It completes the import.")
    asset = serializers.UUIDField(required=False)
    excavation = serializers.UUIDField(required=False)
    base_map = serializers.UUIDField(required=False)
    boreholes = serializers.UUIDField(required=False, help_text="Its entry in borehole-imports.")
    download = serializers.CharField(required=False, help_text="The address of an export.")
    sensors = serializers.ListField(child=serializers.UUIDField(), required=False)
    start = serializers.DateTimeField(required=False, help_text="Of its readings.")
    end = serializers.DateTimeField(required=False, help_text="Of its readings.")


class JobSerializer(serializers.ModelSerializer[Job]):
    uploads = UploadSerializer(many=True)
    options = OptionsSerializer()
    made = MadeSerializer()
    problem_counts = ProblemCountsSerializer()
    created_by = serializers.CharField(allow_null=True)

    class Meta:
        model = Job
        fields = [
            "id", "kind", "title", "state", "progress", "step", "message", "error_code",
            "made", "problem_counts", "uploads", "options", "created_by", "created_at",
            "started_at", "finished_at",
        ]  # fmt: skip


class JobReportSerializer(JobSerializer):
    problems = ProblemSerializer(many=True)

    class Meta(JobSerializer.Meta):
        fields = [*JobSerializer.Meta.fields, "problems"]


class QueuedSerializer(serializers.Serializer[Any]):
    jobs = JobSerializer(many=True)


class ExportSerializer(serializers.ModelSerializer[Export]):
    url = serializers.SerializerMethodField()

    class Meta:
        model = Export
        fields = ["id", "subject", "label", "file_name", "size_bytes", "url", "job", "expires_at"]

    def get_url(self, export: Export) -> str:
        return address_of(export)
