from typing import Any

from django.db import transaction
from rest_framework import mixins, serializers

from portal.api.fields import GeoJsonField
from portal.boreholes.services import redraw
from portal.ground.models import GroundModel, Stratum, Terrain
from portal.projects.views import EDITING, READING, InProject


class GroundModelSerializer(serializers.ModelSerializer[GroundModel]):
    class Meta:
        model = GroundModel
        fields = ["id", "layer", "method", "accuracy", "contact_rmse_m", "created_at"]


class StratumSerializer(serializers.ModelSerializer[Stratum]):
    outline = GeoJsonField("MultiPolygon")

    class Meta:
        model = Stratum
        fields = [
            "global_id", "model", "name", "position", "colour", "volume_m3", "area_m2",
            "max_thickness_m", "top_level", "base_level", "outline",
        ]  # fmt: skip


class GroundModelViewSet(InProject[GroundModel], mixins.ListModelMixin):
    """The ground model, if there is one, and how far to trust it."""

    needs = READING
    serializer_class = GroundModelSerializer
    queryset = GroundModel.objects.all()


class StratumViewSet(InProject[Stratum], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """The strata of the ground model, from the top down."""

    needs = READING
    serializer_class = StratumSerializer
    queryset = Stratum.objects.all()
    project_field = "model__project"
    lookup_field = "global_id"
    lookup_value_converter = "str"
    bbox_field = "outline"


class TerrainSerializer(serializers.ModelSerializer[Terrain]):
    file_name = serializers.CharField(source="upload.name")

    class Meta:
        model = Terrain
        fields = ["id", "upload", "file_name", "crs", "cell_m"]


class TerrainViewSet(InProject[Terrain], mixins.ListModelMixin, mixins.DestroyModelMixin):
    """The terrain, if there is one. It comes in by uploading a GeoTIFF."""

    needs = READING | EDITING
    serializer_class = TerrainSerializer
    queryset = Terrain.objects.select_related("upload").order_by("id")

    @transaction.atomic
    def perform_destroy(self, instance: Any) -> None:
        super().perform_destroy(instance)
        redraw(self.project, self.actor)
