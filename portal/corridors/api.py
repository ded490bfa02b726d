from functools import partial
from typing import Any

from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from geomodel.corridors.passage import corridor_geology, write_faces
from geomodel.corridors.sections import long_section
from portal.api.files import FILE_CONTENT, AnyAccept, attached, content
from portal.api.input import body_of
from portal.corridors import serializers, services
from portal.corridors.models import Corridor
from portal.ground.questions import Questions
from portal.ground.serializers import FacesSerializer
from portal.layers.drawing import file_stem
from portal.projects.access import Action
from portal.projects.views import POSTED, Edited


class CorridorViewSet(Edited[Corridor]):
    """Tunnels and roads. To import one, upload its alignment with `kind=alignment`."""

    needs = Edited.needs | dict.fromkeys(("geology", "faces", "section"), Action.VIEW)
    serializer_class = serializers.CorridorSerializer
    queryset = Corridor.objects.select_related("project")
    bbox_field = "line"

    def changed(self, row: Corridor) -> None:
        services.corridors_changed.send(Corridor, project=self.project, actor=self.actor)

    @extend_schema(responses=serializers.PassageSerializer)
    @action(detail=True)
    def geology(self, request: Request, **address: Any) -> Response:
        """The units in its face by chainage, and the volume of each."""
        return Response(services.geology_of(self.get_object()))

    @extend_schema(responses=FacesSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def faces(self, request: Request, **address: Any) -> Response:
        """Its surface in 3D, by the unit that it is dug in."""
        return Response(services.faces_of(self.get_object()))

    @extend_schema(request=serializers.LongSectionSerializer, responses=FILE_CONTENT)
    @action(**POSTED, content_negotiation_class=AnyAccept)
    def section(self, request: Request, **address: Any) -> FileResponse:
        """Its long section as a drawing, or each unit's area at each station as a table."""
        row, asked = self.get_object(), body_of(request, serializers.LongSectionSerializer)
        questions = Questions.of(self.project)
        ground, name = questions.model, f"{file_stem(row.name)}.{asked['format']}"
        passage = corridor_geology(ground, services.corridor_of(row, ground.crs))
        if asked["format"] == "csv":
            return attached(content("csv", partial(write_faces, passage, ground.crs)), name)
        cut = long_section(ground, passage, within=asked.get("within_m"))
        return attached(questions.sheet(cut, asked), name)
