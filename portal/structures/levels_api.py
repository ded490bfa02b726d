"""Levels of detail, verdicts and the model check."""

from typing import Any

from django.db.models import F, QuerySet
from django.http import FileResponse
from django.urls import reverse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.files import FILE_CONTENT, AnyAccept, stored_file
from portal.api.input import query_of
from portal.projects.access import Action
from portal.projects.views import READING, InProject
from portal.structures.models import LevelSet
from portal.structures.work import FAR


class LevelSerializer(serializers.Serializer[Any]):
    level = serializers.IntegerField()
    tileset_url = serializers.CharField()
    elements = serializers.IntegerField()
    triangles = serializers.IntegerField()
    shp_bytes = serializers.IntegerField(help_text="The size of its multipatch .shp.")
    saved_of_whole = serializers.FloatField(allow_null=True, help_text="A share of level 4's.")
    saved_of_next = serializers.FloatField(
        allow_null=True, help_text="A share of the next level's."
    )


class LevelSetSerializer(serializers.ModelSerializer[LevelSet]):
    asset = serializers.UUIDField(source="version.asset_id")
    levels = serializers.SerializerMethodField()
    tileset_url = serializers.SerializerMethodField(help_text="Simple from afar, and whole nearby.")
    place_ids = serializers.ListField(child=serializers.CharField())
    notes = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = LevelSet
        fields = ["id", "asset", "levels", "tileset_url", "place_ids", "notes"]

    @extend_schema_field(LevelSerializer(many=True))
    def get_levels(self, row: LevelSet) -> Any:
        whole = reverse(
            "layer-file", args=[row.project_id, row.version.layer_id, "tiles/tileset.json"]
        )
        return [
            each | {"tileset_url": _url(row, each["level"]) if each["level"] < 4 else whole}
            for each in row.sizes
        ]

    def get_tileset_url(self, row: LevelSet) -> str:
        return _url(row, FAR)


class FindingSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    severity = serializers.CharField(help_text="error, warning or info.")
    message = serializers.CharField()
    global_ids = serializers.ListField(child=serializers.CharField())


class VerdictSerializer(serializers.Serializer[Any]):
    global_id = serializers.CharField()
    is_external = serializers.BooleanField()
    role = serializers.CharField()
    decided_by = serializers.CharField()
    evidence = serializers.CharField()
    overrules = serializers.CharField(allow_null=True, help_text="A label that was wrong.")


class OneElementSerializer(serializers.Serializer[Any]):
    global_id = serializers.CharField(required=False, trim_whitespace=False)


@extend_schema(tags=["assets"])
class LevelViewSet(InProject[LevelSet], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """The levels of detail of each asset's current version. A job makes them after an import."""

    needs = READING | dict.fromkeys(["findings", "verdicts"], Action.VIEW)
    serializer_class = LevelSetSerializer
    queryset = LevelSet.objects.select_related("version").defer("findings", "verdicts")

    def get_queryset(self) -> QuerySet[LevelSet]:
        rows = super().get_queryset()
        return rows.filter(version__asset__version=F("version"), version__asset__deleted_at=None)

    @extend_schema(responses=FindingSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def findings(self, request: Request, **address: Any) -> Response:
        """The model check: what it lacks for use in a GIS."""
        return Response(self.get_object().findings)

    @extend_schema(parameters=[OneElementSerializer], responses=VerdictSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def verdicts(self, request: Request, **address: Any) -> Response:
        """Whether each element is external, and why."""
        found, asked = self.get_object().verdicts, query_of(request, OneElementSerializer)
        keys = found.keys() & {asked["global_id"]} if asked else found
        return Response([{"global_id": key, **found[key]} for key in keys])


@extend_schema(tags=["assets"])
class LevelFiles(InProject[LevelSet]):
    needs = {"retrieve": Action.VIEW}
    queryset = LevelSet.objects.select_related("job").defer("findings", "verdicts")
    content_negotiation_class = AnyAccept

    @extend_schema(responses=FILE_CONTENT)
    def retrieve(self, request: Request, path: str, **address: Any) -> FileResponse:
        """A tile. It never changes, and may be cached for good."""
        return stored_file(request, self.get_object().job.folder, path)


def _url(row: LevelSet, folder: object) -> str:
    return reverse("level-file", args=[row.project_id, row.id, f"{folder}/tileset.json"])
