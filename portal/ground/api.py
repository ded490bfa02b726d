from rest_framework import mixins, serializers

from portal.api.fields import GeoJsonField
from portal.ground.models import GroundModel, Stratum
from portal.projects.views import READING, InProject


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
