from copy import copy
from typing import Any

from rest_framework import serializers

from geomodel.core.crs import utm_zone
from geomodel.voxels.building import check_inclusion, layout_of
from geomodel.voxels.zones import MOST_ZONES
from portal.api.fields import FiniteField, GeoJsonField
from portal.ground.questions import Questions
from portal.ground.serializers import VolumeSerializer
from portal.jobs.serializers import ProblemSerializer
from portal.voxels import services
from portal.voxels.models import Region, RegionKind, RegionShape, VoxelModel, VoxelSettings

_NEEDED = {
    RegionShape.BOX: ("centre", "east_west_m", "north_south_m"),
    RegionShape.SPHERE: ("centre",),
    RegionShape.PRISM: ("outline",),
    RegionKind.REFINEMENT: ("cell_m",),
}


def _size(**more: Any) -> FiniteField:
    return FiniteField(min_value=0.001, max_value=100_000, **more)


def _point(**more: Any) -> serializers.ListField:
    return serializers.ListField(child=FiniteField(), min_length=3, max_length=3, **more)


def _names(**more: Any) -> serializers.ListField:
    return serializers.ListField(
        child=serializers.CharField(trim_whitespace=False), max_length=500, **more
    )


class ConditionSerializer(serializers.Serializer[Any]):
    property = serializers.CharField(max_length=200)
    least = FiniteField(allow_null=True, default=None)
    below = FiniteField(allow_null=True, default=None)


class ZoneSerializer(serializers.Serializer[Any]):
    """The voxels that meet all of this, and that no earlier zone has."""

    name = serializers.CharField(max_length=100)
    colour = serializers.CharField(allow_blank=True, default="")
    units = _names(default=list, help_text="Units or inclusions; any, if empty.")
    from_depth = FiniteField(allow_null=True, default=None)
    to_depth = FiniteField(allow_null=True, default=None)
    conditions = serializers.ListField(child=ConditionSerializer(), default=list, max_length=20)


def _zones(**more: Any) -> serializers.ListField:
    return serializers.ListField(
        child=ZoneSerializer(), max_length=MOST_ZONES, required=False, **more
    )


class CellSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(help_text="A unit or a mass.")
    width_m = _size()
    height_m = _size()


class VoxelSettingsSerializer(serializers.ModelSerializer[VoxelSettings]):
    width_m = _size(allow_null=True, help_text="Of a cell. Null gives a size to suit the site.")
    height_m = _size(allow_null=True, help_text="Null gives cubes.")
    cells = serializers.ListField(child=CellSerializer(), max_length=50, help_text="Other sizes.")
    anisotropy = FiniteField(allow_null=True, min_value=1, max_value=1000, help_text="Else fitted.")
    reach_m = _size(allow_null=True, help_text="How far from a test a property has values.")
    zones = _zones()

    class Meta:
        model = VoxelSettings
        fields = [
            "is_wanted",
            "width_m",
            "height_m",
            "only",
            "cells",
            "anisotropy",
            "reach_m",
            "zones",
        ]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # In a partial update, DRF asks for no member of a nested object.
        for name, member in (("zones", ZoneSerializer), ("cells", CellSerializer)):
            if name in attrs:
                if not (whole := member(data=attrs[name], many=True)).is_valid():
                    raise serializers.ValidationError({name: whole.errors})
                attrs[name] = whole.validated_data
        services.zones_of(attrs.get("zones", ()))
        row = _changed(self.instance, attrs)
        if row.height_m and not row.width_m:
            raise serializers.ValidationError({"width_m": "A height needs a width too."})
        if attrs.keys() - {"zones"} and row.is_wanted and row.project.ground_models.exists():
            ground = Questions.of(row.project).model
            recipe = services.recipe_of(row, [], ground.crs)
            layout_of(ground, recipe.cell, recipe.only, recipe.cells)
        return attrs


class RegionSerializer(serializers.ModelSerializer[Region]):
    centre = GeoJsonField("Point", allow_null=True, required=False)
    outline = GeoJsonField("Polygon", allow_null=True, required=False)
    top_level = FiniteField(min_value=-20_000, max_value=10_000)
    base_level = FiniteField(min_value=-20_000, max_value=10_000)
    east_west_m = _size(allow_null=True, required=False, help_text="Of a box.")
    north_south_m = _size(allow_null=True, required=False, help_text="Of a box.")
    cell_m = _size(allow_null=True, required=False, help_text="Of a refinement.")
    properties = serializers.DictField(
        child=FiniteField(), required=False, help_text='By name, as "spt_n" or "Lead (mg/kg)".'
    )

    class Meta:
        model = Region
        fields = [
            "id", "name", "kind", "shape", "centre", "outline", "top_level", "base_level",
            "east_west_m", "north_south_m", "cell_m", "properties",
        ]  # fmt: skip

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        row = _changed(self.instance or Region(), attrs)
        for what in (row.shape, row.kind):
            for name in (name for name in _NEEDED.get(what, ()) if getattr(row, name) is None):
                raise serializers.ValidationError({name: f"A {what} needs this."})
        if row.top_level <= row.base_level:
            raise serializers.ValidationError({"top_level": "It must be above the base."})
        if len(row.properties) > 30 or (row.outline and len(row.outline) > 1):
            raise serializers.ValidationError(
                "Give up to 30 properties, and no hole in the outline."
            )
        place = (row.centre or row.outline).centroid
        for each in services.recipe_of(VoxelSettings(), [row], utm_zone(*place.coords)).inclusions:
            check_inclusion(each)
        return attrs


