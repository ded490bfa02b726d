"""What has to be done about alarms while no request comes."""

import asyncio
import logging
from collections.abc import Callable

from channels.db import database_sync_to_async

from portal.alarms.delivery import deliver_notices
from portal.alarms.judging import look_for_silence

logger = logging.getLogger(__name__)

_EVERY_S = 2


async def keep_watch() -> None:
    # Apart, so that a mail server that hangs delays no alarm.
    await asyncio.gather(_repeat(look_for_silence), _repeat(deliver_notices))


async def _repeat(chore: Callable[[], None]) -> None:
    while True:
        await asyncio.sleep(_EVERY_S)
        try:
            await database_sync_to_async(chore, thread_sensitive=False)()
        except Exception:
            logger.exception("The watch over alarms met a fault, and will try again.")
