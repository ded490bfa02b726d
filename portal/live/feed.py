"""One follower of a project in each process, however many sockets listen to it."""

import asyncio
import json
import logging
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import timedelta
from uuid import UUID

from channels.layers import get_channel_layer
from django.utils import timezone

from portal.live.database import query, slow_query
from portal.projects.models import Event, Project
from portal.projects.serializers import EventSerializer
from portal.sensors import replays
from portal.sensors.messages import group_of

logger = logging.getLogger(__name__)

MOST_WAITING = 2_000
_POLL_S, _PAUSE_AFTER_FAULT_S = 0.2, 2.0
_EVENTS_AT_ONCE = 500
# A channel layer forgets a group's members after a day.
_REJOIN_S = 3_600
# Replays run this far behind the clock, so that one is committed before its start is due.
_REPLAY_DELAY = timedelta(seconds=0.5)
# A replay that is too fast to be read in time skips ahead.
_MOST_CAUGHT_UP = timedelta(seconds=10)


@dataclass(frozen=True, slots=True)
class Message:
    """The text to send, and the event's number and subject if it is one."""

    text: str
    number: int | None = None
    subject: str = ""


@dataclass(slots=True, eq=False)
class Listener:
    """The messages that wait for one socket. Once it `is_behind`, some are missing."""

    waiting: asyncio.Queue[Message] = field(default_factory=lambda: asyncio.Queue(MOST_WAITING))
    is_behind: bool = False

    def offer(self, message: Message) -> None:
        if self.waiting.full():
            self.is_behind = True
        else:
            self.waiting.put_nowait(message)


def events_after(project_id: UUID, number: int) -> list[Message]:
    """Return the next few hundred events."""
    events = Event.objects.filter(project=project_id, number__gt=number).order_by("number")
    return [
        Message(json.dumps({"type": "event", **EventSerializer(e).data}), e.number, e.subject)
        for e in events[:_EVENTS_AT_ONCE]
    ]


class _Feed:
    def __init__(self, project: Project) -> None:
        self.listeners: set[Listener] = set()
        self._project_id = project.id
        self._tasks = [
            asyncio.create_task(self._relay_readings()),
            asyncio.create_task(self._follow_events(project.last_event)),
            asyncio.create_task(self._play_replays()),
        ]

    def stop(self) -> None:
        for task in self._tasks:
            task.cancel()

    def _send(self, message: Message) -> None:
        for listener in self.listeners:
            listener.offer(message)

    async def _relay_readings(self) -> None:
        while True:
            try:
                await self._relay_for_a_while()
            except Exception as error:
                if (task := asyncio.current_task()) and task.cancelling():
                    return
                logger.error("Live readings wait for the channel layer: %r", error)
                await asyncio.sleep(_PAUSE_AFTER_FAULT_S)

    async def _relay_for_a_while(self) -> None:
        layer, group = get_channel_layer(), group_of(self._project_id)
        channel = await layer.new_channel()
        try:
            await layer.group_add(group, channel)
            with suppress(TimeoutError):
                async with asyncio.timeout(_REJOIN_S):
                    while True:
                        self._send(Message((await layer.receive(channel))["text"]))
        finally:
            await layer.group_discard(group, channel)

    async def _follow_events(self, number: int) -> None:
        while True:
            async with _polling():
                for message in await query(events_after, self._project_id, number):
                    number = message.number or number
                    self._send(message)

    async def _play_replays(self) -> None:
        played = timezone.now() - _REPLAY_DELAY
        while True:
            async with _polling():
                now = timezone.now() - _REPLAY_DELAY
                since, played = max(played, now - _MOST_CAUGHT_UP), now
                for text in await slow_query(
                    replays.messages_between, self._project_id, since, now
                ):
                    self._send(Message(text))


@asynccontextmanager
async def _polling() -> AsyncIterator[None]:
    """One round of a poll. A fault must not end it, or sockets would stay open but silent."""
    await asyncio.sleep(_POLL_S)
    try:
        yield
    except Exception:
        logger.exception("The live feed met a fault, and will try again.")
        await asyncio.sleep(_PAUSE_AFTER_FAULT_S)


_feeds: dict[UUID, _Feed] = {}


@contextmanager
def listening(project: Project) -> Iterator[Listener]:
    """Yield a listener that is offered everything from now on, and perhaps some older events."""
    if project.id not in _feeds:
        _feeds[project.id] = _Feed(project)
    feed, listener = _feeds[project.id], Listener()
    feed.listeners.add(listener)
    try:
        yield listener
    finally:
        feed.listeners.remove(listener)
        if not feed.listeners:
            _feeds.pop(project.id).stop()
