from typing import Any

from rest_framework import serializers

from portal.api.fields import GeoJsonField
from portal.boreholes import serializers as holes
from portal.field.changes import FieldChangeSerializer
from portal.field.models import FieldLog, FieldSettings
from portal.jobs.serializers import ProblemSerializer

OUTCOMES = ["stored", "duplicate", "conflict", "refused"]
MOST_CHANGES = 500


def _numbers(**more: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(), **more)


def _words() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(max_length=60), max_length=60)


class SyncSerializer(serializers.Serializer[Any]):
    author = serializers.CharField(help_text="Who made the changes. It must be who is signed in.")
    changes = serializers.ListField(child=serializers.DictField(), max_length=MOST_CHANGES)
    after = serializers.UUIDField(required=False, help_text="The last change that was fetched.")


class ChangeReceiptSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    outcome = serializers.ChoiceField(OUTCOMES)
    message = serializers.CharField()


class SyncedSerializer(serializers.Serializer[Any]):
    receipts = ChangeReceiptSerializer(many=True)
    changes = FieldChangeSerializer(many=True, help_text="Everybody's next ones, oldest first.")
    has_more = serializers.BooleanField()
    is_reset = serializers.BooleanField(help_text="`after` is unknown: send everything again.")
    approved = serializers.ListField(child=serializers.UUIDField(), help_text="Those logs' ids.")


class PieceSerializer(serializers.Serializer[Any]):
    author = serializers.CharField()
    id = serializers.UUIDField(help_text="That of its entry in the log.")
    size = serializers.IntegerField(min_value=1, help_text="Of the whole photo, in bytes.")
    checksum = serializers.IntegerField(min_value=0, max_value=2**32 - 1, help_text="Its CRC-32.")
    offset = serializers.IntegerField(min_value=0)


class ReceivedSerializer(serializers.Serializer[Any]):
    received = serializers.IntegerField(help_text="The offset of the next piece.")


class PickListsSerializer(serializers.Serializer[Any]):
    strength = _words()
    colour = _words()
    secondary = _words()
    principal = _words()
    sample = _words()
    method = _words()


class FieldSettingsSerializer(serializers.ModelSerializer[FieldSettings]):
    pick_lists = PickListsSerializer()

    class Meta:
        model = FieldSettings
        fields = ["approves_automatically", "pick_lists"]


class FieldLinkSerializer(serializers.Serializer[Any]):
    address = serializers.CharField()
    code = serializers.CharField(help_text="Its QR code, as a data: address.")


class PackedHoleSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    name = serializers.CharField()
    spot = _numbers(allow_null=True, help_text="Longitude and latitude.")
    is_planned = serializers.BooleanField(help_text="It has no log yet.")
    depth = serializers.FloatField(allow_null=True)


class PackedUnitSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    name = serializers.CharField()
    colour = serializers.CharField()


class PackedGridSerializer(serializers.Serializer[Any]):
    middle = _numbers()
    x = _numbers(help_text="Metres for 1, u, v, u², uv and v², the degrees from the middle.")
    y = _numbers()


class PackedPictureSerializer(serializers.Serializer[Any]):
    url = serializers.CharField()
    box = _numbers(help_text="West, south, east and north.")


class PackedLogSerializer(serializers.Serializer[Any]):
    spot = _numbers()
    units = serializers.ListField(child=serializers.CharField())
    bases = _numbers()


class PackSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    name = serializers.CharField()
    crs = serializers.CharField()
    crs_name = serializers.CharField()
    crs_unit_m = serializers.FloatField()
    grid = PackedGridSerializer(allow_null=True)
    outline = serializers.ListField(child=_numbers())
    units = PackedUnitSerializer(many=True)
    pick_lists = PickListsSerializer()
    holes = PackedHoleSerializer(many=True)
    pictures = PackedPictureSerializer(many=True)
    predictions = PackedLogSerializer(many=True)
    spacing_m = serializers.FloatField(help_text="Between the predictions.")


class FieldLogSerializer(serializers.ModelSerializer[FieldLog]):
    id = serializers.UUIDField(source="key")
    location = GeoJsonField("Point", allow_null=True)
    height_m = serializers.FloatField(allow_null=True)

    class Meta:
        model = FieldLog
        fields = [
            "id", "name", "location", "height_m", "state", "is_finished", "remark", "borehole",
            "changed_at",
        ]  # fmt: skip


class RivalSerializer(serializers.Serializer[Any]):
    change = serializers.UUIDField()
    author = serializers.CharField()
    value = serializers.JSONField(allow_null=True)


class FieldConflictSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    entry = serializers.DictField(allow_null=True, help_text="The one that it is a field of.")
    rivals = RivalSerializer(many=True)


class FieldPhotoSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    depth = serializers.FloatField(allow_null=True)
    text = serializers.CharField()
    url = serializers.CharField(allow_null=True, help_text="Null while it is on its way.")


class FieldIntervalSerializer(serializers.Serializer[Any]):
    top = serializers.FloatField()
    base = serializers.FloatField()
    unit = serializers.CharField(allow_null=True)
    description = serializers.CharField()


class FieldRecordSerializer(serializers.Serializer[Any]):
    ground_level = serializers.FloatField(allow_null=True)
    depth = serializers.FloatField(allow_null=True)
    method = serializers.CharField()
    remarks = serializers.CharField()
    extras = serializers.DictField(child=serializers.CharField())
    intervals = FieldIntervalSerializer(many=True)
    water = holes.WaterSerializer(many=True)
    samples = holes.SampleSerializer(many=True)
    measurements = holes.MeasurementSerializer(many=True)


class WholeLogSerializer(serializers.Serializer[Any]):
    log = FieldLogSerializer()
    authors = serializers.ListField(child=serializers.CharField())
    record = FieldRecordSerializer()
    photos = FieldPhotoSerializer(many=True)
    conflicts = FieldConflictSerializer(many=True)
    problems = ProblemSerializer(many=True)


class ApprovalSerializer(serializers.Serializer[Any]):
    force = serializers.BooleanField(default=False, help_text="Despite the refusal `would_lose`.")