def _changed(stored: Any, values: dict[str, Any]) -> Any:
    row = copy(stored)
    for name, value in values.items():
        setattr(row, name, value)
    return row


class VoxelUnitSerializer(VolumeSerializer):
    colour = serializers.CharField()


class _Named(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField()
    unit = serializers.CharField()


class VoxelPropertySerializer(_Named):
    tests = serializers.IntegerField()


class VoxelModelSerializer(serializers.ModelSerializer[VoxelModel]):
    """Its points are easting, northing and level, in metres of its `crs`."""

    count = serializers.IntegerField(source="summary.count")
    crs = serializers.CharField(source="summary.crs")
    low = _point(source="summary.low")
    high = _point(source="summary.high")
    largest_cell = _point(source="summary.largest_cell")
    smallest_cell = _point(source="summary.smallest_cell")
    units = VoxelUnitSerializer(source="summary.units", many=True)
    inclusions = _names(source="summary.inclusions")
    properties = VoxelPropertySerializer(source="summary.properties", many=True)
    problems = ProblemSerializer(source="summary.problems", many=True)

    class Meta:
        model = VoxelModel
        fields = [
            "id", "count", "crs", "low", "high", "largest_cell", "smallest_cell", "units",
            "inclusions", "properties", "problems", "created_at",
        ]  # fmt: skip


class _Zoned(serializers.Serializer[Any]):
    zones = _zones(help_text="To try, in place of the project's.")


class VoxelViewQuerySerializer(_Zoned):
    colour_by = serializers.ChoiceField(
        ["unit", "zone", "probability", "depth", "value", "deviation"]
    )
    property = serializers.CharField(required=False, help_text="For a value or a deviation.")
    least = FiniteField(required=False, help_text="Of what is coloured by.")
    most = FiniteField(required=False)
    hides_missing = serializers.BooleanField(required=False)
    hidden_units = _names(required=False)
    hidden_zones = _names(required=False)
    low = _point(required=False, help_text="The voxels outside this box are sliced off.")
    high = _point(required=False)
    corridor = serializers.UUIDField(required=False, help_text="Take only the voxels in it.")


class ShadeSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    colour = serializers.CharField()


class VoxelGridSerializer(serializers.Serializer[Any]):
    origin = _point(help_text="From the model's middle.")
    cell = _point()


class VoxelViewSerializer(serializers.Serializer[Any]):
    legend = ShadeSerializer(many=True)
    bend = serializers.ListField(
        child=_point(),
        help_text="Earth-centred vectors, to multiply by 1, x, y, z, xx, xy, yy, xz and yz.",
    )
    grids = VoxelGridSerializer(many=True)
    faces = serializers.CharField(
        help_text="Base64 of six little-endian 16-bit numbers for each: its grid, its cell, its "
        "side (west, east, south, north, down, up) and its place in the legend."
    )
    numbers = serializers.CharField(help_text="Base64 of each face's voxel, in 32 bits.")


class VoxelQuerySerializer(_Zoned):
    number = serializers.IntegerField(required=False, min_value=0)
    point = GeoJsonField("Point", required=False)
    level = FiniteField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "number" not in attrs and not attrs.keys() >= {"point", "level"}:
            raise serializers.ValidationError("Give a voxel's number, or a point and a level.")
        return attrs


class VoxelValueSerializer(_Named):
    value = serializers.FloatField(allow_null=True)
    deviation = serializers.FloatField(allow_null=True)


class VoxelSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField()
    middle = _point()
    cell = _point()
    depth = serializers.FloatField()
    unit = serializers.CharField()
    inclusion = serializers.CharField(allow_null=True)
    zone = serializers.CharField(allow_null=True)
    probability = serializers.FloatField(allow_null=True)
    properties = VoxelValueSerializer(many=True)


class ZoningQuerySerializer(_Zoned):
    depth_m = FiniteField(min_value=0, help_text="The founding depth.")


class ZonePlanQuerySerializer(ZoningQuerySerializer):
    format = serializers.ChoiceField(["svg", "pdf"])


class ZoneAmountSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    colour = serializers.CharField()
    area_m2 = serializers.FloatField(help_text="At the founding depth.")
    volume_m3 = serializers.FloatField()


class ZoningSerializer(serializers.Serializer[Any]):
    zones = ZoneAmountSerializer(many=True)
    problems = ProblemSerializer(many=True)


class VoxelExportSerializer(serializers.Serializer[Any]):
    format = serializers.ChoiceField(["vtu", "vti", "csv"])
    corridor = serializers.UUIDField(required=False, help_text="Take only the voxels in it.")
