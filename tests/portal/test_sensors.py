import json
from datetime import timedelta

import numpy as np
import pytest

from portal.projects.services import create_project
from portal.sensors import replays, services, storage
from portal.sensors.kinds import guess_kind
from portal.sensors.models import Chunk, Replay
from tests.samples import PLACED_IFC, READINGS

T0 = 1_700_000_000


@pytest.fixture
def sensor(api):
    return api.post("sensors/", {"code": "S1", "unit": "mm"}).json()["id"]


def send(api, times, values, code="S1"):
    return api.post("readings/", {"series": [{"sensor": code, "times": times, "values": values}]})


def test_readings_come_back_exactly_and_in_order_of_time(api, sensor):
    send(api, [T0 + 2.000001, "2023-11-14T23:13:20+01:00"], [0.1 + 0.2, 1e-300])
    send(api, [T0 + 1], [-5])

    assert api.get(f"sensors/{sensor}/readings/").json() == {
        "count": 3,
        "mean": pytest.approx(-4.7 / 3),
        "times": [T0, T0 + 1, T0 + 2.000001],
        "values": [1e-300, -5, 0.1 + 0.2],
    }
    assert api.get(f"sensors/{sensor}/").json()["latest_value"] == 0.1 + 0.2


def test_the_receipt_accounts_for_resent_differing_and_missing_values(api, sensor):
    send(api, [T0, T0 + 1], [1, 2])
    body = {
        "series": [
            {"sensor": "S1", "times": [*range(T0, T0 + 5)], "values": [1, 9, None, np.nan, 5]}
        ]
    }

    receipt = api.post("readings/", json.dumps(body), content_type="application/json").json()

    assert receipt == {"stored": 1, "duplicates": 1, "conflicts": 1, "missing": 2}
    assert api.get(f"sensors/{sensor}/readings/").json()["values"] == [1, 2, 5]


@pytest.mark.parametrize(
    ("times", "values", "says"),
    [
        ([T0 * 1000], [1], "not milliseconds"),
        (["2026-01-01T00:00:00"], [1], "with a zone"),
        ([T0, T0 + 1], [1], "one of each"),
        ([T0], ["1,5"], "neither a number"),
        ([T0], [True], "neither a number"),
        ([T0], [10**400], "neither a number"),
        (T0, [1], "Give a list"),
    ],
)
def test_a_faulty_batch_is_refused_with_its_cause(api, sensor, times, values, says):
    response = send(api, times, values)

    assert (response.status_code, says in response.json()["message"]) == (400, True)


def test_an_unknown_code_stores_nothing(api, sensor):
    series = [{"sensor": code, "times": [T0], "values": [1]} for code in ("S1", "S2")]

    assert api.post("readings/", {"series": series}).json()["code"] == "unknown_sensor"
    assert not Chunk.objects.exists()


def test_shuffled_batches_end_in_full_order_in_chunks_that_never_overlap(api, sensor, monkeypatch):
    monkeypatch.setattr(storage, "CHUNK_READINGS", 16)
    seconds = np.random.default_rng(1).permutation(300)
    for batch in np.array_split(np.concatenate([seconds, seconds[:50]]), 17):
        send(api, (T0 + batch).tolist(), batch.tolist())

    edges = np.ravel(Chunk.objects.values_list("start_us", "end_us"))
    span = "?start=2023-11-14T22:15:00Z&end=2023-11-14T22:16:00Z"

    assert (np.diff(edges) >= 0).all()
    assert api.get(f"sensors/{sensor}/readings/").json()["values"] == list(range(300))
    assert api.get(f"sensors/{sensor}/readings/{span}").json()["values"] == list(range(100, 161))
    assert api.get(f"sensors/{sensor}/").json()["reading_count"] == 300


def test_a_long_span_is_thinned_and_keeps_its_peaks(api, sensor):
    values = np.zeros(10_000)
    values[[1234, 8765]] = 7, -7
    send(api, (T0 + np.arange(10_000)).tolist(), values.tolist())

    span = api.get(f"sensors/{sensor}/readings/?max_points=50").json()

    assert (span["count"], len(span["times"]) <= 50) == (10_000, True)
    assert {(T0 + 1234, 7), (T0 + 8765, -7)} <= set(zip(span["times"], span["values"], strict=True))


def test_a_sender_is_recorded_once_and_not_for_every_batch(api, sensor, client_of, member):
    logger = client_of(member("field"))
    for second in range(3):
        send(logger, [T0 + second], [1])

    assert [(e["actor"], e["verb"]) for e in api.rows("events/?subject=readings")] == [
        ("a-field", "sent")
    ]


def test_a_sensor_is_placed_by_level_or_by_height(api, sensor):
    placed = api.patch(
        f"sensors/{sensor}/", {"location": {"type": "Point", "coordinates": [0, 0]}, "height_m": 20}
    ).json()

    assert (placed["level"], placed["height_m"]) == pytest.approx((20 - 17.16, 20), abs=0.01)
    assert api.patch(f"sensors/{sensor}/", placed).status_code == 200
    assert api.patch(f"sensors/{sensor}/", placed | {"height_m": 25}).status_code == 400
    assert len(api.rows("sensors/?bbox=-1,-1,1,1")) == 1


