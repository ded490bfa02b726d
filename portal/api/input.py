"""Checked input for views that are not a model's create or update."""

from typing import Any

from django.conf import settings
from rest_framework.request import Request
from rest_framework.serializers import BaseSerializer


def body_of(request: Request, serializer: type[BaseSerializer[Any]], **context: Any) -> Any:
    view = (request.parser_context or {}).get("view")
    context |= {"request": request, "view": view}
    return _checked(serializer(data=request.data, context=context))


def query_of(request: Request, serializer: type[BaseSerializer[Any]]) -> Any:
    return _checked(serializer(data=request.query_params))


def site_of(request: Request) -> str:
    """Return the start of links that leave the site. Django has checked the host's name."""
    return settings.SITE_URL or request.build_absolute_uri("/").rstrip("/")


def _checked(serializer: BaseSerializer[Any]) -> Any:
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data
