import numpy as np
import pytest

from monitoring import identify_modes, read_readings
from monitoring.series import to_datetime

# Channels, and the first one's readings, start and end, in UTC.
FILES = {
    "almere-fibre.txt": (72, 11_999, "2022-09-01 08:30:00", "2022-09-01 08:39:59"),
    "almere-footbridge.tdms": (24, 15_000, "2022-06-04 00:02:00", "2022-06-04 00:02:59"),
    "campbell-toa5.dat": (48, 11_163, "2022-05-16 12:30:00", "2022-08-03 23:50:00"),
    "campbell-toa5-small.dat": (5, 3, "2021-06-18 21:00:00", "2021-06-18 23:00:00"),
    "munich-temperature.csv": (1, 719, "2022-04-11 08:36:25", "2022-04-11 08:48:23"),
    "simulated-displacement.csv": (1, 19_366, "2013-08-01 00:00:00", "2015-10-21 00:00:00"),
    "total-station.csv": (15 * 3, 690 // 15, "2013-06-04 08:35:13", "2013-06-04 15:25:48"),
}
WEIMAR_HZ = [1.228, 1.436, 2.100, 4.018, 4.770, 6.682, 7.616, 9.665, 12.166, 12.598, 13.854]
LYSEFJORD_HZ = [0.2046, 0.3189, 0.4391, 0.5852, 0.8643, 1.1944]


@pytest.mark.parametrize("name", FILES)
def test_a_real_loggers_file_has_its_counts_and_times(real_data, name):
    recording = read_readings(real_data / "sensors" / name)

    times = recording.channels[0].series.times_us
    ends = (f"{to_datetime(times[end]):%Y-%m-%d %H:%M:%S}" for end in (0, -1))
    assert (len(recording.channels), len(times), *ends) == FILES[name]
    assert [each for each in recording.problems if each.severity == "error"] == []


@pytest.mark.parametrize(
    ("name", "used", "known", "within", "missed"),
    [
        ("weimar-frame.csv", slice(None), WEIMAR_HZ, 0.005, 0),
        ("weimar-frame.csv", slice(3, 5), WEIMAR_HZ, 0.005, 1),
        ("lysefjord-simulated.csv", slice(None), LYSEFJORD_HZ, 0.025, 0),
    ],
)
def test_published_frequencies_are_found_with_no_hints(
    real_data, name, used, known, within, missed
):
    channels = read_readings(real_data / "sensors" / name, rate_hz=256).channels[used]

    found = np.array([mode.frequency_hz for mode in identify_modes(channels)])

    is_match = np.abs(found[:, None] / known - 1) < within
    assert is_match.any(axis=0).sum() == len(known) - missed
    assert is_match.sum() == len(found)
