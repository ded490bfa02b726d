"""The sample's natural frequencies, simulated, with a loss of stiffness that warmth could hide."""

from datetime import datetime

import numpy as np

from geomodel.core.arrays import Floats
from monitoring.series import Times, to_datetime, to_microseconds
from portal.accounts.models import User
from portal.analysis.following import start_detector
from portal.projects.models import Project
from portal.sample.instruments import scatter, temperature
from portal.sensors.models import Sensor, SensorKind
from portal.sensors.services import Arrival, create_sensor, take_in

LOSS = 0.004
"""Of the first frequency. Each day's warming lowers it by a hundredth."""

_HOUR_US, _DAY_US = 3_600_000_000, 86_400_000_000
_HISTORY_US, _BASELINE_ENDS_US, _LOST_US = 60 * _DAY_US, 14 * _DAY_US, 3 * _DAY_US
_PER_KELVIN, _SCATTER = 0.0015, 0.002
_THERMOMETER = "TMP-1"
# Each mode's frequency, and its share of the loss.
_MODES = {"FRQ-1": ("First", 1.9, 1.0), "FRQ-2": ("Second", 2.6, 0.4)}


def add_frequencies(project: Project, owner: User) -> None:
    """Add two months of them, and a detector that has learned from all but the last fortnight."""
    thermometer = project.sensors.get(code=_THERMOMETER)
    sensors = [
        create_sensor(
            project,
            owner,
            code=code,
            name=f"{ordinal} frequency",
            kind=SensorKind.FREQUENCY,
            unit="Hz",
            asset=thermometer.asset,
        )
        for code, (ordinal, *_) in _MODES.items()
    ]
    made_us = to_microseconds(project.created_at)
    minutes = np.arange(made_us - _HISTORY_US, made_us - 7 * _DAY_US, 10 * 60 * 10**6)
    warmth = Arrival(_THERMOMETER, minutes, temperature(minutes / 1e6).round(2))
    take_in(project, owner, [warmth])
    take_in(project, owner, frequencies_due(project, to_datetime(made_us - 7 * _DAY_US)))
    start_detector(
        project,
        owner,
        [Sensor.objects.get(pk=each.pk) for each in sensors],
        [thermometer],
        name="Frequency change",
        baseline_until=to_datetime(made_us - _BASELINE_ENDS_US),
        step_s=3600,
    )


def frequencies_due(project: Project, now: datetime) -> list[Arrival]:
    """Return those of each hour that has ended, and that their sensors do not have yet."""
    made_us, arrivals = to_microseconds(project.created_at), []
    for code, reached in project.sensors.filter(code__in=_MODES).values_list("code", "latest_at"):
        since_us = to_microseconds(reached) if reached else made_us - _HISTORY_US
        hours: Times = np.arange(since_us // _HOUR_US, to_microseconds(now) // _HOUR_US) + 1
        _, frequency, share = _MODES[code]
        change: Floats = (
            _PER_KELVIN * (10 - temperature((hours - 0.5) * 3600))
            + _SCATTER * (scatter((hours % 100_000).astype(float) + frequency) - 0.5)
            - LOSS * share * (hours * _HOUR_US > made_us - _LOST_US)
        )
        arrivals.append(Arrival(code, hours * _HOUR_US, (frequency * (1 + change)).round(5)))
    return arrivals
