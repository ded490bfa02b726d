from collections.abc import Mapping
from functools import partial
from http import HTTPStatus
from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from geomodel.core.errors import InvalidOption
from geomodel.drawings.zones import write_zone_plan
from geomodel.voxels import model as library
from geomodel.voxels.zones import Zoning, zone_voxels
from portal.api.files import FILE_CONTENT, AnyAccept, attached, content
from portal.api.input import body_of
from portal.corridors.models import Corridor
from portal.corridors.services import corridor_of
from portal.ground.questions import Questions
from portal.jobs.serializers import JobSerializer
from portal.projects.access import Action
from portal.projects.views import EDITING, POSTED, READING, Edited, InProject
from portal.voxels import serializers, services, viewing
from portal.voxels.models import Region, VoxelModel, VoxelSettings
from portal.voxels.tasks import ExportVoxels


class VoxelModelViewSet(InProject[VoxelModel], mixins.ListModelMixin):
    """The voxel model, if there is one. Questions to it are posted, but change nothing."""

    needs = READING | dict.fromkeys(("view", "voxel", "zoning", "plan", "exports"), Action.VIEW)
    serializer_class = serializers.VoxelModelSerializer
    queryset = VoxelModel.objects.order_by("id")

    @extend_schema(
        request=serializers.VoxelViewQuerySerializer, responses=serializers.VoxelViewSerializer
    )
    @action(**POSTED)
    def view(self, request: Request, **address: Any) -> Response:
        """The outer faces of a choice of voxels, and their colours."""
        voxels, asked = self._asked(serializers.VoxelViewQuerySerializer)
        zoning = self._zoning(voxels, asked) if asked["colour_by"] == "zone" else None
        row = self._corridor(asked)
        return Response(
            viewing.view_of(voxels, asked, zoning, corridor_of(row, voxels.crs) if row else None)
        )

    @extend_schema(request=serializers.VoxelQuerySerializer, responses=serializers.VoxelSerializer)
    @action(**POSTED)
    def voxel(self, request: Request, **address: Any) -> Response:
        """All that is known of one voxel."""
        voxels, asked = self._asked(serializers.VoxelQuerySerializer)
        if (number := asked.get("number")) is None:
            spot = Questions.of(self.project).on_map(asked["point"])
            if (number := int(voxels.locate([*spot.coords[0], asked["level"]])[0])) < 0:
                raise InvalidOption("There is no voxel at that point and level.")
        zoning = self._zoning(voxels, asked)
        return Response(viewing.facts_of(voxels, number, zoning if zoning.names[:-2] else None))

    @extend_schema(
        request=serializers.ZoningQuerySerializer, responses=serializers.ZoningSerializer
    )
    @action(**POSTED)
    def zoning(self, request: Request, **address: Any) -> Response:
        """Each zone's volume, and its area at a founding depth."""
        voxels, asked = self._asked(serializers.ZoningQuerySerializer)
        found = self._zoning(voxels, asked)
        areas, volumes = found.plan(asked["depth_m"]).areas(), found.volumes()
        zones = [
            {"name": name, "colour": colour, "area_m2": areas[name], "volume_m3": volumes[name]}
            for name, colour in zip(found.names, found.colours, strict=True)
        ]
        return Response(
            serializers.ZoningSerializer({"zones": zones, "problems": found.problems}).data
        )

    @extend_schema(request=serializers.ZonePlanQuerySerializer, responses=FILE_CONTENT)
    @action(**POSTED, content_negotiation_class=AnyAccept)
    def plan(self, request: Request, **address: Any) -> FileResponse:
        """A drawing of the zones at a founding depth."""
        voxels, asked = self._asked(serializers.ZonePlanQuerySerializer)
        plan, ground = (
            self._zoning(voxels, asked).plan(asked["depth_m"]),
            Questions.of(self.project).model,
        )
        write = partial(write_zone_plan, plan, ground, project=self.project.name)
        return attached(content(asked["format"], write), f"zones.{asked['format']}")

    @extend_schema(
        request=serializers.VoxelExportSerializer, responses={HTTPStatus.ACCEPTED: JobSerializer}
    )
    @action(**POSTED)
    def exports(self, request: Request, **address: Any) -> Response:
        """Queue an export. If the same has been asked for already, the answer is that job."""
        row, asked = self.get_object(), body_of(request, serializers.VoxelExportSerializer)
        job = ExportVoxels.of_model(row, self.actor, asked["format"], self._corridor(asked))
        return Response(JobSerializer(job).data, HTTPStatus.ACCEPTED)

    def _asked(self, serializer: Any) -> tuple[library.VoxelModel, Any]:
        return viewing.voxels_of(self.get_object()), body_of(self.request, serializer)

    def _zoning(self, voxels: library.VoxelModel, asked: Mapping[str, Any]) -> Zoning:
        zones = asked["zones"] if "zones" in asked else VoxelSettings.of(self.project).zones
        return zone_voxels(voxels, services.zones_of(zones))

    def _corridor(self, asked: Mapping[str, Any]) -> Corridor | None:
        return (
            get_object_or_404(self.project.corridors, pk=asked["corridor"])
            if "corridor" in asked
            else None
        )


class VoxelSettingsView(InProject[VoxelSettings]):
    """Whether and how voxels are made, and the zones. A change to any but those rebuilds them."""

    needs = READING | EDITING
    serializer_class = serializers.VoxelSettingsSerializer
    queryset = VoxelSettings.objects.all()

    def retrieve(self, request: Request, **address: Any) -> Response:
        return Response(self.get_serializer(VoxelSettings.of(self.project)).data)

    def partial_update(self, request: Request, **address: Any) -> Response:
        asked = self.get_serializer(VoxelSettings.of(self.project), data=request.data, partial=True)
        asked.is_valid(raise_exception=True)
        row = services.change_settings(self.project, self.actor, asked.validated_data)
        return Response(self.get_serializer(row).data)


class RegionViewSet(Edited[Region]):
    """Inclusions and refinements. They are applied each time that the voxels are built."""

    serializer_class = serializers.RegionSerializer
    queryset = Region.objects.all()

    def changed(self, row: Region) -> None:
        services.change_settings(self.project, self.actor, {"is_wanted": True})
