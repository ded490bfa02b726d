from typing import IO, Any
from uuid import UUID

import segno
from django.db import transaction
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import BaseParser
from rest_framework.request import Request
from rest_framework.response import Response

from geomodel.core.report import Report
from portal.api.files import FILE_CONTENT, AnyAccept, stored_file
from portal.api.input import body_of, query_of, site_of
from portal.failures import Conflict
from portal.field import approval, serializers, syncing
from portal.field.models import FieldLog, FieldSettings, LogState, Photo
from portal.field.packs import pack_of
from portal.field.photos import take_piece
from portal.field.records import record_of
from portal.projects import changes
from portal.projects.access import Action
from portal.projects.views import POSTED, READING, InProject

_ALONE: dict[str, Any] = {"detail": False, "pagination_class": None, "filter_backends": []}


class OtherUser(Conflict):
    code = "other_user"


class BytesParser(BaseParser):
    media_type = "application/octet-stream"

    def parse(self, stream: IO[bytes], *args: Any, **kwargs: Any) -> Any:
        return stream.read()


def _refuse_other(view: InProject[Any], author: str) -> None:
    """A browser has one session, and may hold the work of several people."""
    if author != view.actor.username:
        raise OtherUser(f"This is the work of {author}, but {view.actor} is signed in.")


class FieldViewSet(InProject[FieldLog]):
    """What the field app asks for."""

    needs = {
        "sync": Action.RECORD,
        "change_settings": Action.MANAGE,
        **dict.fromkeys(["pack", "link", "read_settings"], Action.VIEW),
    }

    @extend_schema(responses=serializers.PackSerializer)
    @action(**_ALONE)
    def pack(self, request: Request, **address: Any) -> Response:
        """The units, pick lists, holes, site plan and predicted logs, to take offline."""
        return Response(serializers.PackSerializer(pack_of(self.project)).data)

    @extend_schema(request=serializers.SyncSerializer, responses=serializers.SyncedSerializer)
    @action(**_ALONE, methods=["post"])
    def sync(self, request: Request, **address: Any) -> Response:
        """Send changes, and fetch those of others. Sending twice is harmless."""
        given, project = body_of(request, serializers.SyncSerializer), self.project
        _refuse_other(self, given["author"])
        last = project.field_changes.filter(key=given.get("after")).first()
        sent = given["changes"]
        receipts = syncing.take_changes(project, self.actor, given["author"], sent) if sent else []
        later = syncing.changes_of(project).filter(pk__gt=last.pk if last else 0)
        fetched = [*later[: serializers.MOST_CHANGES + 1]]
        approved = project.field_logs.filter(state=LogState.APPROVED)
        answer = {
            "receipts": receipts,
            "changes": fetched[: serializers.MOST_CHANGES],
            "has_more": len(fetched) > serializers.MOST_CHANGES,
            "is_reset": "after" in given and last is None,
            "approved": approved.values_list("key", flat=True),
        }
        return Response(serializers.SyncedSerializer(answer).data)

    @extend_schema(responses=serializers.FieldLinkSerializer)
    @action(**_ALONE)
    def link(self, request: Request, **address: Any) -> Response:
        """The app's address for this project."""
        link = f"{site_of(request)}/field/#/{self.project.id}"
        return Response({"address": link, "code": segno.make_qr(link).svg_data_uri(light="white")})

    @extend_schema(responses=serializers.FieldSettingsSerializer)
    @action(**_ALONE, url_path="settings")
    def read_settings(self, request: Request, **address: Any) -> Response:
        return Response(serializers.FieldSettingsSerializer(FieldSettings.of(self.project)).data)

    @extend_schema(
        request=serializers.FieldSettingsSerializer, responses=serializers.FieldSettingsSerializer
    )
    @read_settings.mapping.patch
    @transaction.atomic
    def change_settings(self, request: Request, **address: Any) -> Response:
        row, _ = FieldSettings.objects.get_or_create(project=self.project)
        given = serializers.FieldSettingsSerializer(data=request.data, partial=True)
        given.is_valid(raise_exception=True)
        lists = row.pick_lists | given.validated_data.get("pick_lists", {})
        changes.update(row, self.actor, given.validated_data | {"pick_lists": lists})
        return Response(serializers.FieldSettingsSerializer(row).data)


