from typing import Any

from rest_framework import mixins, serializers

from geomodel.core.crs import is_geographic, metres_per_unit
from portal.api.fields import GeoJsonField
from portal.boreholes import services
from portal.boreholes.models import Borehole, Interval, Unit
from portal.projects.views import EDITING, READING, InProject


class IntervalSerializer(serializers.ModelSerializer[Interval]):
    class Meta:
        model = Interval
        fields = ["top", "base", "unit", "description"]


class BoreholeSerializer(serializers.ModelSerializer[Borehole]):
    location = GeoJsonField("Point", allow_null=True)
    intervals = IntervalSerializer(many=True)
    height_m = serializers.FloatField(
        allow_null=True, help_text="The ground level as a height above the WGS 84 ellipsoid."
    )
    crs_unit_m = serializers.SerializerMethodField(
        help_text="The length of the CRS's own unit, or null for degrees."
    )

    class Meta:
        model = Borehole
        fields = [
            "id", "name", "crs", "crs_unit_m", "x", "y", "location", "ground_level", "height_m",
            "depth", "inclination_deg", "azimuth_deg", "intervals",
        ]  # fmt: skip

    def get_crs_unit_m(self, hole: Borehole) -> float | None:
        return metres_per_unit(hole.crs) if hole.crs and not is_geographic(hole.crs) else None


class UnitSerializer(serializers.ModelSerializer[Unit]):
    class Meta:
        model = Unit
        fields = ["id", "code", "colour"]
        read_only_fields = ["code"]


class BoreholeViewSet(
    InProject[Borehole], mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin
):
    """Boreholes with their logs. They come in by upload; deleting one rebuilds the ground."""

    needs = READING | EDITING
    serializer_class = BoreholeSerializer
    queryset = Borehole.objects.prefetch_related("intervals")
    filterset_fields = {"name": ["exact", "icontains"]}
    bbox_field = "location"

    def perform_destroy(self, instance: Any) -> None:
        services.remove(instance, self.actor)


class UnitViewSet(InProject[Unit], mixins.ListModelMixin, mixins.UpdateModelMixin):
    """The geological units in the logs. Changing a colour rebuilds the ground."""

    needs = READING | EDITING
    serializer_class = UnitSerializer
    queryset = Unit.objects.all()

    def perform_update(self, serializer: Any) -> None:
        services.change(serializer.instance, self.actor, serializer.validated_data)