def test_a_sensor_moves_with_its_structure(api, worker):
    job = worker.take({"a.ifc": PLACED_IFC}, at="0,0,10")
    on_beam = {"location": {"type": "Point", "coordinates": [0, 1e-5]}, "level": 12}
    api.post("sensors/", {"code": "S", "asset": job["made"]["asset"], **on_beam})

    api.post(f"jobs/{job['id']}/retry/", {"at": "20,0,100"})
    worker.drain()
    (moved,) = api.rows("sensors/")

    assert [*moved["location"]["coordinates"], moved["level"]] == pytest.approx(
        [20, 1e-5, 102], abs=1e-8
    )


def test_a_code_is_used_once_until_its_sensor_is_deleted(api, sensor):
    assert api.post("sensors/", {"code": "S1"}).status_code == 409
    api.delete(f"sensors/{sensor}/")
    assert api.post("sensors/", {"code": "S1"}).status_code == 201


def test_a_file_makes_sensors_in_the_projects_zone_and_is_stored_once(api, worker):
    api.patch("", {"time_zone": "Europe/Berlin"})

    first, second = (worker.take({"log.csv": READINGS})["message"] for _ in range(2))

    assert (first, second) == ("Stored 5 readings of 2 sensors.", "Stored 0 readings of 2 sensors.")
    assert [(s["code"], s["kind"], s["unit"], s["first_at"]) for s in api.rows("sensors/")] == [
        ("Strain", "strain", "um/m", "2026-03-14T07:00:00Z"),
        ("Temp", "temperature", "°C", "2026-03-14T07:00:00Z"),
    ]


def test_a_date_in_the_future_is_left_out_of_a_file(api, worker):
    job = worker.take({"log.csv": READINGS + "2162-03-14 08:00:03,99,\n"})

    assert [(p["severity"], p["where"]) for p in job["problems"]] == [("error", "Strain")]
    assert api.rows("sensors/")[0]["latest_value"] == -3
    assert (
        worker.take({"b": "t,a\n0,1\n"}, start="9999-12-31T00:00Z")["error_code"] == "unusable_data"
    )


def test_a_file_that_interleaves_with_a_sensor_is_pointed_out(api, worker):
    worker.take({"pier1.csv": READINGS})

    job = worker.take({"pier2.csv": "time,Temp\n2026-03-14 08:00:01,21\n"})

    assert [(p["severity"], "in between" in p["message"]) for p in job["problems"]] == [
        ("warning", True)
    ]


def test_a_span_is_deleted_on_the_record(api, sensor, monkeypatch):
    monkeypatch.setattr(storage, "CHUNK_READINGS", 4)
    send(api, [*range(T0, T0 + 20)], [*range(20)])
    readings = f"sensors/{sensor}/readings/"

    assert api.delete(readings).status_code == 400
    api.delete(f"{readings}?start=2023-11-14T22:13:23Z&end=2030-01-01T00:00:00Z")

    assert api.get(readings).json()["values"] == [0, 1, 2]
    assert api.rows("sensors/")[0].items() >= {("reading_count", 3), ("latest_value", 2)}
    assert api.rows("events/")[0]["title"] == "17 readings of S1"


def test_filling_in_backwards_keeps_chunks_half_full(api, sensor, monkeypatch):
    monkeypatch.setattr(storage, "CHUNK_READINGS", 8)
    for second in range(40):
        send(api, [T0 - second], [1])

    assert Chunk.objects.count() <= 10


def test_a_file_in_another_unit_stores_nothing(api, worker):
    api.post("sensors/", {"code": "Temp", "unit": "°F"})

    assert "measures in °F" in worker.take({"log.csv": READINGS})["message"]
    assert [s["reading_count"] for s in api.rows("sensors/")] == [0]


def test_a_file_without_dates_asks_when_it_started(api, worker):
    file = {"log.csv": "time (s),a\n0,1\n0.5,2\n"}

    assert worker.take(file)["error_code"] == "missing_start"
    assert (
        worker.take(file, start="2026-01-01T00:00+01:00")["made"]["end"]
        == "2025-12-31T23:00:00.500000+00:00"
    )


@pytest.mark.parametrize(
    ("name", "unit", "kind"),
    [
        ("X", "m/s²", "acceleration"),
        ("FRC-01", "kN", "force"),
        ("air_temp", "", "temperature"),
        ("attempt", "", "other"),
    ],
)
def test_a_channels_kind_is_guessed(name, unit, kind):
    assert guess_kind(name, unit) == kind


def test_a_replay_sends_each_reading_once_when_it_is_due(api, sensor, project):
    send(api, [T0, T0 + 2, T0 + 4, T0 + 10], [1, 2, 3, 4])
    api.post("replays/", {"sensors": [sensor], "speed": 2})
    replay = Replay.objects.get()

    def sent(since, now):
        moments = (replay.started_at + timedelta(seconds=seconds) for seconds in (since, now))
        texts = replays.messages_between(project.id, *moments)
        return [value for text in texts for value in json.loads(text)["series"][0]["values"]]

    assert [sent(-2, -1), sent(-1, 0), sent(0, 2), sent(2, 4.9), sent(4.9, 6), sent(6, 9)] == [
        [], [1], [2, 3], [], [4], [],
    ]  # fmt: skip


def test_a_replay_needs_readings_of_the_projects_own_sensors(api, sensor, owner):
    foreign = services.create_sensor(create_project(owner, name="Other"), owner, code="S1")

    assert api.post("replays/", {"sensors": [sensor]}).json()["code"] == "unusable_data"
    assert list(api.post("replays/", {"sensors": [str(foreign.id)]}).json()["invalid"]) == [
        "sensors"
    ]
