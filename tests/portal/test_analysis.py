from datetime import datetime

import numpy as np
import pytest
from scipy.signal import lfilter

from tests.portal.test_sensors import T0, send

DAY = 86_400


@pytest.fixture
def ask(api):
    sensor = api.post("sensors/", {"code": "S1", "unit": "mm"}).json()["id"]

    def ask(what, **more):
        return api.post(f"analyses/{what}/", {"sensor": sensor, "sensors": [sensor], **more})

    ask.sensor = sensor
    return ask


def feed(api, seconds, values):
    assert send(api, (T0 + seconds).tolist(), values.tolist()).status_code == 200


def test_a_ringing_sensor_shows_its_frequency_as_a_peak_and_as_a_mode(api, ask):
    pole = np.exp(2 * np.pi * 4 / 50 * (-0.01 + 1j))
    ringing = lfilter(
        [1], np.poly([pole, pole.conj()]), np.random.default_rng(3).normal(size=30_000)
    )
    feed(api, np.arange(30_000) / 50, ringing)

    spectrum, (mode,) = ask("spectrum").json(), ask("modes").json()["modes"]

    assert spectrum["frequencies_hz"][np.argmax(spectrum["densities"])] == pytest.approx(
        4, abs=0.06
    )
    assert np.argmax(np.mean(spectrum["spectrogram_db"], axis=0)) == int(4 / 25 * 256)
    assert mode["frequency_hz"] == pytest.approx(4, rel=0.005)
    assert mode["damping_ratio"] == pytest.approx(0.01, rel=0.4)


def test_cycles_are_counted_in_the_period_asked_for(api, ask):
    feed(api, np.arange(7.0), np.array([0, 10, 0, 10, 0, 99, 0]))

    found = ask("cycles", end="2023-11-14T22:13:24Z").json()

    assert (found["count"], found["largest_range"], found["equivalent_range"]) == (2, 10, 10)
    assert (found["bin_width"], found["counts"]) == (0.5, [0] * 19 + [2])


def test_a_creep_under_a_daily_swing_is_projected_to_the_limit_ahead(api, ask):
    days = np.arange(-0.3 * DAY, 10 * DAY, 10.0) / DAY
    feed(api, days * DAY, 0.1 * days + 5 * np.sin(2 * np.pi * days))
    for kind, threshold in (("above", 20), ("below", -20), ("below", 30)):
        limit = {"kind": kind, "threshold": threshold, "severity": "warning"}
        api.post("limits/", {"sensor": ask.sensor, **limit})

    found = ask("trend").json()

    assert found["values"] == pytest.approx(0.05 + 0.1 * np.arange(10), abs=1e-4)
    assert found["per_day"] == pytest.approx(0.1)
    (ahead,) = found["projections"]
    assert ahead["wording"] == "above 20 mm"
    assert datetime.fromisoformat(ahead["likely_at"]).timestamp() == pytest.approx(
        T0 + 200 * DAY, abs=60
    )


@pytest.mark.parametrize("what", ["spectrum", "trend", "modes"])
@pytest.mark.parametrize("count", [0, 1, 3])
def test_too_few_readings_are_refused_with_the_reason(api, ask, what, count):
    feed(api, np.arange(count), np.arange(count))

    answer = ask(what)

    assert answer.json()["code"] == "unusable_data"
    assert "readings" in answer.json()["message"]


def test_too_many_readings_are_refused_and_not_thinned(api, ask, monkeypatch):
    monkeypatch.setattr("portal.analysis.services._MOST_READINGS", 99)
    feed(api, np.arange(100), np.arange(100))

    assert "has 100 readings in that period" in ask("cycles").json()["message"]
