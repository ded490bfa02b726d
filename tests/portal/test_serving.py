"""`lithospan serve` as a process."""

import http.client
import json
import re
import signal
import ssl
import subprocess
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from tests.programs import need_program
from tests.samples import FLAT_SITE, PLACED_IFC, write
from tests.server import eventually, lithospan, running


def upload(server, site, *files):
    project = f"{server.url}/{site}"
    return lithospan("upload", *files, "--project", project, "--json", LITHOSPAN_TOKEN=server.token)


def worker_of(server):
    children = psutil.Process(server.process.pid).children()
    return next((child for child in children if child.status() != psutil.STATUS_ZOMBIE), None)


def test_uploads_are_worked_through_and_ogrinfo_reads_the_database(server, tmp_path):
    site = server.new_project()

    done = upload(
        server, site, write(tmp_path, "a.ifc", PLACED_IFC), write(tmp_path, "b.csv", FLAT_SITE)
    )
    strata = server.call("GET", f"{site}strata/")["results"]
    command = [
        need_program("ogrinfo"),
        "-ro",
        server.home / "lithospan.sqlite",
        "boreholes_borehole",
    ]
    listing = subprocess.check_output(
        [*command, "-spat", "-2.0016", "52.5977", "-2.0012", "52.5979"], text=True
    )

    assert [job["state"] for job in json.loads(done.stdout)["jobs"]] == ["succeeded"] * 3
    assert [stratum["name"] for stratum in strata] == ["CLAY", "SAND", "ROCK"]
    assert ("name (String) = BH1" in listing, "BH2" in listing, "POINT (-2.001" in listing) == (
        True,
        False,
        True,
    )


def test_a_failed_import_ends_the_upload_command_with_its_cause(server, tmp_path):
    done = upload(server, server.new_project(), write(tmp_path, "cut.ifc", PLACED_IFC[:900]))

    assert (done.returncode, "cut.ifc: the file is cut off" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("is_signed_in", "kind", "megabytes", "status"),
    [
        (False, "multipart/form-data", 2, 401),
        (True, "multipart/form-data", 21, 413),
        (True, "application/json", 17, 413),
    ],
)
def test_a_large_body_is_refused_before_it_is_sent(server, is_signed_in, kind, megabytes, status):
    headers = {"Content-Type": kind, "Content-Length": megabytes << 20}
    headers["Authorization"] = f"Bearer {server.token * is_signed_in}"

    with closing(http.client.HTTPConnection(server.url.removeprefix("http://"))) as connection:
        connection.request("POST", "/api/v1/projects/", headers=headers)

        assert connection.getresponse().status == status


def test_a_body_of_unstated_length_is_counted(server):
    with closing(http.client.HTTPConnection(server.url.removeprefix("http://"))) as connection:
        connection.request("POST", "/api/v1/session/", headers={"Transfer-Encoding": "chunked"})
        connection.send(b"100001\r\n" + bytes(0x100001))

        assert json.load(connection.getresponse())["code"] == "not_authenticated"


def test_a_port_or_a_data_folder_that_is_in_use_is_named(server, tmp_path):
    same_port = lithospan("serve", "--port", server.url.rpartition(":")[2], LITHOSPAN_HOME=tmp_path)
    same_home = lithospan("serve", "--port", 0, LITHOSPAN_HOME=server.home)

    assert (same_port.returncode, "--port" in same_port.stderr) == (2, True)
    assert (same_home.returncode, "Another Lithospan" in same_home.stderr) == (2, True)


def test_the_worker_is_replaced_and_readings_outlive_a_killed_server(tmp_path):
    with running(tmp_path / "home") as first:
        site = first.add_users().new_project()
        eventually(lambda: worker_of(first)).kill()
        assert upload(first, site, write(tmp_path, "a.ifc", PLACED_IFC)).returncode == 0
        first.call("POST", f"{site}sensors/", {"code": "S1"})
        first.call(
            "POST", f"{site}readings/", {"series": [{"sensor": "S1", "times": [1], "values": [7]}]}
        )
        worker = worker_of(first)
        first.process.kill()
        eventually(lambda: not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE)

    with running(tmp_path / "home") as second:
        second.token = first.token
        (sensor,) = second.call("GET", f"{site}sensors/")["results"]
        assert second.call("GET", f"{site}sensors/{sensor['id']}/readings/")["values"] == [7]
        second.process.send_signal(signal.SIGINT)

        assert second.process.wait() == 0
        assert "Traceback" not in second.log


def test_an_upload_says_what_the_columns_of_a_borehole_table_are(server, tmp_path):
    site = server.new_project()
    table = write(
        tmp_path, "a.csv", "id,x,y,z,top,Tiefe,description\nA,4e5,3e5,9,0,250,Soft CLAY\n"
    )

    upload(server, site, table, "--column", "Tiefe=base:cm", "--starting-rules")

    ((interval,),) = (h["intervals"] for h in server.call("GET", f"{site}boreholes/")["results"])
    assert (interval["base"], interval["model_unit"]) == (2.5, "CLAY")


def test_with_a_certificate_the_site_speaks_https(tmp_path):
    recipe = re.search(
        r"```sh\n(openssl .*?)\nlithospan",
        (Path(__file__).parents[2] / "docs/field.md").read_text(),
        re.S,
    )[1]
    need_program("openssl")
    subprocess.run(
        ["sh", "-ec", recipe.replace("192.168.1.10", "127.0.0.1")], cwd=tmp_path, check=True
    )
    options = ["--certificate", tmp_path / "site.pem", "--key", tmp_path / "site.key"]
    trusting = ssl.create_default_context(cafile=tmp_path / "authority.crt")
    trusting.verify_flags |= ssl.VERIFY_X509_STRICT

    with running(tmp_path / "home", options=options) as server:
        line = http.client.HTTPSConnection(server.url.removeprefix("https://"), context=trusting)
        line.request("GET", "/api/v1/session/")
        assert "Secure" in line.getresponse().getheader("Set-Cookie")

    refused = lithospan("serve", *options[:2], "--key", tmp_path / "authority.key")
    assert (refused.returncode, "belong" in refused.stderr) == (2, True)
