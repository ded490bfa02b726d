"""When readings are beyond a limit."""

from dataclasses import dataclass

import numpy as np

from monitoring.series import Series

_NEVER = np.iinfo(np.int64).min


@dataclass(frozen=True, slots=True)
class Watch:
    """All that has to be kept from one batch of readings to the next."""

    is_tripped: bool = False
    over_since_us: int | None = None


@dataclass(frozen=True, slots=True)
class Episode:
    """A stretch for which a limit is tripped. `worst` is the row of its greatest excess.

    `start_us` is None if it began before the readings, and `end_us` if it lasts beyond them.
    """

    start_us: int | None
    end_us: int | None
    worst: int | None


def judge(
    excess: Series, watch: Watch, hysteresis: float, duration_us: int
) -> tuple[list[Episode], Watch]:
    """Follow readings by how far each is beyond the limit, which is negative within it.

    The limit trips once every reading for `duration_us` has been beyond it. It resets at the first
    that is `hysteresis` within it. The outcome does not depend on how readings are batched.
    """
    if not len(excess):
        return [], watch
    times, is_over = excess.times_us, excess.values > 0
    if not watch.is_tripped and not is_over.any():
        return [], Watch()
    was_over = np.concatenate([[watch.over_since_us is not None], is_over[:-1]])
    since = np.maximum.accumulate(np.where(is_over & ~was_over, times, _NEVER))
    since = np.where(since == _NEVER, watch.over_since_us or 0, since)
    trips = is_over & (times - since >= duration_us)
    is_decisive = trips | (excess.values <= -hysteresis)
    last = np.maximum.accumulate(np.where(is_decisive, np.arange(len(times)), -1))
    is_tripped = np.where(last < 0, watch.is_tripped, trips[last])

    changes = np.flatnonzero(np.diff(is_tripped, prepend=watch.is_tripped)).tolist()
    edges = [*([None] if watch.is_tripped else []), *changes, *([None] if is_tripped[-1] else [])]
    episodes = [
        Episode(
            None if first is None else int(times[first]),
            None if stop is None else int(times[stop]),
            None if stop == 0 else (first or 0) + int(excess.values[first:stop].argmax()),
        )
        for first, stop in zip(edges[::2], edges[1::2], strict=True)
    ]
    return episodes, Watch(bool(is_tripped[-1]), int(since[-1]) if is_over[-1] else None)
