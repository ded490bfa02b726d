import numpy as np
import pytest

from geomodel.core.errors import UnusableData
from monitoring import Series
from monitoring.rainflow import count_cycles
from monitoring.spectra import spectra_of
from monitoring.trend import DAY_US, Trend, averaging_us, fit_trend


def tone(seconds, hertz=12.5, stamps=None):
    times = seconds if stamps is None else stamps
    return Series(np.round(times * 1e6).astype(np.int64), 3 * np.sin(2 * np.pi * hertz * seconds))


EVEN = np.arange(20_000) / 100
RECORDS = {
    "even": tone(EVEN),
    "jittered": tone(EVEN, stamps=EVEN + np.random.default_rng(1).uniform(-2e-3, 2e-3, len(EVEN))),
    "with dropouts": tone(np.delete(EVEN, np.s_[50::97])),
    "with a gap": tone(np.where(EVEN < 80, EVEN, EVEN + 1000.003)),
    "with a faster end": tone(np.append(EVEN, 200 + np.arange(6000) / 200)),
}


@pytest.mark.parametrize("series", RECORDS.values(), ids=RECORDS)
def test_a_tone_has_its_frequency_and_its_variance(series):
    spectra = spectra_of(series)
    frequencies, densities = spectra.frequencies_hz, spectra.mean()

    assert frequencies[densities.argmax()] == pytest.approx(12.5, abs=0.05)
    near = np.abs(frequencies - 12.5) < 0.5
    assert densities[near].sum() * frequencies[0] == pytest.approx(3**2 / 2, rel=0.02)


def test_a_spectrogram_follows_a_change_of_pitch_and_leaves_a_gap_empty():
    series = Series.joined([tone(EVEN, 10.1), tone(EVEN + 400, 30.1)])

    picture = spectra_of(series).picture(0, 600_000_000)

    assert np.isnan(picture[len(picture) // 2]).all()
    assert [(picture[n].argmax() + 0.5) * 50 / 256 for n in (0, -1)] == pytest.approx(
        [10.1, 30.1], abs=0.2
    )


@pytest.mark.parametrize("count", [0, 1, 31])
def test_too_few_readings_have_no_spectrum(count):
    with pytest.raises(UnusableData, match="takes 32 readings"):
        spectra_of(tone(EVEN[:count]))


def test_the_example_of_astm_e1049_gives_its_counts():
    cycles = count_cycles(np.array([-2, 1, 1, -3, 0, 5, -1, 3, -4, 4, -2.0]))

    counts = {size: cycles.counts[cycles.ranges == size].sum() for size in cycles.ranges}
    assert counts == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    assert cycles.equivalent_range(3) == pytest.approx((1094 / 4) ** (1 / 3))
    width, bins = cycles.histogram()
    assert (width, bins[7], len(bins)) == (0.5, 1.5, 18)


@pytest.mark.parametrize(("values", "count"), [([], 0), ([2], 0), ([2, 2], 0), ([1, 2, 3], 0.5)])
def test_a_record_that_never_turns_has_no_whole_cycle(values, count):
    cycles = count_cycles(np.array(values, dtype=float))

    assert cycles.histogram()[1].sum() == count
    assert cycles.equivalent_range(3) == 4 * count


@pytest.mark.parametrize("memory", [0, 0.8])
def test_the_interval_of_a_trend_holds_the_truth_even_where_noise_lingers(memory):
    noise = np.random.default_rng(2).normal(size=(400, 120))
    for day in range(1, 120):
        noise[:, day] += memory * noise[:, day - 1]
    days = np.arange(120)

    trends = [fit_trend(Series(days * DAY_US, 0.02 * days + each)) for each in noise]

    assert 0.92 < np.mean([abs(t.per_day - 0.02) <= t.margin for t in trends]) < 0.99


def test_a_limit_is_reached_only_by_a_clear_trend_that_heads_for_it():
    falling = Trend(middle_us=0, level=10, per_day=-2, margin=1)

    when = falling.reaching(4)

    assert (when.earliest_us, when.likely_us, when.latest_us) == (
        2 * DAY_US,
        3 * DAY_US,
        6 * DAY_US,
    )
    assert falling.reaching(11) is None
    assert Trend(0, 10, -2, 3).reaching(4) is None
    assert Trend(0, 10, 0, 0).reaching(4) is None


def test_long_records_are_averaged_over_whole_days():
    assert [averaging_us(days * DAY_US + 5) / DAY_US for days in (7, 1000)] == [1, 5]
