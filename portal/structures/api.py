from functools import cached_property
from http import HTTPStatus
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.files import FILE_CONTENT, AnyAccept, stored_file
from portal.api.input import body_of
from portal.jobs.serializers import JobSerializer
from portal.projects.access import Action
from portal.projects.views import EDITING, READING, InProject
from portal.structures import exports, filters, positions, serializers, services
from portal.structures.models import Asset, AssetVersion, Element, Export, SpatialElement

_Row = TypeVar("_Row", bound=Model)


class AssetViewSet(
    InProject[Asset],
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
):
    """Bridges, buildings and other structures. They come in by uploading an IFC file."""

    needs = READING | EDITING | {"position": Action.VIEW}
    serializer_class = serializers.AssetSerializer
    queryset = Asset.objects.select_related("version__layer")
    filterset_fields = ["kind"]
    bbox_field = "outline"

    def perform_update(self, serializer: Any) -> None:
        services.change(serializer.instance, self.actor, serializer.validated_data)

    def perform_destroy(self, instance: Any) -> None:
        services.remove(instance, self.actor)

    @extend_schema(responses=serializers.StancesSerializer)
    @action(detail=True)
    def position(self, request: Request, **address: Any) -> Response:
        """Where it stands. To move it, retry its version's job with `at`, `anchor` and `turn`."""
        version = get_object_or_404(AssetVersion, pk=self.get_object().version_id)
        return Response(serializers.StancesSerializer(positions.stances(version)).data)


class _OfAsset(InProject[_Row]):
    """Sees the rows of an asset's current version."""

    project_field = "version__asset__project"

    @cached_property
    def shown(self) -> AssetVersion:
        asset = get_object_or_404(Asset, project=self.project, pk=self.kwargs["asset_id"])
        return get_object_or_404(AssetVersion, pk=asset.version_id)

    def get_queryset(self) -> QuerySet[_Row]:
        rows = super().get_queryset()
        return rows.filter(version=self.shown) if "asset_id" in self.kwargs else rows.none()


@extend_schema(tags=["assets"])
class ElementViewSet(_OfAsset[Element], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """The elements of an asset's current version, with their property sets."""

    needs = READING
    serializer_class = serializers.ElementSerializer
    queryset = Element.objects.defer("search_text")
    lookup_field = "global_id"
    lookup_value_converter = "str"
    filterset_class = filters.ElementFilter
    bbox_field = "outline"


@extend_schema(tags=["assets"])
class PlaceViewSet(_OfAsset[SpatialElement], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """The spatial tree of an asset's current version. Each place comes before those within it."""

    needs = READING
    serializer_class = serializers.SpatialElementSerializer
    queryset = SpatialElement.objects.defer("search_text")
    lookup_field = "global_id"
    lookup_value_converter = "str"
    filterset_class = filters.SpatialElementFilter


@extend_schema(tags=["assets"])
class ExportViewSet(_OfAsset[Export], mixins.ListModelMixin):
    """The files that have been made of an asset's current version, beside its layer's own."""

    needs = dict.fromkeys(["list", "create", "file"], Action.VIEW)
    serializer_class = serializers.ExportSerializer
    queryset = Export.objects.select_related("job", "version__asset").defer("job__problems")

    @extend_schema(
        request=serializers.ExportOptionsSerializer, responses={HTTPStatus.ACCEPTED: JobSerializer}
    )
    def create(self, request: Request, **address: Any) -> Response:
        """Queue an export. If the same has been asked for already, the answer is that job."""
        version, asked = self.shown, body_of(request, serializers.ExportOptionsSerializer)
        job = exports.request_export(version, self.actor, asked)
        return Response(JobSerializer(job).data, HTTPStatus.ACCEPTED)

    @extend_schema(responses=FILE_CONTENT)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def file(self, request: Request, asset_id: str, pk: str, **address: Any) -> FileResponse:
        """An export, also of an earlier version."""
        asset = self.shown.asset
        export = get_object_or_404(Export, pk=pk, version__asset=asset)
        name = export.file_name
        return stored_file(request, f"{export.job.folder}/{name}", save_as=name)
