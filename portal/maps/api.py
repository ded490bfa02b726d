from typing import Any

from django.http import FileResponse, Http404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.files import FILE_CONTENT, AnyAccept, stored_file
from portal.maps import serializers
from portal.maps.models import BaseMap, Overlay, SavedView
from portal.maps.relief import relief_of
from portal.projects.access import Action, authorise
from portal.projects.views import EDITING, READING, Edited, InProject


class BaseMapViewSet(Edited[BaseMap]):
    """Maps to lay under the scene. Browsers fetch their tiles, and the server never does."""

    needs = READING | dict.fromkeys(["create", "partial_update", "destroy"], Action.MANAGE)
    serializer_class = serializers.ProjectBaseMapSerializer
    queryset = BaseMap.objects.all()


class PhotoTiles(InProject[BaseMap]):
    needs = {"retrieve": Action.VIEW}
    queryset = BaseMap.objects.select_related("job")
    content_negotiation_class = AnyAccept

    @extend_schema(responses=FILE_CONTENT)
    def retrieve(self, request: Request, path: str, **address: Any) -> FileResponse:
        """A tile of an orthophoto, as ZOOM/X/Y.webp. It may be cached for good."""
        if (job := self.get_object().job) is None:
            raise Http404
        return stored_file(request, job.folder, path)


class OverlayViewSet(
    InProject[Overlay],
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
):
    """Points, lines and areas. They come in by uploading GeoJSON, GeoPackage or zipped shapes."""

    needs = READING | EDITING | {"features": Action.VIEW}
    serializer_class = serializers.OverlaySerializer
    queryset = Overlay.objects.all()
    bbox_field = "extent"

    @extend_schema(responses=FILE_CONTENT)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def features(self, request: Request, **address: Any) -> FileResponse:
        """Its features as GeoJSON, which may be cached for good."""
        return stored_file(request, *self.get_object().file.rsplit("/", 1))


class SavedViewViewSet(Edited[SavedView]):
    """Any member can save a view for all. Those of others are for editors to change."""

    needs = dict.fromkeys(Edited.needs, Action.VIEW)
    serializer_class = serializers.SavedViewSerializer
    queryset = SavedView.objects.select_related("created_by")

    def perform_create(self, serializer: Any) -> None:
        serializer.validated_data["created_by"] = self.actor
        super().perform_create(serializer)

    def get_object(self) -> SavedView:
        view = super().get_object()
        if self.action != "retrieve" and view.created_by != self.actor:
            authorise(self.actor, self.project.id, Action.EDIT)
        return view


class ReliefView(InProject[Overlay]):
    needs = {"retrieve": Action.VIEW}
    queryset = Overlay.objects.none()

    @extend_schema(responses=serializers.ReliefSerializer)
    def retrieve(self, request: Request, **address: Any) -> Response:
        """The surface around the site: the ground model's top, and beyond it the terrain."""
        return Response(relief_of(self.project))
