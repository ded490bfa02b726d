from http import HTTPStatus
from typing import Any

from django.db import transaction
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.files import FILE_CONTENT, AnyAccept, attached, stored_file
from portal.api.input import body_of
from portal.boreholes.services import redraw
from portal.ground import serializers
from portal.ground.models import GroundModel, GroundSettings, GroundVersion, Stratum, Terrain
from portal.ground.questions import Questions
from portal.ground.tasks import ExportGround, RepublishGround
from portal.jobs.serializers import JobSerializer
from portal.jobs.services import submit
from portal.layers.drawing import file_stem
from portal.projects import changes
from portal.projects.access import Action
from portal.projects.services import lock
from portal.projects.views import EDITING, POSTED, READING, InProject

_QUESTIONS = (
    "trust",
    "log",
    "section",
    "map",
    "fence",
    "slice",
    "volumes",
    "foundations",
    "exports",
)


class GroundModelViewSet(InProject[GroundModel], mixins.ListModelMixin):
    """The ground model, if there is one. Questions to it are posted, but change nothing."""

    needs = READING | dict.fromkeys(_QUESTIONS, Action.VIEW)
    serializer_class = serializers.GroundModelSerializer
    queryset = GroundModel.objects.select_related("version", "layer", "project")

    @extend_schema(responses=serializers.TrustSerializer)
    @action(detail=True)
    def trust(self, request: Request, **address: Any) -> Response:
        """How well it predicts its own holes, what it does not follow, and where to drill next."""
        return Response(serializers.TrustSerializer(self._questions().trust()).data)

    @extend_schema(
        request=serializers.PointQuerySerializer, responses=serializers.VirtualHoleSerializer
    )
    @action(**POSTED)
    def log(self, request: Request, **address: Any) -> Response:
        """A virtual borehole."""
        model, asked = self._questions(), body_of(request, serializers.PointQuerySerializer)
        return Response(serializers.VirtualHoleSerializer(model.log(asked["point"])).data)

    @extend_schema(request=serializers.SectionQuerySerializer, responses=FILE_CONTENT)
    @action(**POSTED, content_negotiation_class=AnyAccept)
    def section(self, request: Request, **address: Any) -> FileResponse:
        """A drawing of the section along a line, with the structures that it cuts."""
        model, asked = self._questions(), body_of(request, serializers.SectionQuerySerializer)
        return attached(model.section(asked), f"section.{asked['format']}")

    @extend_schema(request=serializers.MapQuerySerializer, responses=FILE_CONTENT)
    @action(**POSTED, content_negotiation_class=AnyAccept)
    def map(self, request: Request, **address: Any) -> FileResponse:
        """A map of a unit or of the groundwater, as a contoured sheet or as a GeoTIFF."""
        model, asked = self._questions(), body_of(request, serializers.MapQuerySerializer)
        stem = file_stem(f"{asked.get('unit', '')} {asked['of']}")
        return attached(model.map(asked), f"{stem}.{asked['format']}")

    @extend_schema(
        request=serializers.LineQuerySerializer, responses=serializers.FacesSerializer(many=True)
    )
    @action(**POSTED)
    def fence(self, request: Request, **address: Any) -> Response:
        """The section along a line, in 3D."""
        model, asked = self._questions(), body_of(request, serializers.LineQuerySerializer)
        return Response(model.fence(asked["line"]))

    @extend_schema(
        request=serializers.SliceQuerySerializer, responses=serializers.FacesSerializer(many=True)
    )
    @action(**POSTED)
    def slice(self, request: Request, **address: Any) -> Response:
        """A horizontal slice, in 3D."""
        model, asked = self._questions(), body_of(request, serializers.SliceQuerySerializer)
        return Response(model.slice(asked["level"]))

    @extend_schema(
        request=serializers.VolumeQuerySerializer, responses=serializers.VolumesSerializer
    )
    @action(**POSTED)
    def volumes(self, request: Request, **address: Any) -> Response:
        """The volume of each unit inside an outline."""
        model, asked = self._questions(), body_of(request, serializers.VolumeQuerySerializer)
        return Response(model.volumes(asked["outline"], asked.get("above")))

    @extend_schema(
        request=serializers.FoundationQuerySerializer,
        responses=serializers.FoundationSerializer(many=True),
    )
    @action(**POSTED)
    def foundations(self, request: Request, **address: Any) -> Response:
        """The strata that a structure's piles and footings pass through, and bear on."""
        model, asked = self._questions(), body_of(request, serializers.FoundationQuerySerializer)
        found = model.foundations(get_object_or_404(self.project.assets, pk=asked["asset"]))
        return Response(serializers.FoundationSerializer(found, many=True).data)

    @extend_schema(
        request=serializers.GroundExportSerializer, responses={HTTPStatus.ACCEPTED: JobSerializer}
    )
    @action(**POSTED)
    def exports(self, request: Request, **address: Any) -> Response:
        """Queue an export. If the same has been asked for already, the answer is that job."""
        model, asked = self.get_object(), body_of(request, serializers.GroundExportSerializer)
        job = ExportGround.of_model(model, self.actor, asked)
        return Response(JobSerializer(job).data, HTTPStatus.ACCEPTED)

    def _questions(self) -> Questions:
        return Questions(self.get_object())


