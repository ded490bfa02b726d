"""What the server does while no request comes."""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from portal.alarms.delivery import deliver_notices
from portal.alarms.judging import look_for_silence
from portal.analysis.following import follow_structures
from portal.loggers.folders import read_folders
from portal.loggers.mqtt import subscribe
from portal.sensors.upkeep import compact, expire

logger = logging.getLogger(__name__)

_PAUSES_S: dict[Callable[[], None], float] = {
    look_for_silence: 2,
    deliver_notices: 2,
    read_folders: 2,
    follow_structures: 5,
    compact: 10,
    expire: 600,
}


async def do_chores() -> None:
    with subscribe():
        await asyncio.gather(*(_repeat(*each) for each in _PAUSES_S.items()))


async def _repeat(chore: Callable[[], None], pause_s: float) -> None:
    # A thread each, so that a mail server that hangs delays no alarm.
    thread = ThreadPoolExecutor(1, thread_name_prefix=chore.__name__)
    while True:
        await asyncio.sleep(pause_s)
        await asyncio.get_running_loop().run_in_executor(thread, _try, chore)


def _try(chore: Callable[[], None]) -> None:
    try:
        chore()
    except Exception:
        logger.exception("The chore %s met a fault, and will be tried again.", chore.__name__)
        connection.close()