class PhotoViewSet(InProject[Photo]):
    needs = {"create": Action.RECORD, "retrieve": Action.VIEW}
    queryset = Photo.objects.exclude(ending="")
    parser_classes = [BytesParser]
    content_negotiation_class = AnyAccept
    filter_backends = []

    @extend_schema(
        parameters=[serializers.PieceSerializer],
        request={BytesParser.media_type: OpenApiTypes.BINARY},
        responses={200: serializers.ReceivedSerializer},
    )
    def create(self, request: Request, **address: Any) -> Response:
        """Send a piece of a photo. One at another offset than the server expects is ignored."""
        asked = query_of(request, serializers.PieceSerializer)
        _refuse_other(self, asked.pop("author"))
        piece = request.data if isinstance(request.data, bytes) else b""
        received = take_piece(self.project, self.actor, asked.pop("id"), piece=piece, **asked)
        return Response({"received": received})

    @extend_schema(responses=FILE_CONTENT)
    def retrieve(self, request: Request, pk: UUID, **address: Any) -> FileResponse:
        return stored_file(request, get_object_or_404(self.get_queryset(), key=pk).file)


class FieldLogViewSet(InProject[FieldLog], mixins.ListModelMixin):
    """Holes that are logged on site. A draft reaches the ground model when it is approved."""

    needs = READING | dict.fromkeys(["approve", "set_aside"], Action.EDIT)
    serializer_class = serializers.FieldLogSerializer
    queryset = FieldLog.objects.defer("approved")
    lookup_field, lookup_url_kwarg = "key", "id"
    filterset_fields = ["state"]
    bbox_field = "location"

    @extend_schema(responses=serializers.WholeLogSerializer)
    def retrieve(self, request: Request, **address: Any) -> Response:
        log, report = self.get_object(), Report()
        content = approval.merged(log)
        whole = {
            "log": log,
            "authors": sorted({*log.changes.values_list("author", flat=True)}),
            "record": record_of(content, self.project.crs, report)[0],
            "photos": self._photos(content.entries),
            "conflicts": [
                {
                    "field": field,
                    "entry": content.entries.get(field.rpartition("/")[0]),
                    "rivals": [
                        {"change": c.id, "author": c.author, "value": c.values[field]}
                        for c in rivals
                    ],
                }
                for field, rivals in content.conflicts.items()
            ],
            "problems": report.problems,
        }
        return Response(serializers.WholeLogSerializer(whole).data)

    @extend_schema(request=serializers.ApprovalSerializer)
    @action(**POSTED)
    def approve(self, request: Request, **address: Any) -> Response:
        """Make it a borehole, or bring its borehole up to date, and rebuild the ground."""
        log = self.get_object()
        approval.approve(log, self.actor, **body_of(request, serializers.ApprovalSerializer))
        return Response(self.get_serializer(log).data)

    @extend_schema(request=None)
    @action(**POSTED, url_path="set-aside")
    def set_aside(self, request: Request, **address: Any) -> Response:
        """Take it off the list of drafts, until it changes again."""
        approval.set_aside(log := self.get_object(), self.actor)
        return Response(self.get_serializer(log).data)

    def _photos(self, entries: dict[str, dict[str, Any]]) -> list[dict[str, Any]]:
        own = {key: entry for key, entry in entries.items() if entry["kind"] == "photo"}
        whole = self.project.photos.filter(key__in=own).exclude(ending="")
        urls = {str(p.key): f"/api/v1/projects/{p.project_id}/field-photos/{p.key}/" for p in whole}
        return [
            {
                "id": key,
                "depth": entry.get("top"),
                "text": entry.get("text") or "",
                "url": urls.get(key),
            }
            for key, entry in sorted(own.items(), key=lambda pair: pair[1].get("top") or 0)
        ]
