"""The socket at /ws/projects/{project_id}/readings/, on which a logger sends batches."""

import asyncio
import json
import logging

from channels.generic.websocket import AsyncWebsocketConsumer

from portal.accounts.authentication import headers_of
from portal.live import consumers
from portal.live.database import Lane, query
from portal.loggers.batches import answer
from portal.sensors.devices import device_of
from portal.sensors.models import Device

logger = logging.getLogger(__name__)

_storing = Lane()


class LoggerConsumer(AsyncWebsocketConsumer):  # type: ignore[misc]
    """One message is stored before the next is read, so a fast logger is slowed, not buffered."""

    _guard: asyncio.Task[None] | None = None

    async def connect(self) -> None:
        is_foreign = consumers.is_from_elsewhere(headers_of(self.scope))
        if is_foreign or await query(self._device) is None:
            await self.close()
            return
        await self.accept()
        self._guard = asyncio.create_task(self._close_when_revoked())

    async def disconnect(self, code: int) -> None:
        if self._guard:
            self._guard.cancel()

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        message = bytes_data or (text_data or "").encode()
        try:
            reply, _ = await _storing(answer, message, lambda _: self._device())
        except Exception:
            logger.exception("A batch from a websocket could not be stored.")
            await self.close(consumers.FAULT)
            return
        await self.send(json.dumps(reply))
        if reply.get("code") == "not_authenticated":
            await self.close(consumers.NO_ACCESS)

    def _device(self) -> Device | None:
        device = device_of(headers_of(self.scope))
        is_ours = device and device.project_id == self.scope["url_route"]["kwargs"]["project_id"]
        return device if is_ours else None

    async def _close_when_revoked(self) -> None:
        while await query(self._device):
            await asyncio.sleep(consumers.ACCESS_CHECKED_EVERY_S)
        await self.close(consumers.NO_ACCESS)
