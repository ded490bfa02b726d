from pathlib import PurePosixPath
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404
from django.urls import reverse
from django.utils.text import slugify
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.request import Request

from portal.api.fields import GeoJsonField
from portal.api.files import FILE_CONTENT, AnyAccept, stored_file
from portal.layers.models import Layer
from portal.projects.access import Action
from portal.projects.views import READING, InProject


class DownloadSerializer(serializers.Serializer[Any]):
    format = serializers.CharField()
    url = serializers.CharField()
    size_bytes = serializers.IntegerField()


class LayerSerializer(serializers.ModelSerializer[Layer]):
    extent = GeoJsonField("Polygon")
    tileset_url = serializers.SerializerMethodField()
    downloads = serializers.SerializerMethodField()

    class Meta:
        model = Layer
        fields = [
            "id", "kind", "name", "is_current", "tileset_url", "downloads", "extent",
            "bottom_height_m", "top_height_m", "feature_count", "created_at",
        ]  # fmt: skip

    def get_tileset_url(self, layer: Layer) -> str:
        return _url(layer, "tiles/tileset.json")

    @extend_schema_field(DownloadSerializer(many=True))
    def get_downloads(self, layer: Layer) -> Any:
        downloads = [entry | {"url": _url(layer, entry["file"])} for entry in layer.downloads]
        return DownloadSerializer(downloads, many=True).data


class LayerViewSet(InProject[Layer], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """What the scene shows. The list has the current layers; an earlier one is found by its id."""

    needs = READING
    serializer_class = LayerSerializer
    queryset = Layer.objects.all()
    filterset_fields = ["kind"]
    bbox_field = "extent"

    def get_queryset(self) -> QuerySet[Layer]:
        layers = super().get_queryset()
        return layers.filter(is_current=True) if self.action == "list" else layers


class LayerFiles(InProject[Layer]):
    needs = {"retrieve": Action.VIEW}
    queryset = Layer.objects.all()
    content_negotiation_class = AnyAccept

    @extend_schema(responses=FILE_CONTENT)
    def retrieve(self, request: Request, path: str, **address: Any) -> FileResponse:
        """A tile or a download. It never changes, and may be cached for good."""
        layer, inner = self.get_object(), PurePosixPath(path)
        if inner.is_absolute() or ".." in inner.parts:
            raise Http404
        is_download = any(entry["file"] == path for entry in layer.downloads)
        save_as = f"{slugify(layer.name, allow_unicode=True)}-{path}" if is_download else ""
        return stored_file(request, f"{layer.folder}/{inner}", save_as=save_as)


def _url(layer: Layer, path: str) -> str:
    return reverse("layer-file", args=[layer.project_id, layer.id, path])
