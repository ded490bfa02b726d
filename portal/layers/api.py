from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.utils.text import slugify
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.files import FILE_CONTENT, AnyAccept, stored_file
from portal.api.input import body_of
from portal.layers import serializers
from portal.layers.models import Layer
from portal.layers.shapes import shapes_of
from portal.projects.access import Action
from portal.projects.views import POSTED, READING, InProject


class LayerViewSet(InProject[Layer], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """What the scene shows. The list has the current layers; an earlier one is found by its id."""

    needs = READING | {"cut": Action.VIEW, "bounds": Action.VIEW}
    serializer_class = serializers.LayerSerializer
    queryset = Layer.objects.all()
    filterset_fields = ["kind"]
    bbox_field = "extent"

    def get_queryset(self) -> QuerySet[Layer]:
        layers = super().get_queryset()
        return layers.filter(is_current=True) if self.action == "list" else layers

    @extend_schema(
        request=serializers.CutBoxSerializer, responses=serializers.CapSerializer(many=True)
    )
    @action(**POSTED)
    def cut(self, request: Request, **address: Any) -> Response:
        """The faces that close its solids where a plane or a box cuts them."""
        layer, box = self.get_object(), body_of(request, serializers.CutBoxSerializer)
        return Response(shapes_of(layer).cut(**box))

    @extend_schema(
        request=serializers.FeatureIdsSerializer,
        responses=serializers.PositionSerializer(many=True),
    )
    @action(**POSTED)
    def bounds(self, request: Request, **address: Any) -> Response:
        """The outermost points of some of its features."""
        layer, asked = self.get_object(), body_of(request, serializers.FeatureIdsSerializer)
        points = shapes_of(layer).extremes(set(asked["global_ids"])).tolist()
        return Response([{"longitude": x, "latitude": y, "height_m": z} for x, y, z in points])


class LayerFiles(InProject[Layer]):
    needs = {"retrieve": Action.VIEW}
    queryset = Layer.objects.all()
    content_negotiation_class = AnyAccept

    @extend_schema(responses=FILE_CONTENT)
    def retrieve(self, request: Request, path: str, **address: Any) -> FileResponse:
        """A tile or a download. It never changes, and may be cached for good."""
        layer = self.get_object()
        is_download = any(entry["file"] == path for entry in layer.downloads)
        save_as = f"{slugify(layer.name, allow_unicode=True)}-{path}" if is_download else ""
        return stored_file(request, layer.folder, path, save_as=save_as)
