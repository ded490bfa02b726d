from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from portal.accounts.authentication import signed_in
from portal.api.files import FILE_CONTENT, AnyAccept, stored_file
from portal.api.input import query_of
from portal.layers.models import Layer
from portal.overview import serializers
from portal.overview.pictures import PICTURED, stored_picture, stored_plan
from portal.overview.search import search
from portal.overview.summaries import summaries
from portal.projects.access import Action, visible_projects
from portal.projects.models import Project
from portal.projects.views import InProject


@extend_schema(tags=["projects"])
class Overview(generics.ListAPIView[Project]):
    """Your projects, each with its counts, its picture and what has lately been done in it."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.SummarySerializer
    queryset = Project.objects.none()
    bbox_field = "outline"

    def get_queryset(self) -> QuerySet[Project]:
        return visible_projects(signed_in(self.request))

    def paginate_queryset(self, queryset: Any) -> Any:
        return summaries(super().paginate_queryset(queryset) or [])


class Pictures(InProject[Layer]):
    needs = dict.fromkeys(["of_project", "of_layer", "plan"], Action.VIEW)
    queryset = Layer.objects.all()
    content_negotiation_class = AnyAccept

    @extend_schema(responses=FILE_CONTENT, tags=["projects"])
    def of_project(self, request: Request, **address: Any) -> FileResponse:
        """The site as a PNG. The overview has an address for it that may be cached."""
        if not (layers := [*self.get_queryset().filter(PICTURED)]):
            raise Http404
        response = stored_file(request, *stored_picture(layers))
        if "of" not in request.query_params:
            response["Cache-Control"] = "no-store"
        return response

    @extend_schema(responses=FILE_CONTENT)
    def of_layer(self, request: Request, **address: Any) -> FileResponse:
        """The layer as a PNG, which may be cached for good."""
        return stored_file(request, *stored_picture([self.get_object()]))

    @extend_schema(responses=FILE_CONTENT)
    def plan(self, request: Request, **address: Any) -> FileResponse:
        """The layer from above as a PNG, in EPSG:3857, whose edges are those of its extent."""
        return stored_file(request, *stored_plan(self.get_object()))


class Search(InProject[Layer]):
    needs = {"list": Action.VIEW}
    queryset = Layer.objects.none()
    pagination_class = None
    filter_backends = ()

    @extend_schema(
        parameters=[serializers.SearchQuerySerializer],
        responses=serializers.HitGroupSerializer(many=True),
    )
    def list(self, request: Request, **address: Any) -> Response:
        """Sensors, strata, boreholes and elements that have all the words."""
        asked = query_of(request, serializers.SearchQuerySerializer)
        return Response(search(self.project, asked["search"], asked["limit"]))
