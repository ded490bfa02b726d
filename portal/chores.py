"""What the server does while no request comes. Of several servers, one at a time does each."""

import asyncio
import logging
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from django.conf import settings
from django.db import OperationalError, connection

from portal.alarms.delivery import deliver_notices
from portal.alarms.judging import look_for_silence
from portal.analysis.following import follow_structures
from portal.jobs.folders import delete_what_waited
from portal.jobs.queue import call_for_waiting_jobs
from portal.jobs.running import end_abandoned_jobs
from portal.locks import site_lock
from portal.loggers.folders import read_folders
from portal.loggers.mqtt import subscribe
from portal.overview.trash import erase_old_projects
from portal.sensors.upkeep import compact, expire

logger = logging.getLogger(__name__)

_PAUSES_S: dict[Callable[[], None], float] = {
    look_for_silence: 2,
    deliver_notices: 2,
    read_folders: 2,
    end_abandoned_jobs: 2,
    call_for_waiting_jobs: 3,
    follow_structures: 5,
    compact: 10,
    expire: 600,
    delete_what_waited: 600,
    erase_old_projects: 3600,
}
_BROKER_PAUSE_S = 2


async def do_chores() -> None:
    stopped = threading.Event()
    if settings.MQTT_BROKER:
        threading.Thread(target=_listen_to_broker, args=[stopped], daemon=True).start()
    try:
        await asyncio.gather(*(_repeat(*each) for each in _PAUSES_S.items()))
    finally:
        stopped.set()


async def _repeat(chore: Callable[[], None], pause_s: float) -> None:
    # A thread each, so that a mail server that hangs delays no alarm.
    thread = ThreadPoolExecutor(1, thread_name_prefix=chore.__name__)
    while True:
        await asyncio.sleep(pause_s)
        await asyncio.get_running_loop().run_in_executor(thread, _try, chore)


def _listen_to_broker(stopped: threading.Event) -> None:
    def take_from_broker() -> None:
        with subscribe():
            # The lock goes with the connection, and then another server takes over.
            while not stopped.wait(_BROKER_PAUSE_S) and connection.is_usable():
                pass

    while not stopped.is_set():
        _try(take_from_broker)
        stopped.wait(_BROKER_PAUSE_S)


def _try(chore: Callable[[], None]) -> None:
    try:
        with site_lock(chore.__name__) as is_ours:
            if is_ours:
                chore()
    except OperationalError as error:
        logger.error("The chore %s waits for the database: %s", chore.__name__, error)
    except Exception:
        logger.exception("The chore %s met a fault, and will be tried again.", chore.__name__)
    finally:
        # Back to the pool, where there is one.
        connection.close()
