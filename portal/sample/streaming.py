"""The sample's simulated logger."""

import asyncio
import logging
import time

import numpy as np
from asgiref.sync import sync_to_async
from django.db import Error

from geomodel.core.errors import LithospanError
from monitoring.series import Times, to_datetime
from portal.accounts.models import User
from portal.projects.models import Project
from portal.sample.instruments import INSTRUMENTS
from portal.sample.stiffness import frequencies_due
from portal.sensors.services import Arrival, take_in

logger = logging.getLogger(__name__)

_SEND_EVERY_S = 0.5
# What was missed is made up for: the last minutes at the full rate, and a week more thinly.
_RECENT_S, _HISTORY_S, _HISTORY_STEP_S = 600, 7 * 86_400, 20


async def stream(project: Project, sender: User) -> None:
    while True:
        try:
            await sync_to_async(send_due)(project, sender, time.time())
        except (Error, LithospanError) as error:
            logger.warning("The simulated logger could not send: %s", error)
        await asyncio.sleep(_SEND_EVERY_S)


def send_due(project: Project, sender: User, now_s: float) -> None:
    """Send every reading up to now that its sensor does not have yet."""
    latest = dict(project.sensors.values_list("code", "latest_at"))
    arrivals = frequencies_due(project, to_datetime(round(now_s * 1e6)))
    for instrument in (each for each in INSTRUMENTS if each.code in latest):
        reached = latest[instrument.code]
        since_s = max(reached.timestamp() if reached else 0, now_s - _HISTORY_S)
        recent_s = max(since_s, now_s - _RECENT_S)
        times_us = np.concatenate(
            [
                _ticks(since_s, recent_s, _HISTORY_STEP_S * 10**6),
                _ticks(recent_s, now_s, 10**6 // instrument.rate_hz),
            ]
        )
        arrivals.append(Arrival(instrument.code, times_us, instrument.values(times_us / 1e6)))
    take_in(project, sender, arrivals)


def _ticks(after_s: float, until_s: float, step_us: int) -> Times:
    first, last = (round(seconds * 1e6) // step_us + 1 for seconds in (after_s, until_s))
    return np.arange(first, last, dtype=np.int64) * step_us
