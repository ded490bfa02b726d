import numpy as np
import pytest

from geomodel import LithospanError
from monitoring import detect_novelty, identify_modes
from tests.monitoring.structures import HOUR_US, bridge_year, channels_of, vibration

BEAM = [(0.9, 0.01, (0.7, 1, 0.7)), (3.6, 0.02, (1, 0, -0.9)), (3.7, 0.01, (0.6, -1, 0.6))]


@pytest.mark.parametrize("seed", range(3))
def test_modes_come_with_their_damping_and_shapes_even_close_together(seed):
    found = identify_modes(channels_of(vibration(BEAM, seed=seed) * [1, 1, 1000], 20_000))

    assert [mode.frequency_hz for mode in found] == pytest.approx([0.9, 3.6, 3.7], rel=0.005)
    assert [mode.damping_ratio for mode in found] == pytest.approx([0.01, 0.02, 0.01], rel=0.5)
    first = np.divide(found[0].shape, [1, 1, 1000])
    assert first / first[1] == pytest.approx([0.7, 1, 0.7], abs=0.03)


def test_noise_has_no_modes_and_a_gap_or_a_dead_channel_does_no_harm():
    noise = np.random.default_rng(0).normal(size=(30_000, 3))
    table = np.column_stack([vibration(BEAM[:1]), np.zeros(30_000)])
    table[2000:2500, 1] = table[9000, 0] = np.nan

    assert identify_modes(channels_of(noise, 10_000)) == []
    assert [m.frequency_hz for m in identify_modes(channels_of(table, 20_000))] == pytest.approx(
        [0.9], rel=0.005
    )


def test_a_short_record_or_two_rates_are_refused():
    table = vibration(BEAM)

    with pytest.raises(LithospanError, match="500 readings together"):
        identify_modes(channels_of(table[:500], 20_000))
    with pytest.raises(LithospanError, match="not sampled at one rate"):
        identify_modes([*channels_of(table, 20_000), *channels_of(table, 40_000)])


def judged(table, days):
    air, *frequencies = channels_of(table, HOUR_US)
    return detect_novelty(frequencies, [air], (24 * days - 1) * HOUR_US)


@pytest.mark.parametrize("seed", range(3))
def test_a_loss_under_the_daily_swing_is_caught_and_a_frost_is_not(seed):
    table = bridge_year(seed, loss=0.005)
    daily_swing = np.median(np.ptp(table[:, 2].reshape(-1, 24), axis=1)) / 5.1
    table[::7, 1] = np.nan

    sound, damaged = np.split(judged(table, 365).is_flagged, [24 * (600 - 365)])

    assert daily_swing > 0.005
    assert sound.mean() < 0.012
    assert damaged.mean() > 0.75


def test_weather_that_was_never_learned_is_said_and_seldom_flagged():
    found = judged(bridge_year(days=365), 180)

    assert found.is_outside.mean() > 0.3
    assert found.is_flagged.mean() < 0.03
    assert all(words in str(found.problems) for words in ("too little frost", "outside the"))


def test_a_row_without_its_temperature_is_not_judged():
    table = bridge_year(days=60)
    table[-50:-40, 0] = np.nan

    assert np.flatnonzero(np.isnan(judged(table, 57).scores)).tolist() == [*range(22, 32)]


def test_decomposition_finds_well_spaced_modes_and_none_in_noise():
    table = vibration(BEAM[:2])
    noise = np.random.default_rng(0).normal(size=(30_000, 3))

    found = identify_modes(channels_of(table, 20_000), "fdd")

    assert [mode.frequency_hz for mode in found] == pytest.approx([0.9, 3.6], rel=0.01)
    assert found[0].shape == pytest.approx([0.7, 1, 0.7], abs=0.03)
    assert identify_modes(channels_of(noise, 10_000), "fdd") == []
