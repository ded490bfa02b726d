"""Two web processes and two workers, on PostGIS and Redis."""

import json
from contextlib import contextmanager, suppress

import psutil
import psycopg
from websockets.sync.client import connect

from tests import mishaps
from tests.cluster.services import cluster
from tests.samples import PLACED_IFC
from tests.server import PATIENCE_S, eventually, lithospan, running


@contextmanager
def socket_of(server, project):
    headers = {"Authorization": f"Bearer {server.token}"}
    with connect(
        f"ws{server.url[4:]}/ws/{project}", additional_headers=headers, proxy=None
    ) as opened:
        assert json.loads(opened.recv(PATIENCE_S))["type"] == "ready"
        yield opened


def relayed(sender, project, opened, first_second):
    """Send readings until one comes out of the socket, which may not have subscribed yet."""
    seconds, messages = iter(range(first_second, first_second + 1000)), []

    def arrives():
        mishaps.send(sender, project, next(seconds), 9)
        with suppress(TimeoutError):
            while True:
                messages.append(json.loads(opened.recv(0.5)))
        return any(each["type"] == "readings" for each in messages)

    eventually(arrives)
    return messages


def test_a_reading_sent_to_one_reaches_a_socket_on_the_other_and_alarms_once(
    postgis, redis, tmp_path
):
    with cluster(tmp_path / "home", postgis.new_database(), redis) as ((one, other), workers):
        project = one.new_project()
        sensor = one.call("POST", f"{project}sensors/", {"code": "S1"})["id"]
        for kind, threshold in (("above", 5), ("silence", 60)):
            limit = {"sensor": sensor, "kind": kind, "severity": "warning", "threshold": threshold}
            one.call("POST", f"{project}limits/", limit)

        with socket_of(other, project) as opened:
            messages = relayed(one, project, opened, 0)
            assert mishaps.send(other, project, 0, 9)["duplicates"] == 1
            mishaps.send(other, project, 2000, 9)

        assert next(m for m in messages if m["type"] == "readings")["series"][0]["values"] == [9]
        assert other.call("GET", f"{project}alarms/")["count"] == 2
        assert other.call("GET", f"{project}events/?verb=raised")["count"] == 2

        # Projects share the workers, and each project's jobs keep their order.
        projects = [one.new_project() for _ in range(2)]
        frozen = mishaps.in_mid_job(
            one, projects[0], [psutil.Process(w.process.pid) for w in workers]
        )[1]
        later = mishaps.queue(other, projects[0], "b.ifc", PLACED_IFC)
        beside = mishaps.queue(other, projects[1], "b.ifc", PLACED_IFC)
        eventually(lambda: mishaps.job_of(one, projects[1], beside)["state"] == "running")
        assert mishaps.job_of(one, projects[0], later)["state"] == "queued"
        for child in frozen:
            child.resume()
        assert {job["state"] for p in projects for job in mishaps.settled(one, p)} == {"succeeded"}
    assert not any("Traceback" in each.log for each in (one, other, *workers))


def test_nothing_is_lost_or_left_running_when_redis_the_database_or_a_worker_dies(
    postgis, redis, tmp_path
):
    with cluster(tmp_path / "home", postgis.new_database(), redis, workers=1) as (
        (one, other),
        (worker,),
    ):
        project, process = one.new_project(), psutil.Process(worker.process.pid)
        one.call("POST", f"{project}sensors/", {"code": "S1"})
        mishaps.send(one, project, 0)

        with socket_of(other, project) as opened:
            relayed(one, project, opened, 100_000)
            redis.kill()
            assert one.status("/readyz") == 503
            assert mishaps.send(one, project, 200_000)["stored"] == 1
            key = mishaps.queue(one, project, "a.ifc", PLACED_IFC)
            redis.start()
            eventually(lambda: mishaps.job_of(one, project, key)["state"] == "succeeded")
            relayed(one, project, opened, 300_000)
        mishaps.settled(one, project)

        with mishaps.writing(one, project) as acknowledged:
            key, _ = mishaps.in_mid_job(one, second := one.new_project(), [process])
            postgis.kill()
            assert one.status("/healthz") == 503
            postgis.start()
            count = len(acknowledged)
            eventually(lambda: len(acknowledged) > count + 3 and other.status("/readyz") == 200)
        assert {*acknowledged, 200_000} <= {*mishaps.seconds_stored(other, project)}
        mishaps.assert_failed_cleanly_and_can_be_repeated(one, second, key, "interrupted")
        mishaps.settled(one, second)

        key, _ = mishaps.in_mid_job(one, third := one.new_project(), [process])
        process.kill()
        with running(worker.home, "worker", log_name="spare", **worker.variables):
            mishaps.assert_failed_cleanly_and_can_be_repeated(other, third, key, "interrupted")


def test_a_backup_of_a_busy_site_on_postgis_restores_there(postgis, redis, tmp_path):
    # The two variables alone: `serve` starts its own worker, as ever.
    variables = {"LITHOSPAN_DATABASE_URL": postgis.new_database(), "LITHOSPAN_REDIS_URL": redis.url}
    with running(tmp_path / "home", **variables) as server:
        mishaps.check_backup_and_restore(
            server.add_users(), tmp_path, running, LITHOSPAN_DATABASE_URL=postgis.new_database()
        )


def test_a_default_site_moves_to_postgis_and_its_backup_comes_back(postgis, tmp_path):
    home, address = tmp_path / "home", {"LITHOSPAN_DATABASE_URL": postgis.new_database()}
    with running(home) as first:
        project = mishaps.populated(first.add_users(), tmp_path)
        before = mishaps.contents(first, project)
        assert (
            "Another Lithospan"
            in lithospan("move-to-postgis", LITHOSPAN_HOME=home, **address).stderr
        )

    moved, again = (lithospan("move-to-postgis", LITHOSPAN_HOME=home, **address) for _ in range(2))

    assert "found each the same" in moved.stdout, moved.stderr
    assert (again.returncode, "already has a site" in again.stderr) == (2, True)
    assert (
        "has moved to PostGIS"
        in lithospan("backup", tmp_path / "b.zip", LITHOSPAN_HOME=home).stderr
    )
    (home / "lithospan.sqlite").unlink()
    with running(home, **address) as second:
        second.token = first.token
        assert mishaps.contents(second, project) == before
        assert mishaps.send(second, project, 1)["stored"] == 1
        second.command("backup", tmp_path / "site.zip")
        astray = {"LITHOSPAN_HOME": tmp_path / "astray", **address}
        assert (
            "none of this database's files"
            in lithospan("backup", tmp_path / "b.zip", **astray).stderr
        )
        assert (
            "using that database"
            in lithospan("restore", tmp_path / "site.zip", "--replace", **astray).stderr
        )
    foreign = {
        "LITHOSPAN_HOME": tmp_path / "astray",
        "LITHOSPAN_DATABASE_URL": postgis.new_database(),
    }
    with psycopg.connect(foreign["LITHOSPAN_DATABASE_URL"]) as other:
        other.execute(
            "CREATE TABLE django_migrations AS SELECT 1 id, 'shop' app, 'a' \"name\", now() applied"
        )
    assert "another program" in lithospan("restore", tmp_path / "site.zip", **foreign).stderr
    assert (
        lithospan("restore", tmp_path / "site.zip", LITHOSPAN_HOME=tmp_path / "back").returncode
        == 0
    )
    with running(tmp_path / "back") as third:
        third.token = first.token
        assert mishaps.contents(third, project) == before
        assert mishaps.seconds_stored(third, project) == [0, 1]
