"""What becomes of readings after they are stored."""

import time

import numpy as np
import pytest

from portal.sensors import upkeep
from portal.sensors.models import Chunk
from tests.portal.test_sensors import T0, send


@pytest.fixture
def sensor(api):
    return f"sensors/{api.post('sensors/', {'code': 'S1', 'unit': 'mm'}).json()['id']}/"


def test_a_calibration_applies_to_old_readings_and_to_limits_and_can_be_undone(api, sensor):
    send(api, [T0, T0 + 10, T0 + 20], [100, 110, 125])
    api.patch(sensor, {"scale": -2, "offset": 1, "baseline_at": "2023-11-14T22:13:25Z"})
    limit = {"kind": "below", "severity": "warning", "threshold": -50}
    api.post("limits/", limit | {"sensor": sensor.split("/")[1]})
    send(api, [T0 + 30], [140])

    assert api.get(f"{sensor}readings/").json()["values"] == [21, 1, -29, -59]
    assert api.get(f"{sensor}readings/?raw=true").json()["values"] == [100, 110, 125, 140]
    assert api.get(sensor).json()["latest_value"] == api.rows("alarms/")[0]["worst_value"] == -59
    api.patch(sensor, {"scale": 1, "offset": 0, "baseline_at": None})
    assert api.get(f"{sensor}readings/").json()["values"] == [100, 110, 125, 140]


def test_a_baseline_in_the_future_is_the_first_reading_that_reaches_it(api, sensor):
    api.patch(sensor, {"baseline_at": "2023-11-14T22:13:25Z"})
    send(api, [T0, T0 + 10, T0 + 20], [100, 110, 125])

    assert api.get(f"{sensor}readings/").json()["values"] == [-10, 0, 15]


def test_compaction_joins_small_chunks_and_changes_no_reading(api, sensor):
    values = np.random.default_rng(0).normal(size=(100, 3))
    for second, batch in enumerate(values):
        send(api, [T0 + second + part for part in (0, 0.25, 0.5)], batch.tolist())
    assert Chunk.objects.count() > 50

    upkeep.compact()

    assert Chunk.objects.count() == 1
    assert api.get(f"{sensor}readings/").json()["values"] == values.ravel().tolist()
    assert send(api, [T0 + 5], [values[5, 0]]).json()["duplicates"] == 1


def test_only_a_retention_that_an_owner_sets_cuts_old_readings_down(api, sensor, client_of, member):
    hour = T0 // 3600 * 3600
    send(api, [*range(hour, hour + 7200, 60)], [*range(120)])
    upkeep.expire()
    assert len(api.get(f"{sensor}readings/").json()["values"]) == 120
    assert client_of(member("editor")).patch(sensor, {"keep_days": 1}).status_code == 403

    api.patch(sensor, {"keep_days": 1})
    send(api, [time.time()], [7])
    upkeep.expire()

    span = api.get(f"{sensor}readings/").json()
    assert (span["values"], span["count"]) == ([0, 59, 60, 119, 7], 121)
    assert span["mean"] == pytest.approx((119 * 60 + 7) / 121)
    assert send(api, [hour + 1], [3]).json()["expired"] == 1
    assert "only hourly peaks" in api.get(f"{sensor}csv/").json()["message"]
