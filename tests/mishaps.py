"""What a site has to come through, on either database. Each takes a running server."""

import json
import threading
import zipfile
from contextlib import contextmanager, suppress
from itertools import count

from tests.samples import FLAT_SITE, PLACED_IFC, write
from tests.server import eventually, lithospan

T0 = 1_700_000_000


def send(server, project, second, value=1.0):
    series = {"sensor": "S1", "times": [T0 + second], "values": [value]}
    return server.call("POST", f"{project}readings/", {"series": [series]})


def populated(server, folder):
    project = server.new_project("Grün & <Co>")
    server.import_into(
        project, write(folder, "site.csv", FLAT_SITE), write(folder, "a.ifc", PLACED_IFC)
    )
    server.call("POST", f"{project}sensors/", {"code": "S1", "scale": 1e-20, "offset": 0.1})
    send(server, project, 0)
    settled(server, project)
    return project


def settled(server, project):
    def jobs():
        found = server.call("GET", f"{project}jobs/")["results"]
        return all(job["state"] not in ("queued", "running") for job in found) and found

    return eventually(jobs)


def contents(server, project):
    """What a user can fetch of a project, with the bytes of its files."""
    lists = ("boreholes", "strata", "assets", "layers", "members", "ground-versions")
    found = {name: server.call("GET", f"{project}{name}/")["results"] for name in lists}
    for layer in found["layers"]:
        for address in (layer["tileset_url"], *(each["url"] for each in layer["downloads"])):
            with server.open(address) as response:
                found[address] = response.read()
    return found


def queue(server, project, name, text):
    part = f'--x\r\nContent-Disposition: form-data; name="files"; filename="{name}"\r\n\r\n'
    kind = {"Content-Type": "multipart/form-data; boundary=x"}
    with server.open(
        f"/api/v1/{project}uploads/", f"{part}{text}\r\n--x--\r\n".encode(), **kind
    ) as answer:
        return json.load(answer)["jobs"][0]["id"]


def job_of(server, project, key):
    return server.call("GET", f"{project}jobs/{key}/")


def in_mid_job(server, project, workers):
    """Start a job and freeze its work. Return the job's id, and the frozen processes."""
    children = eventually(lambda: all(found := [w.children() for w in workers]) and found)
    for child in (child for own in children for child in own):
        child.suspend()
    key = queue(server, project, "a.ifc", PLACED_IFC)
    eventually(lambda: job_of(server, project, key)["state"] == "running")
    return key, [child for own in children for child in own]


def assert_failed_cleanly_and_can_be_repeated(server, project, key, code):
    job = eventually(lambda: (found := job_of(server, project, key))["state"] == "failed" and found)
    assert job["error_code"] == code, job["message"]
    assert server.call("GET", f"{project}layers/")["count"] == 0
    assert not [*server.home.glob(f"files/*/results/{key}")]
    again = server.call("POST", f"{project}jobs/{key}/retry/")["id"]
    eventually(lambda: job_of(server, project, again)["state"] == "succeeded")


@contextmanager
def writing(server, project):
    """Send readings all the while, and yield the seconds that were acknowledged."""
    acknowledged, is_over = [0], threading.Event()

    def write_on():
        for second in count(1):
            if is_over.wait(0.01):
                return
            with suppress(OSError):
                send(server, project, second)
                acknowledged.append(second)

    (thread := threading.Thread(target=write_on)).start()
    try:
        eventually(lambda: len(acknowledged) > 3)
        yield acknowledged
    finally:
        is_over.set()
        thread.join()


def seconds_stored(server, project):
    (sensor,) = server.call("GET", f"{project}sensors/")["results"]
    found = server.call(
        "GET",
        f"{project}sensors/{sensor['id']}/readings/?max_points=100000&start=2020-01-01T00:00Z",
    )
    assert len(found["times"]) == sensor["reading_count"]
    return [round(each - T0) for each in found["times"]]


def check_backup_and_restore(server, folder, start_restored, **elsewhere):
    """`elsewhere` are the variables of the site to restore to."""
    project, file, home = populated(server, folder), folder / "site.zip", folder / "restored"
    with writing(server, project) as acknowledged:
        before = [*acknowledged]
        assert server.command("backup", file).returncode == 0
        assert len(acknowledged) > len(before)

    def restore(source, *options):
        return lithospan("restore", source, *options, LITHOSPAN_HOME=home, **elsewhere)

    with zipfile.ZipFile(file) as whole, zipfile.ZipFile(folder / "changed.zip", "w") as changed:
        for name in whole.namelist():
            changed.writestr(name, whole.read(name).replace(b"CLAY", b"PEAT"))
    cut = write(folder, "cut.zip", file.read_bytes()[:-5000])
    for damaged in (restore(folder / "changed.zip"), restore(cut)):
        assert (damaged.returncode, "damaged" in damaged.stderr) == (2, True)
    assert not (home / "files").exists()
    assert (done := restore(file)).returncode == 0, done.stderr
    assert "--replace" in restore(file).stderr
    assert "--replace" in server.command("backup", file).stderr
    assert "What it replaced is in" in (done := restore(file, "--replace")).stdout, done.stderr
    assert len([*home.glob("replaced-*/files/*/uploads/*")]) == 2

    with start_restored(home, **elsewhere) as restored:
        restored.token = server.token
        stored = seconds_stored(restored, project)
        assert contents(restored, project) == contents(server, project)
        assert stored == acknowledged[: len(stored)]
        assert len(stored) >= len(before)
        assert send(restored, project, -1)["stored"] == 1
        assert restored.call("POST", f"{project}sensors/", {"code": "S2"})
        assert "Another Lithospan" in restore(file, "--replace").stderr
