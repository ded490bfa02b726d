"""The socket at /ws/projects/{project_id}/. docs/api.md describes its messages."""

import asyncio
import json
import logging
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qs

from channels.generic.websocket import AsyncWebsocketConsumer
from django.http import Http404

from portal.accounts.authentication import headers_of, identify
from portal.live.database import query
from portal.live.feed import Listener, Message, events_after, listening
from portal.projects.access import Action, authorise
from portal.projects.models import Project

logger = logging.getLogger(__name__)

NO_ACCESS, TOO_SLOW, FAULT = 4403, 4408, 4500
ACCESS_CHECKED_EVERY_S = 10.0
_BEARING_ON_ACCESS = ("membership", "project")


class ProjectConsumer(AsyncWebsocketConsumer):  # type: ignore[misc]
    _stream: asyncio.Task[None] | None = None
    _sent = 0

    async def connect(self) -> None:
        project = await query(self._project)
        after = parse_qs(self.scope["query_string"].decode("latin-1")).get("after", [""])[0]
        if project is None or not (after == "" or (after.isdecimal() and len(after) < 18)):
            await self.close()
            return
        self._sent = min(int(after or project.last_event), project.last_event)
        await self.accept()
        self._stream = asyncio.create_task(self._run(project))

    async def disconnect(self, code: int) -> None:
        if self._stream:
            self._stream.cancel()
            await asyncio.wait([self._stream])

    def _project(self) -> Project | None:
        """Return the project, if whoever opened the socket may still view it."""
        headers = headers_of(self.scope)
        if is_from_elsewhere(headers):
            return None
        try:
            project_id = self.scope["url_route"]["kwargs"]["project_id"]
            return authorise(identify(headers), project_id, Action.VIEW)
        except Http404:
            return None

    async def _run(self, project: Project) -> None:
        try:
            with listening(project) as listener:
                while missed := await query(events_after, project.id, self._sent):
                    for message in missed:
                        await self._pass_on(message)
                await self.send(json.dumps({"type": "ready", "last_event": self._sent}))
                code = await self._follow(listener)
        except OSError:
            return  # The client has gone.
        except Exception:
            logger.exception("A websocket failed.")
            code = FAULT
        await self.close(code)

    async def _follow(self, listener: Listener) -> int:
        """Pass messages on until there is a reason to close, and return its code."""
        check_at = time.monotonic() + ACCESS_CHECKED_EVERY_S
        while not listener.is_behind:
            message = None
            with suppress(TimeoutError):
                async with asyncio.timeout(check_at - time.monotonic()):
                    message = await listener.waiting.get()
            if not message or time.monotonic() > check_at or message.subject in _BEARING_ON_ACCESS:
                if await query(self._project) is None:
                    return NO_ACCESS
                check_at = time.monotonic() + ACCESS_CHECKED_EVERY_S
            if message:
                await self._pass_on(message)
        return TOO_SLOW

    async def _pass_on(self, message: Message) -> None:
        if message.number is None or message.number > self._sent:
            self._sent = message.number or self._sent
            await self.send(message.text)


def is_from_elsewhere(headers: Mapping[str, str]) -> bool:
    """A browser sends the session cookie with a socket that any other site opens."""
    origin = headers.get("origin")
    return origin is not None and origin.partition("://")[2] != headers.get("host")


async def refuse(scope: Any, receive: Any, send: Any) -> None:
    """Answer a socket at an unknown address, for which Channels would raise."""
    await send({"type": "websocket.close"})
