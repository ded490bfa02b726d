"""OGC API Features, part 1: the core, in GeoJSON, over all the projects that a user can see."""

import base64
from contextlib import suppress
from typing import Any
from uuid import UUID

from django.http import Http404, JsonResponse
from django.urls import path, re_path
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.authentication import BaseAuthentication, SessionAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from portal.accounts.authentication import BearerAuthentication, signed_in
from portal.accounts.models import User
from portal.accounts.services import user_of_token
from portal.api.fields import parse_moment
from portal.api.files import AnyAccept
from portal.api.input import query_of
from portal.api.listing import within_box
from portal.sharing.collections import COLLECTIONS, Collection

_JSON, _GEOJSON = "application/json", "application/geo+json"
_OPENAPI = "application/vnd.oai.openapi+json;version=3.0"
_CLASSES = "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/"
_CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84"
_USUAL_LIMIT, _MOST = 100, 10_000
_PARAMETERS = {
    "limit": {"type": "integer", "minimum": 1, "maximum": _MOST, "default": _USUAL_LIMIT},
    "offset": {"type": "integer", "minimum": 0},
    "bbox": {"type": "array", "minItems": 4, "maxItems": 6, "items": {"type": "number"}},
    "datetime": {"type": "string"},
    "project": {"type": "string", "format": "uuid"},
}


class TokenAsPassword(BaseAuthentication):
    """Desktop GIS asks for a name and a password. An API token is the password."""

    def authenticate(self, request: Request) -> tuple[User, None] | None:
        scheme, _, given = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "basic":
            return None
        with suppress(ValueError):
            if user := user_of_token(base64.b64decode(given).decode().partition(":")[2]):
                return user, None
        raise AuthenticationFailed("Give an API token as the password.")

    def authenticate_header(self, request: Request) -> str:
        return 'Basic realm="Lithospan"'


class _Query(serializers.Serializer[Any]):
    limit = serializers.IntegerField(min_value=1, default=_USUAL_LIMIT)
    offset = serializers.IntegerField(min_value=0, max_value=10**9, default=0)
    bbox = serializers.CharField(required=False)
    datetime = serializers.CharField(required=False)
    project = serializers.UUIDField(required=False)
    f = serializers.ChoiceField(["json", "geojson"], required=False)

    def validate_datetime(self, text: str) -> str:
        """No feature has a time, and the standard has such features match any."""
        for end in text.split("/", 1):
            if end not in ("", ".."):
                parse_moment(end if "T" in end.upper() else f"{end}T00:00Z")
        return text

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if unknown := sorted(self.initial_data.keys() - self.fields.keys()):
            raise serializers.ValidationError({unknown[0]: "There is no such parameter."})
        return attrs


@extend_schema(exclude=True)
class _Page(APIView):
    authentication_classes = [TokenAsPassword, BearerAuthentication, SessionAuthentication]
    permission_classes = [IsAuthenticated]
    content_negotiation_class = AnyAccept

    def link(self, rel: str, address: str, kind: str = _JSON) -> dict[str, str]:
        return {"rel": rel, "type": kind, "href": self.request.build_absolute_uri(address)}

    def described(self, name: str) -> dict[str, Any]:
        here = f"/ogc/collections/{name}"
        links = [self.link("self", here), self.link("items", f"{here}/items", _GEOJSON)]
        title = _collection(name).title
        return {"id": name, "title": title, "itemType": "feature", "crs": [_CRS84], "links": links}


def _collection(name: str) -> Collection:
    if name not in COLLECTIONS:
        raise Http404
    return COLLECTIONS[name]


class Landing(_Page):
    def get(self, request: Request) -> JsonResponse:
        links = [
            self.link("self", "/ogc/"),
            self.link("service-desc", "/ogc/api", _OPENAPI),
            self.link("conformance", "/ogc/conformance"),
            self.link("data", "/ogc/collections"),
        ]
        return JsonResponse({"title": "Lithospan", "links": links})


class Conformance(_Page):
    def get(self, request: Request) -> JsonResponse:
        return JsonResponse({"conformsTo": [_CLASSES + each for each in ("core", "geojson")]})


class Definition(_Page):
    def get(self, request: Request) -> JsonResponse:
        style = {"in": "query", "style": "form", "explode": False}
        filters = [
            {"name": name, "schema": schema, **style} for name, schema in _PARAMETERS.items()
        ]
        key = {"name": "featureId", "in": "path", "required": True, "schema": {"type": "string"}}
        paths: dict[str, list[Any]] = {"/": [], "/conformance": [], "/collections": []}
        for here in (f"/collections/{name}" for name in COLLECTIONS):
            paths |= {here: [], f"{here}/items": filters, f"{here}/items/{{featureId}}": [key]}
        answers = {"200": {"description": "It was found."}}
        document = {
            "openapi": "3.0.3",
            "info": {"title": "Lithospan features", "version": "1"},
            "servers": [{"url": request.build_absolute_uri("/ogc")}],
            "paths": {
                p: {"get": {"parameters": own, "responses": answers}} for p, own in paths.items()
            },
            "components": {"parameters": {each["name"]: each for each in filters}},
        }
        return JsonResponse(document, content_type=_OPENAPI)


class Collections(_Page):
    def get(self, request: Request, name: str = "") -> JsonResponse:
        if name:
            return JsonResponse(self.described(name))
        links = [self.link("self", "/ogc/collections")]
        return JsonResponse({"links": links, "collections": [*map(self.described, COLLECTIONS)]})


class Items(_Page):
    def get(self, request: Request, name: str) -> JsonResponse:
        collection, asked = _collection(name), query_of(request, _Query)
        rows, here = collection.rows(signed_in(request)), request.get_full_path()
        if "project" in asked:
            rows = rows.filter(**{collection.project: asked["project"]})
        if "bbox" in asked:
            ends = asked["bbox"].split(",")
            flat = ends[:2] + ends[3:5] if len(ends) == 6 else ends
            rows = within_box(rows, collection.geometry, ",".join(flat))
        count, end = rows.count(), asked["offset"] + min(asked["limit"], _MOST)
        features, links = (
            collection.features(rows[asked["offset"] : end]),
            [self.link("self", here, _GEOJSON)],
        )
        if end < count:
            links.append(self.link("next", replace_query_param(here, "offset", end), _GEOJSON))
        page = {
            "numberMatched": count,
            "numberReturned": len(features),
            "timeStamp": timezone.now(),
        }
        body = {"type": "FeatureCollection", **page, "features": features, "links": links}
        return JsonResponse(body, content_type=_GEOJSON)


class Item(_Page):
    def get(self, request: Request, name: str, key: UUID) -> JsonResponse:
        collection = _collection(name)
        if not (found := collection.features(collection.rows(signed_in(request)).filter(pk=key))):
            raise Http404
        links = [
            self.link("self", request.path, _GEOJSON),
            self.link("collection", f"/ogc/collections/{name}"),
        ]
        return JsonResponse(found[0] | {"links": links}, content_type=_GEOJSON)


urlpatterns = [
    re_path(r"^ogc/?$", Landing.as_view()),
    path("ogc/api", Definition.as_view()),
    path("ogc/conformance", Conformance.as_view()),
    path("ogc/collections", Collections.as_view()),
    path("ogc/collections/<slug:name>", Collections.as_view()),
    path("ogc/collections/<slug:name>/items", Items.as_view()),
    path("ogc/collections/<slug:name>/items/<uuid:key>", Item.as_view()),
]
