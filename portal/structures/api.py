from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers

from portal.api.fields import GeoJsonField
from portal.projects.views import EDITING, READING, InProject
from portal.structures import services
from portal.structures.models import Asset, AssetVersion, Element

_PLAIN_VALUE = {"oneOf": [{"type": t} for t in ("string", "number", "boolean")], "nullable": True}


class VersionSerializer(serializers.ModelSerializer[AssetVersion]):
    element_count = serializers.IntegerField(source="layer.feature_count")

    class Meta:
        model = AssetVersion
        fields = [
            "number", "file_name", "job", "layer", "position_source", "element_count", "created_at",
        ]  # fmt: skip


class AssetSerializer(serializers.ModelSerializer[Asset]):
    outline = GeoJsonField("Polygon", read_only=True)
    version = VersionSerializer(read_only=True, help_text="The one that is shown.")

    class Meta:
        model = Asset
        fields = ["id", "name", "kind", "outline", "version", "created_at"]


class PlaceSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    ifc_class = serializers.CharField()
    name = serializers.CharField()


@extend_schema_field(_PLAIN_VALUE)
class PlainValueField(serializers.JSONField):
    pass


class PropertySerializer(serializers.Serializer[Any]):
    group = serializers.CharField()
    name = serializers.CharField()
    value = PlainValueField(allow_null=True)
    unit = serializers.CharField()


class ElementSerializer(serializers.ModelSerializer[Element]):
    outline = GeoJsonField("Polygon")
    path = PlaceSerializer(many=True)
    properties = PropertySerializer(many=True)

    class Meta:
        model = Element
        fields = [
            "global_id", "ifc_class", "name", "type", "material", "storey", "volume_m3", "outline",
            "path", "properties",
        ]  # fmt: skip


class AssetViewSet(
    InProject[Asset],
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
):
    """Bridges, buildings and other structures. They come in by uploading an IFC file."""

    needs = READING | EDITING
    serializer_class = AssetSerializer
    queryset = Asset.objects.select_related("version__layer")
    filterset_fields = ["kind"]
    bbox_field = "outline"

    def perform_update(self, serializer: Any) -> None:
        services.change(serializer.instance, self.actor, serializer.validated_data)

    def perform_destroy(self, instance: Any) -> None:
        services.remove(instance, self.actor)


@extend_schema(tags=["assets"])
class ElementViewSet(InProject[Element], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """The elements of an asset's current version, with their property sets."""

    needs = READING
    serializer_class = ElementSerializer
    queryset = Element.objects.all()
    project_field = "version__asset__project"
    lookup_field = "global_id"
    lookup_value_converter = "str"
    filterset_fields = {"ifc_class": ["exact"], "storey": ["exact"], "name": ["exact", "icontains"]}
    bbox_field = "outline"

    def get_queryset(self) -> QuerySet[Element]:
        elements = super().get_queryset()
        if "asset_id" not in self.kwargs:
            return elements.none()
        asset = get_object_or_404(Asset, project=self.project, pk=self.kwargs["asset_id"])
        return elements.filter(version_id=asset.version_id)
