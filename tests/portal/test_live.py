"""The websocket, on the real server."""

import json

import numpy as np
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from portal.live.feed import MOST_WAITING, Listener, Message
from tests.samples import READINGS, write
from tests.server import PATIENCE_S, lithospan

T0 = 1_700_000_000


@pytest.fixture
def site(server):
    return server.new_project()


def socket(server, path, token=None, **options):
    headers = {"Authorization": f"Bearer {token or server.token}"}
    return connect(
        f"ws{server.url[4:]}/ws/{path}", additional_headers=headers, proxy=None, **options
    )


def until(opened, kind):
    """Return the messages up to and including the first of a kind."""
    messages = [json.loads(opened.recv(PATIENCE_S))]
    return messages if messages[0]["type"] == kind else messages + until(opened, kind)


def test_changes_and_new_readings_reach_every_socket_of_the_project(server, site):
    with socket(server, site) as first, socket(server, site) as second:
        for opened in (first, second):
            assert until(opened, "ready") == [{"type": "ready", "last_event": 2}]
        sensor = server.call("POST", f"{site}sensors/", {"code": "S1"})
        events = [until(opened, "event")[-1] for opened in (first, second)]
        for times in ([T0], [T0, T0 + 1]):
            series = {"sensor": "S1", "times": times, "values": [1.5] * len(times)}
            server.call("POST", f"{site}readings/", {"series": [series]})

        assert {(e["number"], e["actor"], e["verb"], e["subject_id"]) for e in events} == {
            (3, "owner", "created", sensor["id"])
        }
        for opened in (first, second):
            assert [until(opened, "readings")[-1]["series"] for _ in range(2)] == [
                [{"sensor_id": sensor["id"], "times": [time], "values": [1.5]}]
                for time in (T0, T0 + 1)
            ]


def test_a_socket_resumes_after_its_last_event(server, site):
    for name in "AB":
        server.call("PATCH", site, {"name": name})

    with socket(server, f"{site}?after=2") as opened:
        assert [message.get("number") for message in until(opened, "ready")] == [3, 4, None]


def test_strangers_other_sites_and_unknown_addresses_are_refused(server, site):
    attempts = [
        {"path": site, "token": "wrong"},
        {"path": site, "token": server.guest_token},
        {"path": site, "origin": "http://elsewhere.test"},
        {"path": f"{site}?after=x"},
        {"path": "nowhere/"},
    ]
    for attempt in attempts:
        with pytest.raises(InvalidStatus, match="403"):
            socket(server, **attempt)


def test_a_member_who_is_removed_is_cut_off(server, site):
    guest = server.call("POST", f"{site}members/", {"username": "guest", "role": "viewer"})

    with socket(server, site, server.guest_token) as opened:
        until(opened, "ready")
        server.call("DELETE", f"{site}members/{guest['id']}/")
        with pytest.raises(ConnectionClosed) as closed:
            opened.recv(PATIENCE_S)

    assert closed.value.rcvd.code == 4403


def test_a_file_is_stored_and_replayed_from_the_command_line(server, site, tmp_path):
    file, heard = write(tmp_path, "log.csv", READINGS), []

    with socket(server, site) as opened:
        until(opened, "ready")
        done = lithospan(
            "replay", file, "--project", f"{server.url}/{site}", LITHOSPAN_TOKEN=server.token
        )
        assert done.returncode == 0, done.stderr
        (strain,) = server.call("GET", f"{site}sensors/?code=Strain")["results"]
        while len(heard) < 3:
            message = until(opened, "readings")[-1]
            assert message["replay_id"] is not None
            heard += [
                v for s in message["series"] if s["sensor_id"] == strain["id"] for v in s["values"]
            ]

    assert (heard, strain["reading_count"]) == ([10.5, 11.5, -3], 3)


def test_a_listener_that_cannot_keep_up_knows_that_it_has_missed_something():
    listener = Listener()
    for _ in range(MOST_WAITING):
        listener.offer(Message(""))
    assert not listener.is_behind

    listener.offer(Message(""))

    assert listener.is_behind


def test_a_logger_sends_on_a_socket_until_its_key_is_revoked(server, site):
    server.call("POST", f"{site}sensors/", {"code": "S1"})
    device = server.call("POST", f"{site}devices/", {"name": "Pier", "time_zone": "+01:00"})
    series = {"sensor": "S1", "times": ["2023-11-14T23:13:20"], "values": [1.5]}

    def ask(message):
        logger.send(message if isinstance(message, str) else json.dumps(message))
        return json.loads(logger.recv(PATIENCE_S))

    with pytest.raises(InvalidStatus, match="403"):
        socket(server, f"{server.new_project()}readings/", device["key"])
    with socket(server, f"{site}readings/", device["key"]) as logger:
        first, again = (ask({"id": number, "series": [series]}) for number in (1, 2))
        refusal = ask("{broken")
        server.call("DELETE", f"{site}devices/{device['id']}/")
        with pytest.raises(ConnectionClosed) as closed:
            logger.recv(PATIENCE_S)

    assert (first["id"], first["stored"], again["id"], again["duplicates"]) == (1, 1, 2, 1)
    assert (refusal["type"], closed.value.rcvd.code) == ("refusal", 4403)
    assert (
        server.call("GET", f"{site}sensors/")["results"][0]["latest_at"] == "2023-11-14T22:13:20Z"
    )


def test_a_client_that_reads_nothing_holds_up_nobody(server, site):
    server.call("POST", f"{site}sensors/", {"code": "S1"})
    values = np.random.default_rng(0).normal(size=2000).tolist()

    with (
        socket(server, site, max_queue=1, compression=None, close_timeout=0),
        socket(server, site) as alert,
    ):
        until(alert, "ready")
        for number in range(200):
            times = [*range(T0 + 2000 * number, T0 + 2000 * (number + 1))]
            series = {"sensor": "S1", "times": times, "values": values}
            server.call("POST", f"{site}readings/", {"series": [series]})

            assert until(alert, "readings")[-1]["series"][0]["times"][-1] == times[-1]
