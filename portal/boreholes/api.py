import io
from http import HTTPStatus
from typing import Any

import numpy as np
from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import filters, mixins
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import api_settings

from geomodel.boreholes.records import Site
from geomodel.boreholes.statistics import property_statistics, readings_in
from portal.api.files import FILE_CONTENT, AnyAccept
from portal.api.input import body_of, query_of
from portal.boreholes import imports, serializers, services, storage
from portal.boreholes.models import Borehole, BoreholeImport
from portal.boreholes.sites import site_as_surveyed
from portal.boreholes.tasks import ExportBoreholes
from portal.jobs.serializers import JobSerializer
from portal.layers.drawing import file_stem
from portal.projects.access import Action
from portal.projects.views import EDITING, READING, InProject

_MOST_RESULTS = 5000


class BoreholeViewSet(
    InProject[Borehole], mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin
):
    """Boreholes with their logs. One hole comes with its tests. A change rebuilds the ground."""

    needs = (
        READING
        | EDITING
        | {"create": Action.EDIT}
        | dict.fromkeys(["history", "log", "pdf", "exports"], Action.VIEW)
    )
    queryset = Borehole.objects.prefetch_related("intervals")
    filter_backends = [*api_settings.DEFAULT_FILTER_BACKENDS, filters.OrderingFilter]
    filterset_fields = {"name": ["exact", "icontains"]}
    ordering_fields = ["name", "ground_level", "depth"]
    bbox_field = "location"

    def get_queryset(self) -> QuerySet[Borehole]:
        holes = super().get_queryset()
        return holes.defer(*storage.LISTS) if self.action == "list" else holes

    def get_serializer_class(self) -> type[serializers.BoreholeSerializer]:
        is_list = self.action == "list"
        return serializers.BoreholeSerializer if is_list else serializers.BoreholeRecordSerializer

    @extend_schema(responses={HTTPStatus.CREATED: serializers.BoreholeRecordSerializer})
    def create(self, request: Request, **address: Any) -> Response:
        return Response(self._written(None, request.data), HTTPStatus.CREATED)

    def partial_update(self, request: Request, **address: Any) -> Response:
        row = self.get_object()
        return Response(self._written(row, request.data))

    def perform_destroy(self, instance: Any) -> None:
        services.remove(instance, self.actor)

    @extend_schema(responses=serializers.RevisionSerializer(many=True))
    @action(detail=True, filter_backends=[])
    def history(self, request: Request, **address: Any) -> Response:
        """Who changed the hole, newest first."""
        revisions: Any = self.get_object().revisions.defer("before")
        page: Any = self.paginate_queryset(revisions)
        return self.get_paginated_response(serializers.RevisionSerializer(page, many=True).data)

    @extend_schema(responses=serializers.LogSerializer)
    @action(detail=True)
    def log(self, request: Request, **address: Any) -> Response:
        """The sheets of its log, for a screen."""
        from geomodel.drawings.logs import colours_of, log_pages
        from geomodel.drawings.rendering import as_svg

        site = self._alone()
        return Response(
            {"sheets": [*map(as_svg, log_pages(site.boreholes[0], site, colours_of(site)))]}
        )

    @extend_schema(responses=FILE_CONTENT)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def pdf(self, request: Request, **address: Any) -> FileResponse:
        """Its log as a vector PDF."""
        from geomodel.drawings.logs import logs_pdf

        site = self._alone()
        name = f"{file_stem(site.boreholes[0].id)}.pdf"
        return FileResponse(io.BytesIO(logs_pdf(site)[0]), as_attachment=True, filename=name)

    @extend_schema(
        request=serializers.BoreholeExportSerializer, responses={HTTPStatus.ACCEPTED: JobSerializer}
    )
    @action(detail=False, methods=["post"])
    def exports(self, request: Request, **address: Any) -> Response:
        """Queue an export of the holes with these ids, or of all."""
        asked = body_of(request, serializers.BoreholeExportSerializer)
        if len({*asked["ids"]}) != self.get_queryset().filter(pk__in=asked["ids"]).count():
            raise ValidationError({"ids": "The project has no borehole with one of these."})
        job = ExportBoreholes.of_project(self.project, self.actor, asked)
        return Response(JobSerializer(job).data, HTTPStatus.ACCEPTED)

    def _written(self, row: Borehole | None, data: Any) -> Any:
        # Not DRF's partial mode, which would also let the members of lists lack their depths.
        given = self.get_serializer(data=data)
        given.fields["name"].required = row is None  # type: ignore[attr-defined]
        given.is_valid(raise_exception=True)
        saved = services.write_hole(self.project, row, self.actor, given.validated_data)
        return self.get_serializer(self.get_queryset().get(pk=saved.pk)).data

    def _alone(self) -> Site:
        rows = self.project.boreholes.filter(pk=self.get_object().pk)
        return site_as_surveyed(self.project, rows, coded=True)


class ImportViewSet(InProject[BoreholeImport], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """What borehole jobs have read. To commit a preview, retry its job with `review` false."""

    needs = READING | {"undo": Action.EDIT, "column_fields": Action.VIEW}
    serializer_class = serializers.ImportSerializer
    queryset = BoreholeImport.objects.all()
    project_field = "job__project"

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, **address: Any) -> Response:
        """Put every hole back as it was before. Refused if one has been changed since."""
        entry = self.get_object()
        imports.undo(entry, self.actor)
        return Response(self.get_serializer(entry).data)

    @extend_schema(responses=serializers.FieldSerializer(many=True))
    @action(detail=False, url_path="fields", pagination_class=None, filter_backends=[])
    def column_fields(self, request: Request, **address: Any) -> Response:
        """All that a column can be."""
        return Response(serializers.FIELD_LIST)


class PropertyViewSet(InProject[Borehole]):
    needs = {"list": Action.VIEW, "results": Action.VIEW}
    queryset = Borehole.objects.all()
    pagination_class = None
    filter_backends = []

    @extend_schema(responses=serializers.StatisticsSerializer(many=True))
    def list(self, request: Request, **address: Any) -> Response:
        """What tests have measured, for each property in each model unit."""
        found = property_statistics(self._site().boreholes)
        return Response(serializers.StatisticsSerializer(found, many=True).data)

    @extend_schema(
        parameters=[serializers.PropertyQuerySerializer],
        responses=serializers.ResultSerializer(many=True),
    )
    @action(detail=False)
    def results(self, request: Request, **address: Any) -> Response:
        """One property's results, for a plot. Of over 5,000, an even selection."""
        asked = query_of(request, serializers.PropertyQuerySerializer)
        found = [
            each
            for each in readings_in(self._site().boreholes)
            if all(getattr(each.measurement, name) == text for name, text in asked.items())
        ]
        chosen = np.linspace(0, len(found) - 1, min(len(found), _MOST_RESULTS)).round().astype(int)
        return Response(serializers.ResultSerializer([found[n] for n in chosen], many=True).data)

    def _site(self) -> Site:
        return site_as_surveyed(self.project, self.get_queryset(), coded=True)
