"""Caps request bodies, which Django would otherwise spool to disk before any check."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any

from channels.db import database_sync_to_async
from django.conf import settings

from geomodel.core.errors import UnwritableOutput
from portal.accounts.authentication import headers_of, identify
from portal.api.refusals import refusal
from portal.failures import DISK_FULL, is_disk_full
from portal.sensors.devices import device_of

Receive = Callable[[], Awaitable[Any]]
Send = Callable[[Any], Awaitable[None]]
Application = Callable[[Any, Receive, Send], Awaitable[None]]

MOST_ANONYMOUS_BYTES = 1 << 20


@dataclass(slots=True)
class _Allowance:
    headers: Mapping[str, str]
    is_signed_in: bool = False

    def _is_known(self) -> bool:
        is_json = not self.headers.get("content-type", "").startswith("multipart/")
        return bool(identify(self.headers) or (is_json and device_of(self.headers)))

    async def objection(self, size: int) -> tuple[HTTPStatus, str, str] | None:
        """Return why a body of this size is refused, if it is."""
        if size <= MOST_ANONYMOUS_BYTES:
            return None
        if not self.is_signed_in:
            if not await database_sync_to_async(self._is_known)():
                return HTTPStatus.UNAUTHORIZED, "not_authenticated", "Sign in to send this much."
            self.is_signed_in = True
        if self.headers.get("content-type", "").startswith("multipart/form-data"):
            most, remedy = (
                settings.MAX_UPLOAD_BYTES,
                "or ask to have LITHOSPAN_MAX_UPLOAD_MB raised",
            )
        else:
            most, remedy = settings.DATA_UPLOAD_MAX_MEMORY_SIZE, "or upload it as a file"
        if size <= most:
            return None
        message = f"The request is larger than {most >> 20:,} MB. Send it in parts, {remedy}."
        return HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "limit_exceeded", message


async def refuse(
    send: Send, status: HTTPStatus, code: str, message: str, *more: tuple[bytes, bytes]
) -> None:
    headers = [(b"content-type", b"application/json"), (b"connection", b"close"), *more]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": refusal(status, code, message).content})


def limit_bodies(application: Application) -> Application:
    async def guarded(scope: Any, receive: Receive, send: Send) -> None:
        allowance, received = _Allowance(headers_of(scope)), 0

        async def is_refused(size: int) -> bool:
            objection = await allowance.objection(size)
            if objection:
                await refuse(send, *objection)
            return objection is not None

        async def counting() -> Any:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            # Django drops a request whose client has gone, and sends no answer of its own.
            return {"type": "http.disconnect"} if await is_refused(received) else message

        stated = allowance.headers.get("content-length", "")
        try:
            if not await is_refused(int(stated) if stated.isdecimal() else 0):
                await application(scope, counting, send)
        except OSError as error:
            if not is_disk_full(error):
                raise
            await refuse(send, HTTPStatus.INSUFFICIENT_STORAGE, UnwritableOutput.code, DISK_FULL)

    return guarded
