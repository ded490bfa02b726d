"""Publishing a tileset by a link, and serving it to any viewer."""

import secrets
from http import HTTPStatus
from typing import Any

from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from portal.accounts.services import digest_of
from portal.api.files import AnyAccept, stored_file
from portal.api.input import body_of, site_of
from portal.projects import changes
from portal.projects.access import Action
from portal.projects.views import InProject
from portal.sharing.models import TilesetLink
from portal.structures.models import Asset


class TilesetLinkSerializer(serializers.ModelSerializer[TilesetLink]):
    class Meta:
        model = TilesetLink
        fields = ["id", "name", "kind", "asset", "created_at"]


class PublishingSerializer(serializers.Serializer[Any]):
    layer = serializers.UUIDField(help_text="The link follows it to its later versions.")


class NewTilesetLinkSerializer(serializers.Serializer[Any]):
    link = TilesetLinkSerializer()
    url = serializers.CharField(help_text="Of its tileset.json. Shown this once.")


class TilesetLinkViewSet(InProject[TilesetLink], mixins.ListModelMixin, mixins.DestroyModelMixin):
    """Tilesets that anybody with the link can read. Deleting one revokes it."""

    needs = dict.fromkeys(["list", "create", "destroy"], Action.MANAGE)
    serializer_class = TilesetLinkSerializer
    queryset = TilesetLink.objects.all()

    @extend_schema(
        request=PublishingSerializer, responses={HTTPStatus.CREATED: NewTilesetLinkSerializer}
    )
    def create(self, request: Request, **address: Any) -> Response:
        key = body_of(request, PublishingSerializer)["layer"]
        layer = get_object_or_404(self.project.layers, pk=key, is_current=True)
        asset, secret = (
            Asset.objects.filter(version__layer=layer).first(),
            secrets.token_urlsafe(24),
        )
        about = {"name": str(asset or layer), "kind": layer.kind, "digest": digest_of(secret)}
        changes.create(link := TilesetLink(project=self.project, asset=asset, **about), self.actor)
        made = {"link": link, "url": f"{site_of(request)}/shared/{secret}/tileset.json"}
        return Response(NewTilesetLinkSerializer(made).data, HTTPStatus.CREATED)


@extend_schema(exclude=True)
class SharedTiles(APIView):
    authentication_classes = []
    permission_classes = [AllowAny]
    content_negotiation_class = AnyAccept

    def get(self, request: Request, secret: str, path: str) -> HttpResponseBase:
        link = get_object_or_404(TilesetLink, digest=digest_of(secret), project__deleted_at=None)
        if (layer := link.layer) is None:
            raise Http404
        response = stored_file(request, f"{layer.folder}/tiles", path)
        # The address outlives this version, and may be revoked.
        response["Cache-Control"] = "no-store"
        return response

    def finalize_response(self, *args: Any, **kwargs: Any) -> Any:
        response = super().finalize_response(*args, **kwargs)
        response["Access-Control-Allow-Origin"] = "*"
        return response
