"""What a logger can rely on."""

import itertools
import threading
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from rest_framework.test import APIClient

from monitoring import read_readings
from portal.projects.services import create_project
from portal.sensors import spans, storage
from tests.portal.test_sensors import T0, send
from tests.samples import write
from tests.server import eventually, running

BATCH = {"series": [{"sensor": "S1", "times": [T0], "values": [0.1], "float32": True}]}


@pytest.fixture
def sensor(api):
    return f"sensors/{api.post('sensors/', {'code': 'S1', 'unit': 'mm'}).json()['id']}/"


def test_a_devices_key_sends_readings_to_its_project_and_no_more(api, owner, sensor):
    made = api.post("devices/", {"name": "Pier 2"}).json()
    device = APIClient(headers={"Authorization": f"Bearer {made['key']}"})
    other = f"/api/v1/projects/{create_project(owner, name='Other').id}/"

    assert device.post(f"{api.base}readings/", BATCH).json()["stored"] == 1
    assert api.get(sensor).json()["latest_value"] == float(np.float32(0.1))
    assert api.rows("events/")[0]["title"] == "Readings of S1, from Pier 2"
    assert made["key"] not in str(api.rows("devices/"))
    assert device.post(f"{other}readings/", BATCH).status_code == 403
    assert device.get(api.base + sensor).status_code == 401
    api.delete(f"devices/{made['id']}/")
    assert device.post(f"{api.base}readings/", BATCH).status_code == 401


@pytest.fixture
def long_run(api, sensor, monkeypatch):
    monkeypatch.setattr(storage, "CHUNK_READINGS", 16)
    values = np.random.default_rng(1).normal(size=4000)
    values[[1234, 2345]] = 50, -60
    send(api, (T0 + np.arange(4000)).tolist(), values.tolist())
    return values


def test_a_long_span_is_drawn_from_roll_ups_with_its_peaks_count_and_mean(
    api, sensor, long_run, monkeypatch
):
    decoded, decode = [], spans.decode_chunk
    monkeypatch.setattr(spans, "decode_chunk", lambda data: decoded.append(1) or decode(data))

    span = api.get(f"{sensor}readings/?max_points=100&start=2023-11-14T22:13:25Z").json()

    drawn = dict(zip(span["times"], span["values"], strict=True))
    assert (span["count"], span["mean"]) == (3995, pytest.approx(long_run[5:].mean()))
    assert (drawn[T0 + 1234], drawn[T0 + 2345], len(decoded)) == (50, -60, 1)
    assert len(drawn) <= 100


@pytest.mark.django_db(transaction=True)
def test_readings_stored_before_there_were_roll_ups_get_them(api, sensor, long_run):
    before = api.get(f"{sensor}readings/?max_points=100").json()
    latest = MigrationExecutor(connection).loader.graph.leaf_nodes()

    MigrationExecutor(connection).migrate([("sensors", "0001_initial")])
    MigrationExecutor(connection).migrate(latest)

    assert api.get(f"{sensor}readings/?max_points=100").json() == before


def test_an_exported_span_reads_back_exactly(api, sensor, long_run, tmp_path):
    content = api.get(f"{sensor}csv/?end=2023-11-14T22:13:29Z").getvalue()

    (channel,) = read_readings(write(tmp_path, "a.csv", content)).channels

    assert (channel.name, channel.unit, channel.series.times_us[0]) == ("S1", "mm", T0 * 10**6)
    assert channel.series.values.tolist() == long_run[:10].tolist()


def test_a_server_that_is_killed_loses_no_answered_reading_and_no_alarm(tmp_path):
    def batch(number):
        times = [T0 + 100 * number + second for second in range(100)]
        return {"series": [{"sensor": "S1", "times": times, "values": [number] * 100}]}

    def keep_sending():
        with suppress(Exception):
            for number in itertools.count():
                logger.call("POST", f"{site}readings/", batch(number))
                answered.append(number)

    with running(tmp_path / "home") as first:
        site, answered = first.add_users().new_project(), []
        sensor = first.call("POST", f"{site}sensors/", {"code": "S1"})["id"]
        limit = {"sensor": sensor, "kind": "above", "severity": "warning", "threshold": 2}
        first.call("POST", f"{site}limits/", limit)
        logger = replace(first, token=first.call("POST", f"{site}devices/", {"name": "A"})["key"])
        (sender := threading.Thread(target=keep_sending)).start()
        eventually(lambda: len(answered) > 20)
        first.process.kill()
        sender.join()

    with running(tmp_path / "home") as again:
        owner, logger = replace(again, token=first.token), replace(again, token=logger.token)
        count = len(answered)
        receipts = [
            logger.call("POST", f"{site}readings/", batch(n)) for n in reversed(range(count + 2))
        ]
        stored = owner.call("GET", f"{site}sensors/{sensor}/")["reading_count"]
        alarms = owner.call("GET", f"{site}alarms/")["results"]

    assert {receipt["duplicates"] for receipt in receipts[2:]} == {100}
    assert stored == 100 * (count + 2)
    assert [(each["cleared_at"], each["worst_value"]) for each in alarms] == [(None, count + 1)]
