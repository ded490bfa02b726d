"""Backups, upgrades, and mishaps on the default set-up."""

import resource
import sqlite3
import zipfile
from contextlib import closing, contextmanager
from pathlib import Path

import psutil
import pytest

from portal.jobs import folders
from tests import mishaps
from tests.samples import PLACED_IFC, write
from tests.server import eventually, lithospan, running

pytestmark = pytest.mark.own_server

RELEASES = sorted((Path(__file__).parents[1] / "releases").glob("*.zip"))


def worker_of(server):
    return eventually(lambda: psutil.Process(server.process.pid).children())[0]


@contextmanager
def files_limited(processes, most_bytes):
    """To a process, that is a full disk."""
    for each in processes:
        each.rlimit(resource.RLIMIT_FSIZE, (most_bytes, resource.RLIM_INFINITY))
    yield
    for each in filter(psutil.Process.is_running, processes):
        each.rlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)


def test_a_backup_of_a_busy_site_is_whole_and_restores_with_care(tmp_path):
    with running(tmp_path / "home") as server:
        mishaps.check_backup_and_restore(server.add_users(), tmp_path, running)


def test_a_killed_worker_and_a_full_disk_end_in_clear_failures(tmp_path):
    with running(tmp_path / "home") as server:
        project, worker = server.add_users().new_project(), worker_of(server)
        key, _ = mishaps.in_mid_job(server, project, [worker])
        worker.kill()
        mishaps.assert_failed_cleanly_and_can_be_repeated(server, project, key, "interrupted")
        mishaps.settled(server, project)

        project = server.new_project()
        key, (child,) = mishaps.in_mid_job(server, project, [worker_of(server)])
        child.rlimit(resource.RLIMIT_FSIZE, (200, 200))
        child.resume()
        mishaps.assert_failed_cleanly_and_can_be_repeated(server, project, key, "unwritable_output")

        server.call("POST", f"{project}sensors/", {"code": "S1"})
        mishaps.send(server, project, 0)
        with files_limited([psutil.Process(server.process.pid)], 0):
            for act, status in (
                (lambda: mishaps.send(server, project, 1), "503"),
                (lambda: mishaps.queue(server, project, "a.ifc", PLACED_IFC), "507"),
                (lambda: mishaps.queue(server, project, "a.ifc", PLACED_IFC * 3000), "507"),
            ):
                with pytest.raises(OSError, match=f"{status}|Broken pipe|reset"):
                    act()
            assert server.status("/readyz") == 503
        mishaps.send(server, project, 2)
        assert mishaps.seconds_stored(server, project) == [0, 2]
        assert server.status("/readyz") == 200


@pytest.mark.parametrize("from_backup", [False, True], ids=["folder", "backup"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_the_data_of_each_release_opens_whole(release, from_backup, tmp_path):
    zipfile.ZipFile(release).extractall(tmp_path)
    home = tmp_path / ("restored" if from_backup else "home")
    if from_backup:
        assert lithospan("restore", tmp_path / "backup.zip", LITHOSPAN_HOME=home).returncode == 0

    with running(home) as server:
        server.token = (tmp_path / "token").read_text()
        (project,) = (f"projects/{p['id']}/" for p in server.call("GET", "projects/")["results"])
        found = mishaps.contents(server, project)
        (pit,) = server.call("GET", f"{project}excavations/")["results"]
        soil = server.call("GET", f"{project}excavations/{pit['id']}/survey/")["soil"]

        assert [hole["name"] for hole in found["boreholes"]] == [f"BH{n}" for n in range(1, 6)]
        depths = {each["name"]: each["volume_m3"] / each["area_m2"] for each in found["strata"]}
        assert depths == pytest.approx({"CLAY": 2, "SAND": 3, "ROCK": 5})
        assert [each["volume_m3"] for each in soil] == [576, 288, 288]
        assert len(found["assets"]) == 2
        assert mishaps.seconds_stored(server, project) == [0, 1]
        assert server.call("GET", f"{project}alarms/")["count"] == 1
        assert server.call("GET", f"{project}field-logs/")["count"] == 1
        assert server.call("GET", f"{project}voxel-models/")["count"] == 1
        server.import_into(project, write(tmp_path, "b.ifc", PLACED_IFC))


def test_the_database_is_kept_before_an_upgrade_and_a_newer_one_is_refused(tmp_path):
    zipfile.ZipFile(RELEASES[-1]).extractall(tmp_path)
    home = tmp_path / "home"
    assert lithospan("manage", "migrate", "sharing", "zero", LITHOSPAN_HOME=home).returncode == 0

    for _ in range(2):
        with running(home):
            (kept,) = home.glob("backups/before-upgrade-*.sqlite")
    with closing(sqlite3.connect(home / "lithospan.sqlite")) as database, database:
        database.execute(
            "INSERT INTO django_migrations VALUES (999, 'sensors', '9999_later', '2030-01-01')"
        )
    newer = lithospan("serve", "--port", 0, LITHOSPAN_HOME=home)

    with closing(sqlite3.connect(kept)) as database:
        assert database.execute("SELECT count(*) FROM boreholes_borehole").fetchone() == (5,)
        assert ("sharing",) not in database.execute("SELECT app FROM django_migrations")
    assert newer.returncode == 2
    assert "from a newer release of Lithospan (sensors.9999_later)" in newer.stderr


def test_a_folder_outlasts_a_backup_that_is_under_way(
    db, settings, django_capture_on_commit_callbacks
):
    (folder := settings.MEDIA_ROOT / "project/results/job").mkdir(parents=True)

    with folders.nothing_deleted():
        with django_capture_on_commit_callbacks(execute=True):
            folders.delete_after_commit("project/results/job")
        folders.delete_what_waited()
        assert folder.exists()
    folders.delete_what_waited()

    assert not folder.exists()
