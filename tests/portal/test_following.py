"""Modes that are tracked, and changes that are detected, as readings come."""

from datetime import UTC, datetime

import numpy as np
import pytest

from portal.analysis.following import follow_structures
from tests.monitoring.structures import bridge_year, vibration
from tests.portal.test_sensors import T0, send


def add(api, *codes):
    return [api.post("sensors/", {"code": code}).json()["id"] for code in codes]


def feed(api, codes, seconds, table):
    for code, values in zip(codes, table.T, strict=True):
        assert send(api, (T0 + seconds).tolist(), values.tolist(), code).status_code == 200


def test_a_tracker_follows_each_mode_by_its_shape_and_says_when_one_is_gone(api):
    def window(number, *modes):
        table = vibration(modes, seconds=300, seed=number)
        feed(api, "AB", 300 * number + np.arange(1, len(table) + 1) / 50, table)
        follow_structures()

    sensors = add(api, "A", "B")
    window(0, (2.0, 0.01, (1, 1)), (5.0, 0.01, (1, -1)))
    made = api.post("trackers/", {"name": "Deck", "sensors": sensors, "window_s": 300}).json()
    window(1, (1.94, 0.01, (1, 1)), (5.0, 0.01, (1, -1)))
    window(2, (1.94, 0.01, (1, 1)))

    first, second = (
        api.get(f"sensors/{mode['sensor']}/readings/").json()["values"] for mode in made["modes"]
    )
    assert first == pytest.approx([2.0, 1.94, 1.94], rel=0.01)
    assert second == pytest.approx([5.0, 5.0], rel=0.01)
    latest = api.rows(f"trackers/{made['id']}/windows/")[0]["modes"]
    assert (latest[0]["likeness"] > 0.99, latest[1]) == (True, None)
    assert api.rows("trackers/")[0]["remark"] == "Not found in the latest window: mode 2."


def test_a_detector_raises_an_alarm_for_a_loss_and_doubts_new_weather(api):
    codes = ["air", "f1", "f2", "f3"]
    air, *frequencies = add(api, *codes)
    table = bridge_year(days=421, loss=0.006, from_day=410)
    table[-24:, 0] = 60
    seconds = 3600 * np.arange(len(table))

    def days(first, last):
        feed(api, codes, seconds[24 * first : 24 * last], table[24 * first : 24 * last])
        follow_structures()

    days(0, 366)
    until = datetime.fromtimestamp(T0 + 365 * 86_400, UTC).isoformat()
    asked = {"name": "Deck", "sensors": frequencies, "explain_by": [air], "baseline_until": until}
    score = api.post("detectors/", asked).json()["score"]
    days(366, 410)
    assert api.rows("alarms/") == []

    days(410, 420)
    assert {alarm["sensor"] for alarm in api.rows("alarms/")} == {score}
    assert api.rows("detectors/")[0]["remark"] == ""
    days(420, 421)
    assert "outside what the baseline had" in api.rows("detectors/")[0]["remark"]


def test_one_sensor_against_another_pairs_readings_of_unlike_times(api):
    air, joint = add(api, "air", "joint")
    minutes = np.arange(200)
    feed(api, ["air"], 60 * minutes, minutes[:, None] / 10)
    feed(api, ["joint"], 600 * minutes[:19] + 307, 30 - 2 * (minutes[:19, None] + 0.5))

    found = api.post("analyses/pairs/", {"sensor": joint, "against": air}).json()

    assert (len(found["values"]), found["correlation"]) == (19, pytest.approx(-1, abs=1e-3))
    assert found["values"] == pytest.approx(30 - 2 * np.array(found["against"]), abs=0.6)