class GroundVersionViewSet(InProject[GroundVersion], mixins.ListModelMixin):
    """Every model that has been published, the newest first."""

    needs = READING | {"file": Action.VIEW, "publish": Action.EDIT}
    serializer_class = serializers.GroundVersionSerializer
    queryset = GroundVersion.objects.all()

    @extend_schema(responses=FILE_CONTENT)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def file(self, request: Request, **address: Any) -> FileResponse:
        version = self.get_object()
        return stored_file(request, version.file, save_as=f"ground-{version.number}.lsgm")

    @extend_schema(request=None, responses={HTTPStatus.ACCEPTED: JobSerializer})
    @action(detail=True, methods=["post"])
    @transaction.atomic
    def publish(self, request: Request, **address: Any) -> Response:
        """Publish it again, as a new version. That stands until the model is next rebuilt."""
        version = self.get_object()
        options = {"version": str(version.id)}
        job = submit(self.project, self.actor, RepublishGround.name, str(version), options=options)
        return Response(JobSerializer(job).data, HTTPStatus.ACCEPTED)


class GroundSettingsView(InProject[GroundSettings]):
    """How the model is built. A change rebuilds it."""

    needs = READING | EDITING
    serializer_class = serializers.GroundSettingsSerializer
    queryset = GroundSettings.objects.all()

    def retrieve(self, request: Request, **address: Any) -> Response:
        return Response(self.get_serializer(GroundSettings.of(self.project)).data)

    @transaction.atomic
    def partial_update(self, request: Request, **address: Any) -> Response:
        (asked := self.get_serializer(data=request.data, partial=True)).is_valid(
            raise_exception=True
        )
        lock(self.project)
        row, _ = GroundSettings.objects.get_or_create(project=self.project)
        changes.update(row, self.actor, asked.validated_data)
        redraw(self.project, self.actor)
        return Response(self.get_serializer(row).data)


class StratumViewSet(InProject[Stratum], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """The strata of the ground model, from the top down."""

    needs = READING
    serializer_class = serializers.StratumSerializer
    queryset = Stratum.objects.all()
    project_field = "model__project"
    lookup_field = "global_id"
    lookup_value_converter = "str"
    bbox_field = "outline"


class TerrainViewSet(InProject[Terrain], mixins.ListModelMixin, mixins.DestroyModelMixin):
    """The terrain, if there is one. It comes in by uploading a GeoTIFF."""

    needs = READING | EDITING
    serializer_class = serializers.TerrainSerializer
    queryset = Terrain.objects.select_related("upload").order_by("id")

    @transaction.atomic
    def perform_destroy(self, instance: Any) -> None:
        super().perform_destroy(instance)
        redraw(self.project, self.actor)
