"""A batch of readings as one message, and the answer to it."""

from collections.abc import Callable
from typing import Any

from rest_framework.exceptions import APIException, NotAuthenticated, ParseError

from geomodel.core.errors import LithospanError
from portal.api.errors import refusal_of
from portal.sensors.batches import parse_json, receipt_for
from portal.sensors.models import Device


def answer(
    message: bytes, find_device: Callable[[dict[str, Any]], Device | None]
) -> tuple[dict[str, Any], Device | None]:
    """Store a batch, and return its receipt or its refusal, and who sent it."""
    device, body = None, {}
    try:
        if not isinstance(parsed := parse_json(message), dict):
            raise ParseError("Send an object with the member 'series'.")
        body = parsed
        if (device := find_device(body)) is None:
            raise NotAuthenticated("The device's key is missing, unknown or revoked.")
        reply = {"type": "receipt", **receipt_for(body, device.project, device)}
    except (LithospanError, APIException) as error:
        reply = {"type": "refusal", **refusal_of(error)}
    label = body.get("id")
    return reply | {"id": label if isinstance(label, str | int) else None}, device
