"""The sample's twelve sensors. Each simulated signal is a function of time alone."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from geomodel.core.arrays import Floats
from portal.sample.bridge import GIRDERS, SOFFIT, SUPPORTS, road_level
from portal.sample.valley import RIVER_LEVEL

Signal = Callable[[Floats], Floats]
"""Values at times in seconds since 1970."""

_DAY_S = 86_400
_LORRY_EVERY_S, _LORRY_M_S = 17.0, 19.0


@dataclass(frozen=True, slots=True)
class Instrument:
    """`element` is the name of what it sits on, and `position` is in the bridge's axes."""

    code: str
    name: str
    kind: str
    unit: str
    element: str
    position: tuple[float, float, float]
    rate_hz: int
    signal: Signal
    noise: float

    def values(self, times_s: Floats) -> Floats:
        jitter = scatter(times_s % _DAY_S + sum(self.code.encode())) - 0.5
        return np.round(self.signal(times_s) + 2 * self.noise * jitter, 4)


def scatter(numbers: Floats) -> Floats:
    """Return values from 0 to 1 that look random, and are the same for the same numbers."""
    return np.asarray(np.sin(numbers * 12.9898) * 43_758.5453 % 1)


def _wave(times: Floats, period_s: float, peak_s: float = 0) -> Floats:
    return np.asarray(np.cos(2 * np.pi * (times - peak_s) / period_s))


def _lorry(times: Floats, x: float) -> tuple[Floats, Floats]:
    """Return the weight of the nearest lorry, from 0 to 1, and the time since it passed `x`."""
    slot, within = np.divmod(times - x / _LORRY_M_S, _LORRY_EVERY_S)
    number = slot % 100_000
    return 0.25 + 0.75 * scatter(number) ** 2, within - 2 - 4 * scatter(number + 0.5)


def temperature(times: Floats) -> Floats:
    seasons = 7 * _wave(times, 365.25 * _DAY_S, 200 * _DAY_S)
    return 11 + seasons + 2 * _wave(times, 5.3 * _DAY_S) + 3.5 * _wave(times, _DAY_S, 15 * 3600)


def _river(times: Floats) -> Floats:
    return RIVER_LEVEL + 0.3 * _wave(times, 4.1 * _DAY_S) + 0.12 * _wave(times, 1.7 * _DAY_S)


def _vibration(x: float, frequency_hz: float, times: Floats) -> Floats:
    weight, since = _lorry(times, x)
    envelope = weight * np.exp(np.where(since < 0, 3 * since, -0.45 * since))
    ringing = _wave(times, 1 / frequency_hz) + 0.3 * _wave(times, 0.37 / frequency_hz)
    return np.asarray(0.16 * envelope * ringing)


def _strain(x: float, times: Floats) -> Floats:
    weight, since = _lorry(times, x)
    return np.asarray(120 + 1.8 * temperature(times) + 85 * weight * np.exp(-((since / 0.8) ** 2)))


def _expansion(x: float, times: Floats) -> Floats:
    """Return millimetres from the fixed bearing, for steel at 12 millionths per kelvin."""
    return 12e-3 * abs(x - SUPPORTS["P2"]) * (temperature(times) - 10)


def _girder(x: float) -> tuple[str, tuple[float, float, float]]:
    return f"Girder G1-{int((x + 110) // 11) + 1:02}", (x, GIRDERS[0] - 0.4, road_level(x) + SOFFIT)


def _accelerometer(span: int, x: float, frequency_hz: float) -> Instrument:
    name, signal = f"Span {span} vibration", partial(_vibration, x, frequency_hz)
    return Instrument(f"ACC-{span}", name, "acceleration", "m/s²", *_girder(x), 25, signal, 0.004)


def _gauge(span: int, x: float) -> Instrument:
    name, signal = f"Span {span} girder strain", partial(_strain, x)
    return Instrument(f"STR-{span}", name, "strain", "µm/m", *_girder(x), 5, signal, 0.6)


def _bearing(name: str) -> Instrument:
    x = SUPPORTS[name] - np.sign(SUPPORTS[name]) * 0.7
    place = f"Bearing {name}-1", (x, GIRDERS[0] - 0.4, road_level(x) + SOFFIT - 0.15)
    title, signal = f"Bearing {name} movement", partial(_expansion, x)
    return Instrument(f"DSP-{name}", title, "displacement", "mm", *place, 1, signal, 0.01)


INSTRUMENTS = (
    _accelerometer(2, -50, 2.6),
    _accelerometer(3, 2, 1.9),
    _accelerometer(4, 50, 2.6),
    _gauge(1, -91),
    _gauge(3, -12),
    _gauge(5, 91),
    _bearing("A1"),
    _bearing("A2"),
    Instrument(
        "TLT-P3", "Pier P3 tilt", "tilt", "mrad", "Column P3 south", (27, -4.15, 12.5), 1,
        lambda times: 0.012 * (temperature(times) - 10), 0.002,
    ),
    Instrument(
        "TMP-1", "Steel temperature", "temperature", "°C", *_girder(68), 1, temperature, 0.02
    ),
    Instrument(
        "LVL-1", "River level", "water_level", "m", "Column P2 south", (-27, -4.15, 7.0), 1,
        _river, 0.004,
    ),
    Instrument(
        "PZ-P1", "Pore pressure at P1", "pressure", "kPa", "Pile P1-1", (-73.9, -6.3, -2.0), 1,
        lambda times: 9.81 * (_river(times - 6 * 3600) + 2.4), 0.03,
    ),
)  # fmt: skip
