from functools import partial
from http import HTTPStatus
from typing import Any

from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from geomodel.excavation.library import described_kinds
from geomodel.excavation.workbook import write_quantities
from portal.api.files import FILE_CONTENT, AnyAccept, attached, content
from portal.api.input import body_of
from portal.excavations import serializers, services
from portal.excavations.models import Excavation
from portal.excavations.tasks import ExportExcavation
from portal.jobs.serializers import JobSerializer
from portal.layers.drawing import file_stem
from portal.projects.access import Action
from portal.projects.views import Edited


class ExcavationViewSet(Edited[Excavation]):
    """Pits and their supports. One can also be uploaded, as TOML or as the IFC made of it."""

    needs = (
        Edited.needs
        | dict.fromkeys(("kinds", "survey", "quantities", "exports"), Action.VIEW)
        | dict.fromkeys(("draft", "preview"), Action.EDIT)
    )
    serializer_class = serializers.ExcavationSerializer
    queryset = Excavation.objects.select_related("project")
    bbox_field = "outline"

    def changed(self, row: Excavation) -> None:
        services.follow(row, self.actor)

    @extend_schema(responses=serializers.MemberKindSerializer(many=True))
    @action(detail=False, pagination_class=None, filter_backends=[])
    def kinds(self, request: Request, **address: Any) -> Response:
        """The kinds of member, with their parameters and ranges."""
        return Response([*described_kinds()])

    @extend_schema(request=serializers.DrawnSerializer, responses=serializers.DefinitionSerializer)
    @action(detail=False, methods=["post"])
    def draft(self, request: Request, **address: Any) -> Response:
        """A definition to start from, for an outline on the map. Nothing is stored."""
        outline = body_of(request, serializers.DrawnSerializer)["outline"]
        return Response({"definition": services.drafted(self.project, outline)})

    @extend_schema(
        request=serializers.DefinitionSerializer, responses=serializers.PitPreviewSerializer
    )
    @action(detail=False, methods=["post"])
    def preview(self, request: Request, **address: Any) -> Response:
        """The members of a definition in 3D. Nothing is stored."""
        pit = body_of(request, serializers.DefinitionSerializer)["pit"]
        return Response(serializers.PitPreviewSerializer(services.preview(pit)).data)

    @extend_schema(responses=serializers.PitSurveySerializer)
    @action(detail=True)
    def survey(self, request: Request, **address: Any) -> Response:
        """Quantities, the strata at toes and bonds, and clashes. This is no design check."""
        return Response(serializers.PitSurveySerializer(services.survey_of(self.get_object())).data)

    @extend_schema(responses=FILE_CONTENT)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def quantities(self, request: Request, **address: Any) -> FileResponse:
        """The survey as a workbook."""
        write = partial(write_quantities, services.survey_of(row := self.get_object()))
        return attached(content("xlsx", write), f"{file_stem(row.name)}-quantities.xlsx")

    @extend_schema(
        request=serializers.PitExportSerializer, responses={HTTPStatus.ACCEPTED: JobSerializer}
    )
    @action(detail=True, methods=["post"])
    def exports(self, request: Request, **address: Any) -> Response:
        """Queue an export. If the same has been asked for already, the answer is that job."""
        row, asked = self.get_object(), body_of(request, serializers.PitExportSerializer)
        job = ExportExcavation.of_excavation(row, self.actor, asked)
        return Response(JobSerializer(job).data, HTTPStatus.ACCEPTED)
