"""Every refusal has one shape: a stable `code`, a `message`, and perhaps messages by field."""

import logging
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, TooManyFilesSent
from django.db import OperationalError
from django.http import Http404
from drf_spectacular.openapi import AutoSchema
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from geomodel.core.errors import LithospanError, UnwritableOutput
from portal.api.refusals import NOT_FOUND
from portal.failures import DISK_FULL, is_disk_full, outcome_of

logger = logging.getLogger(__name__)


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    invalid = serializers.DictField(
        child=serializers.CharField(), required=False, help_text="What is wrong with each field."
    )


class SchemaWithErrors(AutoSchema):
    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)  # type: ignore[no-untyped-call]
        # A field that a request may leave out is in every answer all the same.
        if direction == "response" and isinstance(serializer, serializers.ModelSerializer):
            schema["required"] = sorted(schema["properties"])
        return schema

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            schema = self.resolve_serializer(ErrorSerializer, "response").ref
            content = {"application/json": {"schema": schema}}
            operation["responses"]["4XX"] = {"description": "A refusal.", "content": content}
        return operation


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    if is_disk_full(error):
        error = UnwritableOutput(DISK_FULL)
    if isinstance(error, LithospanError):
        return Response(refusal_of(error), outcome_of(error).status)
    if isinstance(error, OperationalError):
        logger.error("The database refused a request: %s", error)
        message = "The database is busy, full or out of reach, and nothing was changed. Try again."
        body = {"code": "unavailable", "message": message}
        return Response(body, HTTPStatus.SERVICE_UNAVAILABLE, headers={"Retry-After": "10"})
    if isinstance(error, RecursionError):
        error = exceptions.ParseError("The request is nested too deeply.")
    if isinstance(error, TooManyFilesSent):
        most = settings.DATA_UPLOAD_MAX_NUMBER_FILES
        error = exceptions.ParseError(f"One upload may have {most} files. Send them in parts.")
    if isinstance(error, Http404):
        error = exceptions.NotFound(NOT_FOUND)
    if isinstance(error, PermissionDenied):
        error = exceptions.PermissionDenied(*error.args)
    response = exception_handler(error, context)
    if response is not None:
        response.data = refusal_of(error)
    return response


def refusal_of(error: Any) -> dict[str, Any]:
    """Return the body for one of our errors, or one of DRF's."""
    if isinstance(error, LithospanError):
        return {"code": error.code, "message": str(error)}
    if isinstance(error, exceptions.ValidationError):
        invalid = dict(_flattened(error.detail, ""))
        message = " ".join(f"{name}: {text}" if name else text for name, text in invalid.items())
        return {"code": "invalid", "message": message, "invalid": invalid}
    return {"code": error.detail.code, "message": str(error.detail)}


def _flattened(detail: Any, name: str) -> Iterator[tuple[str, str]]:
    """Yield a dotted name such as "series.0.times", and its messages, for each faulty field."""
    if isinstance(detail, list) and detail and all(isinstance(text, str) for text in detail):
        yield name, " ".join(detail)
    elif isinstance(detail, str):
        yield name, detail
    else:
        for key, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
            part = "" if key == "non_field_errors" else key
            yield from _flattened(inner, f"{name}.{part}".strip("."))
