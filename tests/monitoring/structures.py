"""Synthetic records whose truth is known."""

import numpy as np
from scipy.signal import lfilter

from monitoring import Channel, Series

HOUR_US = 3600 * 10**6


def channels_of(table, step_us):
    times = np.round(np.arange(len(table)) * step_us).astype(np.int64)
    return [
        Channel(f"c{n}", "", Series(times, each)[np.isfinite(each)])
        for n, each in enumerate(table.T)
    ]


def vibration(modes, rate=50, seconds=600, noise=0.1, seed=1):
    """`modes` has a frequency, a damping ratio and a shape for each. White noise drives them."""
    random, table = np.random.default_rng(seed), 0
    for frequency, damping, shape in modes:
        speed = 2 * np.pi * frequency / rate
        pole = np.exp(speed * (-damping + 1j * np.sqrt(1 - damping**2)))
        motion = lfilter(
            [1], [1, -2 * pole.real, abs(pole) ** 2], random.normal(size=rate * seconds)
        )
        table = table + np.outer(motion / motion.std(), shape)
    return table + noise * random.normal(size=table.shape)


def bridge_year(seed=1, days=730, loss=0.0, from_day=600):
    """Hourly air temperature and three frequencies, which lag it and rise by a tenth in frost."""
    random, hours = np.random.default_rng(seed), np.arange(24 * days)
    weather = lfilter([1], [1, -0.99], random.normal(0, 0.45, len(hours)))
    air = 9 + 10 * np.sin(hours / 24 / 58.1) + 4 * np.sin(hours * np.pi / 12) + weather
    deck = lfilter([0.25], [1, -0.75], air - air[0]) + air[0]
    frost = np.minimum(deck, 0)[:, None]
    scatter = random.normal(size=(len(hours), 3)) * (0.002 - 0.0005 * frost)
    shares = 1 - np.outer(deck, [0.0012, 0.0008, 0.001]) - frost * [0.011, 0.008, 0.01] + scatter
    shares[24 * from_day :] -= loss * np.array([0.6, 1, 0.5])
    return np.column_stack([air, shares * [3.9, 5.1, 9.9]])
