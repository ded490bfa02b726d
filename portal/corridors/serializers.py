from copy import copy
from typing import Any

import numpy as np
from rest_framework import serializers

from geomodel.corridors.passage import at_depth
from portal.api.fields import FiniteField, GeoJsonField
from portal.corridors.models import Corridor
from portal.corridors.services import corridor_of
from portal.corridors.work import MOST_POINTS
from portal.ground.questions import Questions
from portal.ground.serializers import SheetSerializer, VolumeSerializer


class CorridorSerializer(serializers.ModelSerializer[Corridor]):
    """Two `levels` for a longer line are those of its ends, with one gradient between them."""

    line = GeoJsonField("LineString")
    levels = serializers.ListField(child=FiniteField(), required=False, min_length=2)
    depth_m = FiniteField(write_only=True, required=False, help_text="Of both ends, for levels.")
    start_chainage_m = FiniteField(required=False, min_value=-1e8, max_value=1e8)

    class Meta:
        model = Corridor
        fields = [
            "id", "name", "line", "levels", "depth_m", "start_chainage_m", "shape", "width_m",
            "height_m", "side_slope", "rise_m",
        ]  # fmt: skip

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        row: Any = copy(self.instance) or Corridor(project=self.context["view"].project, levels=[])
        depth = attrs.pop("depth_m", None)
        for name, value in attrs.items():
            setattr(row, name, value)
        if len(row.line) > MOST_POINTS:
            raise serializers.ValidationError({"line": f"It may have {MOST_POINTS:,} points."})
        if depth is not None or len(row.levels) != len(row.line):
            if depth is None and len(row.levels) != 2:
                words = "Give one for each point of the line, or one for each end, or depth_m."
                raise serializers.ValidationError({"levels": words})
            attrs["levels"] = row.levels = _graded(row, depth)
        corridor_of(row)
        return attrs


def _graded(row: Corridor, depth: float | None) -> list[float]:
    ends, row.levels = row.levels, [0.0] * len(row.line)
    if depth is not None:
        ground = Questions.of(row.project).model
        ends = at_depth(corridor_of(row, ground.crs).alignment, ground, depth).points[[0, -1], 2]
    steps = np.diff(row.line.coords, axis=0) * [np.cos(np.radians(row.line[0][1])), 1]
    along = np.cumsum([0, *np.hypot(*steps.T)])
    return [*np.interp(along, along[[0, -1]], ends).round(3).tolist()]


class StretchSerializer(serializers.Serializer[Any]):
    start = serializers.FloatField()
    end = serializers.FloatField()
    shares = serializers.DictField(child=serializers.FloatField(), help_text="Of the face.")
    volume_m3 = serializers.FloatField()
    least_cover_m = serializers.FloatField(allow_null=True)


class PassageSerializer(serializers.Serializer[Any]):
    length_m = serializers.FloatField()
    outside_m = serializers.FloatField(help_text="The length beyond or below the model.")
    volumes = VolumeSerializer(many=True)
    stretches = StretchSerializer(many=True)


class LongSectionSerializer(SheetSerializer):
    format = serializers.ChoiceField(["svg", "pdf", "dxf", "csv"], help_text="csv has the faces.")
