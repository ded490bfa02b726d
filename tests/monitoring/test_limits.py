from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from monitoring.limits import Episode, Watch, judge
from monitoring.series import Series


def series(values):
    return Series(np.arange(len(values)), np.array(values, dtype=float))


def test_a_spike_is_too_short_and_a_dip_within_the_hysteresis_does_not_clear():
    excess = series([-5, 9, -1, 1, 2, 3, -1, 4, -2, 1])

    assert judge(excess, Watch(), 2, 2) == ([Episode(5, 8, 7)], Watch(False, 9))


@given(
    st.lists(st.integers(-3, 3), max_size=30),
    st.sets(st.integers(0, 30)),
    st.integers(0, 3),
    st.integers(0, 3),
)
def test_batches_of_any_size_give_what_a_reading_at_a_time_does(values, cuts, hysteresis, duration):
    expected, is_on, over = [], False, 0
    for time, value in enumerate(values):
        over = over + 1 if value > 0 else 0
        if (over > duration and not is_on) or (value <= -hysteresis and is_on):
            expected, is_on = [*expected, time], not is_on

    found, watch = [], Watch()
    for first, stop in pairwise([0, *sorted(cuts), 99]):
        episodes, watch = judge(series(values)[first:stop], watch, hysteresis, duration)
        found += [t for each in episodes for t in (each.start_us, each.end_us) if t is not None]

    assert (found, watch.is_tripped) == (expected, is_on)
