from typing import Any

from django.db.models import Q, QuerySet
from django_filters.rest_framework import CharFilter, FilterSet, IsoDateTimeFilter
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from portal.accounts.authentication import signed_in
from portal.api.input import body_of, query_of
from portal.projects import serializers, services
from portal.projects.access import Action, visible_projects
from portal.projects.coordinates import locate
from portal.projects.crs_search import search_crs
from portal.projects.models import Event, Membership, Project
from portal.projects.views import READING, InProject


class ProjectList(generics.ListCreateAPIView[Project]):
    """Your projects. Whoever creates one is its owner."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.ProjectSerializer
    queryset = Project.objects.none()
    bbox_field = "outline"

    def get_queryset(self) -> QuerySet[Project]:
        return visible_projects(signed_in(self.request))

    def perform_create(self, serializer: Any) -> None:
        project = services.create_project(signed_in(self.request), **serializer.validated_data)
        serializer.instance = self.get_queryset().get(pk=project.pk)


@extend_schema(tags=["projects"])
class ProjectDetail(
    InProject[Project], mixins.RetrieveModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin
):
    """A project. One that has been deleted is in `deleted-projects/` for a while."""

    needs = {"retrieve": Action.VIEW, "partial_update": Action.MANAGE, "destroy": Action.MANAGE}
    serializer_class = serializers.ProjectSerializer

    def get_object(self) -> Project:
        return self.project


class MemberViewSet(
    InProject[Membership], mixins.ListModelMixin, mixins.CreateModelMixin, mixins.DestroyModelMixin
):
    """Who is in the project, and in which role."""

    needs = READING | dict.fromkeys(["create", "partial_update", "destroy"], Action.MANAGE)
    serializer_class = serializers.MemberSerializer
    queryset = Membership.objects.select_related("user")

    def perform_create(self, serializer: Any) -> None:
        given = serializer.validated_data
        serializer.instance = services.add_member(self.project, self.actor, **given)

    @extend_schema(request=serializers.RoleSerializer)
    def partial_update(self, request: Request, **address: Any) -> Response:
        membership, role = self.get_object(), body_of(request, serializers.RoleSerializer)["role"]
        services.change_role(membership, self.actor, role)
        return Response(self.get_serializer(membership).data)

    def perform_destroy(self, instance: Any) -> None:
        services.remove_member(instance, self.actor)


class EventFilter(FilterSet):  # type: ignore[misc]
    search = CharFilter(method="with_words", help_text="In who did it, what, or to what.")
    actor = CharFilter("actor_name")
    since = IsoDateTimeFilter("at", "gte")
    until = IsoDateTimeFilter("at", "lt")

    class Meta:
        model = Event
        fields = {
            "number": ["gt"],
            "subject": ["exact", "in"],
            "subject_id": ["exact"],
            "verb": ["exact"],
        }

    def with_words(self, events: QuerySet[Event], name: str, text: str) -> QuerySet[Event]:
        for word in text.split()[:10]:
            columns = ("actor_name", "verb", "subject", "title", "detail")
            events = events.filter(
                Q(**{f"{each}__icontains": word for each in columns}, _connector=Q.OR)
            )
        return events


class EventViewSet(InProject[Event], mixins.ListModelMixin):
    """Who changed what, newest first."""

    needs = READING
    serializer_class = serializers.EventSerializer
    queryset = Event.objects.all()
    filterset_class = EventFilter


class CrsSearch(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(
        parameters=[serializers.CrsQuerySerializer],
        responses=serializers.CrsChoiceSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """Find projected coordinate systems by code, name or area."""
        found = search_crs(query_of(request, serializers.CrsQuerySerializer)["search"])
        return Response(serializers.CrsChoiceSerializer(found, many=True).data)


class Coordinates(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(
        parameters=[serializers.PointQuerySerializer], responses=serializers.PointSerializer
    )
    def get(self, request: Request) -> Response:
        """Give a longitude and a latitude, or an x and a y, and get both."""
        point = locate(**query_of(request, serializers.PointQuerySerializer))
        return Response(serializers.PointSerializer(point).data)
