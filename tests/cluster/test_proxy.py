"""The files in deploy/, with only their ports and paths changed."""

import http.client
import json
import ssl
import subprocess
from contextlib import closing
from http.cookies import SimpleCookie
from pathlib import Path

from websockets.sync.client import connect

from tests.cluster.services import cluster, free_port, serving
from tests.programs import need_program
from tests.server import PASSWORD, PATIENCE_S, lithospan

DEPLOY = Path(__file__).parents[2] / "deploy"


def nginx(folder, port, servers):
    key, chain = folder / "key.pem", folder / "certificate.pem"
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(
        [need_program("openssl"), *request.split(), "-keyout", key, "-out", chain],
        check=True,
        capture_output=True,
    )
    site = (DEPLOY / "nginx.conf").read_text().replace("/etc/lithospan", str(folder))
    for old, server in zip(("127.0.0.1:8001", "127.0.0.1:8002"), servers, strict=True):
        site = site.replace(old, server.url.removeprefix("http://"))
    site = site.replace("listen 443", f"listen 127.0.0.1:{port}")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    scratch = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    whole = (
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ {scratch} {site} }}"
    )
    (folder / "nginx.conf").write_text(whole)
    return serving(port, "nginx", "-c", folder / "nginx.conf", "-e", "stderr")


def test_a_browser_signs_in_and_listens_through_nginx_over_https(postgis, redis, tmp_path):
    port, settings = free_port(), {"LITHOSPAN_HTTPS": 1, "LITHOSPAN_JSON_LOGS": 1}
    site, cookies = f"127.0.0.1:{port}", SimpleCookie()
    with (
        cluster(tmp_path / "home", postgis.new_database(), redis, workers=0, **settings) as (
            webs,
            _,
        ),
        nginx(tmp_path, port, webs),
    ):
        trust = ssl.create_default_context(cafile=tmp_path / "certificate.pem")

        def as_browser():
            jar = "; ".join(f"{name}={each.value}" for name, each in cookies.items())
            return {"Cookie": jar, "Origin": f"https://{site}"}

        def ask(method, path, body=None):
            token = {"X-CSRFToken": cookies["lithospan_csrf"].value} if body else {}
            headers = as_browser() | token | {"Content-Type": "application/json"}
            with closing(http.client.HTTPSConnection(site, context=trust)) as connection:
                connection.request(method, path, body and json.dumps(body), headers)
                response = connection.getresponse()
                for line in response.headers.get_all("Set-Cookie", []):
                    cookies.load(line)
                assert response.status < 300
                assert "max-age" in response.headers["Strict-Transport-Security"]
                return json.load(response)

        ask("GET", "/api/v1/session/")
        ask("POST", "/api/v1/session/", {"username": "owner", "password": PASSWORD})
        project = ask("POST", "/api/v1/projects/", {"name": "Behind nginx"})["id"]
        address = f"wss://{site}/ws/projects/{project}/"
        with connect(address, ssl=trust, additional_headers=as_browser(), proxy=None) as opened:
            assert json.loads(opened.recv(PATIENCE_S))["type"] == "ready"
        assert cookies["lithospan_session"]["secure"]
        assert ask("GET", "/ogc/")["links"][0]["href"] == f"https://{site}/ogc/"
        assert [web.status("/readyz") for web in webs] == [200, 200]

    lines = [json.loads(line) for web in webs for line in web.log.splitlines() if line[0] == "{"]
    assert {"method": "POST", "path": "/api/v1/projects/", "status": 201}.items() <= next(
        line for line in lines if line.get("status") == 201
    ).items()


def test_djangos_checks_for_deployment_find_nothing(tmp_path):
    lines = (DEPLOY / "environment").read_text().splitlines()
    variables = dict(line.split("=", 1) for line in lines if line.startswith("LITHOSPAN"))
    del variables["LITHOSPAN_DATABASE_URL"], variables["LITHOSPAN_REDIS_URL"]

    done = lithospan("manage", "check", "--deploy", **variables | {"LITHOSPAN_HOME": tmp_path})

    assert done.stdout.strip() == "System check identified no issues (0 silenced).", done.stderr
