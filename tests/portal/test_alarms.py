import time
from datetime import datetime, timedelta

import pytest
from django.utils import timezone

from portal.alarms.judging import look_for_silence
from portal.alarms.models import Limit
from tests.portal.test_sensors import T0, send


@pytest.fixture
def limit(api):
    place = {"location": {"type": "Point", "coordinates": [0, 0]}, "level": 1}
    sensor = api.post("sensors/", {"code": "S1", "unit": "mm", **place}).json()["id"]

    def add(kind="above", threshold=10, severity="warning", **more):
        values = {"kind": kind, "threshold": threshold, "severity": severity, **more}
        return api.post("limits/", {"sensor": sensor, **values})

    return add


def feed(api, values, first=0, step=1):
    assert send(api, [T0 + first + step * n for n in range(len(values))], values).status_code == 200


def alarms(api, query=""):
    def since(text):
        return text and datetime.fromisoformat(text).timestamp() - T0

    rows = reversed(api.rows(f"alarms/{query}"))
    return [
        (since(a["raised_at"]), since(a["cleared_at"]), a["worst_value"], a["count"]) for a in rows
    ]


def test_an_alarm_has_the_times_of_its_readings_and_is_open_until_it_is_seen(api, limit):
    limit(hysteresis=2, duration_s=1)
    for first, values in ((0, [0, 11]), (2, [12, 9]), (2, [12, 9]), (4, [15])):
        feed(api, values, first)
    assert alarms(api) == [(2, None, 15, 1)]

    feed(api, [8], 5)
    (alarm,) = api.get("/api/v1/overview/").json()["results"][0]["alarms"]
    assert (alarm["title"], alarms(api, "?is_open=true")) == ("S1 above 10 mm", [(2, 5, 15, 1)])

    seen = api.post(f"alarms/{alarm['id']}/acknowledge/", {"note": "A crane"}).json()
    assert (seen["acknowledged_by"], seen["note"]) == ("owner", "A crane")
    assert alarms(api, "?is_open=true") == []
    assert api.post(f"alarms/{alarm['id']}/acknowledge/").status_code == 409
    verbs = [event["verb"] for event in api.rows("events/?subject=alarm")]
    assert verbs == ["acknowledged", "cleared", "raised"]


def test_a_vibration_across_a_limit_is_one_alarm_and_a_later_one_is_another(api, limit):
    limit("below", -10)

    feed(api, [-11, 0] * 500 + [-30, 0])
    feed(api, [-12, 0], 1100)
    feed(api, [-13], 5000)

    assert alarms(api) == [(0, 1101, -30, 502), (5000, None, -13, 1)]


def test_late_readings_raise_an_alarm_in_the_past_and_leave_the_present_alone(api, limit):
    limit()
    feed(api, [20], 9000)

    feed(api, [0, 14, 0, 0], 100)

    assert alarms(api) == [(101, 102, 14, 1), (9000, None, 20, 1)]


def test_a_change_is_measured_over_its_window_across_batches(api, limit):
    limit("change", 5, window_s=120)

    feed(api, [100, 102, 104], step=60)
    feed(api, [106, 104, 99, 99, 99], 180, step=60)

    assert alarms(api) == [(300, 360, -7, 1)]


def test_silence_is_raised_when_it_fell_due_and_cleared_only_by_a_recent_reading(api, limit):
    limit("silence", 600)
    now = round(time.time()) - T0
    look_for_silence()
    assert alarms(api) == []

    feed(api, [1], now - 1000)
    look_for_silence()
    feed(api, [1], now - 900)
    assert alarms(api) == [(now - 400, None, None, 1)]

    feed(api, [1], now)
    assert alarms(api) == [(now - 400, now, None, 1)]


def test_a_sensor_that_never_sent_falls_silent_too(api, limit):
    limit("silence", 60)
    Limit.objects.update(created_at=timezone.now() - timedelta(minutes=2))

    look_for_silence()

    assert [row["title"] for row in api.rows("alarms/")] == ["S1 silent for 1 min"]


def test_a_changed_limit_clears_its_alarm_and_judges_afresh(api, limit):
    made = limit().json()["id"]
    feed(api, [15])

    api.patch(f"limits/{made}/", {"threshold": 14})
    feed(api, [16], 1)
    api.delete(f"limits/{made}/")

    rows = api.rows("alarms/")
    assert [row["wording"] for row in rows] == ["above 14 mm", "above 10 mm"]
    assert all(row["cleared_at"] for row in rows)


def test_an_imported_file_and_its_replay_raise_nothing(api, worker, limit):
    sensor = limit().json()["sensor"]

    worker.take({"old.csv": "time,S1\n2026-03-14T08:00Z,50\n2026-03-14T08:01Z,60\n"})

    assert api.post("replays/", {"sensors": [sensor]}).status_code == 201
    assert alarms(api) == []


@pytest.mark.parametrize(("kind", "threshold"), [("silence", 0), ("change", -1), ("above", "NaN")])
def test_a_limit_that_could_never_work_is_refused(limit, kind, threshold):
    assert "threshold" in limit(kind, threshold).json()["invalid"]
