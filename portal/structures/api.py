from http import HTTPStatus
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.input import body_of
from portal.jobs.serializers import JobSerializer
from portal.projects.access import Action
from portal.projects.views import EDITING, READING, InProject
from portal.structures import filters, positions, serializers, services
from portal.structures.models import Asset, AssetVersion, Element, SpatialElement
from portal.structures.tasks import ExportModel, SimplifyModel

_Row = TypeVar("_Row", bound=Model)


class AssetViewSet(
    InProject[Asset],
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
):
    """Bridges, buildings and other structures. They come in by uploading an IFC file."""

    needs = (
        READING
        | EDITING
        | dict.fromkeys(["position", "exports", "versions", "index"], Action.VIEW)
        | {"simplify": Action.EDIT}
    )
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
        return Response(serializers.StancesSerializer(positions.stances(self._version())).data)

    @extend_schema(
        request=serializers.ExportOptionsSerializer, responses={HTTPStatus.ACCEPTED: JobSerializer}
    )
    @action(detail=True, methods=["post"])
    def exports(self, request: Request, **address: Any) -> Response:
        """Queue an export. If the same has been asked for already, the answer is that job."""
        version, asked = self._version(), body_of(request, serializers.ExportOptionsSerializer)
        job = ExportModel.of_version(version, self.actor, asked)
        return Response(JobSerializer(job).data, HTTPStatus.ACCEPTED)

    @extend_schema(
        request=serializers.SimplifyingSerializer, responses={HTTPStatus.ACCEPTED: JobSerializer}
    )
    @action(detail=True, methods=["post"])
    def simplify(self, request: Request, **address: Any) -> Response:
        """Make its levels of detail and check it again, with any verdicts of one's own."""
        version = self._version()
        asked = body_of(request, serializers.SimplifyingSerializer, version=version)
        services.overrule(version.asset, self.actor, asked["external"])
        job = SimplifyModel.request(version, self.actor)
        return Response(JobSerializer(job).data, HTTPStatus.ACCEPTED)

    @extend_schema(responses=serializers.KeptVersionSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def versions(self, request: Request, **address: Any) -> Response:
        """Every import of its model, newest first, each with its files."""
        rows = self.get_object().versions.select_related("layer", "job__created_by")
        rows = rows.prefetch_related("job__uploads").defer("job__problems")
        return Response(serializers.KeptVersionSerializer(rows, many=True).data)

    @extend_schema(responses=serializers.IndexSerializer)
    @action(detail=True)
    def index(self, request: Request, **address: Any) -> Response:
        """All its places and elements at once, with no more than a tree shows."""
        version = self._version()
        elements = version.elements.values_list("global_id", "name", "ifc_class", "place_position")
        columns = [*zip(*elements, strict=True)] or [()] * 4
        places = [*version.places.values("global_id", "name", "ifc_class", "parent")]
        names = ("global_ids", "names", "classes", "holders")
        return Response({"places": places, **dict(zip(names, columns, strict=True))})

    def _version(self) -> AssetVersion:
        return get_object_or_404(AssetVersion, pk=self.get_object().version_id)


class _OfAsset(InProject[_Row]):
    """Sees the rows of an asset's current version."""

    project_field = "version__asset__project"

    def get_queryset(self) -> QuerySet[_Row]:
        rows = super().get_queryset()
        if "asset_id" not in self.kwargs:
            return rows.none()
        asset = get_object_or_404(Asset, project=self.project, pk=self.kwargs["asset_id"])
        return rows.filter(version_id=asset.version_id)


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
