from http import HTTPStatus
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.files import FILE_CONTENT, AnyAccept, stored_file
from portal.api.input import body_of
from portal.jobs import serializers, services
from portal.jobs.models import Export, Job
from portal.projects.access import Action
from portal.projects.models import Upload
from portal.projects.serializers import UploadSerializer
from portal.projects.views import READING, InProject


class UploadViewSet(InProject[Upload], mixins.ListModelMixin):
    """The files that were sent to the project."""

    needs = READING | {"create": Action.EDIT, "file": Action.VIEW}
    serializer_class = UploadSerializer
    queryset = Upload.objects.all()
    parser_classes = [MultiPartParser]

    @extend_schema(
        request=serializers.FilesSerializer,
        responses={HTTPStatus.ACCEPTED: serializers.QueuedSerializer},
    )
    def create(self, request: Request, **address: Any) -> Response:
        """Import models, boreholes, terrain and readings. Each is told by its content."""
        options = body_of(request, serializers.FilesSerializer)
        jobs = services.import_files(self.project, self.actor, options.pop("files"), options)
        return Response(serializers.QueuedSerializer({"jobs": jobs}).data, HTTPStatus.ACCEPTED)

    @extend_schema(responses=FILE_CONTENT)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def file(self, request: Request, **address: Any) -> FileResponse:
        """The file as it was sent."""
        upload = self.get_object()
        return stored_file(request, str(upload.file), save_as=upload.name)


class JobViewSet(InProject[Job], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """Imports and builds, newest first. One job comes with its full report."""

    needs = READING | {"cancel": Action.EDIT, "retry": Action.EDIT}
    queryset = Job.objects.select_related("created_by").prefetch_related("uploads")
    filterset_fields = ["state", "kind"]

    def get_queryset(self) -> QuerySet[Job]:
        jobs = super().get_queryset()
        return jobs if self.action == "retrieve" else jobs.defer("problems")

    def get_serializer_class(self) -> type[serializers.JobSerializer]:
        is_one = self.action == "retrieve"
        return serializers.JobReportSerializer if is_one else serializers.JobSerializer

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, **address: Any) -> Response:
        """Stop a job that has not ended. It then changes nothing."""
        job = self.get_object()
        services.cancel(job, self.actor)
        return Response(self.get_serializer(job).data)

    @extend_schema(
        request=serializers.OptionsSerializer,
        responses={HTTPStatus.ACCEPTED: serializers.JobSerializer},
    )
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, **address: Any) -> Response:
        """Queue a new job on the same files, with these options. If there are none, the old."""
        old, options = self.get_object(), body_of(request, serializers.OptionsSerializer)
        job = services.run_again(old, self.actor, options)
        return Response(self.get_serializer(job).data, HTTPStatus.ACCEPTED)


class ExportViewSet(InProject[Export], mixins.ListModelMixin):
    """The files that have been made on request, and are still kept."""

    needs = {"list": Action.VIEW, "file": Action.VIEW}
    serializer_class = serializers.ExportSerializer
    queryset = Export.objects.select_related("job").defer("job__problems")
    project_field = "job__project"
    filterset_fields = ["subject"]

    @extend_schema(responses=FILE_CONTENT)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def file(self, request: Request, **address: Any) -> FileResponse:
        export = self.get_object()
        name = export.file_name
        return stored_file(request, f"{export.job.folder}/{name}", save_as=name)
