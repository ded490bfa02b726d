"""The real server, as a user starts it, on a free loopback port."""

import json
import os
import re
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

LITHOSPAN = str(Path(sys.executable).with_name("lithospan"))
PASSWORD = "granite and gravel"
PATIENCE_S = int(os.environ.get("LITHOSPAN_TEST_PATIENCE_S", 150))

_SET_UP = f"""
from portal.accounts.models import User
from portal.accounts.services import create_token
for name in ("owner", "guest"):
    print(create_token(User.objects.create_user(name, password={PASSWORD!r}), "tests")[1])
"""


def environment(**more):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("DJANGO_", "LITHOSPAN_"))}
    return (
        inherited
        | {"LITHOSPAN_OFFLINE": "1", "no_proxy": "*"}
        | {k: str(v) for k, v in more.items()}
    )


def lithospan(*arguments, **variables):
    command = [LITHOSPAN, *map(str, arguments)]
    return subprocess.run(command, env=environment(**variables), capture_output=True, text=True)


def eventually(find):
    """Return the first result of `find` that is true."""
    deadline = time.monotonic() + PATIENCE_S
    while not (found := find()):
        assert time.monotonic() < deadline, "It did not happen."
        time.sleep(0.1)
    return found


@dataclass
class Server:
    url: str
    home: Path
    process: subprocess.Popen
    token: str = ""
    guest_token: str = ""
    variables: dict = field(default_factory=dict)
    log_name: str = "log"

    @property
    def log(self):
        return (self.home / self.log_name).read_text()

    def command(self, *arguments):
        return lithospan(*arguments, LITHOSPAN_HOME=self.home, **self.variables)

    def open(self, path, body=None, method=None, **headers):
        """Ask for any address of the site, as the owner."""
        usual = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        request = urllib.request.Request(self.url + path, body, usual | headers, method=method)
        return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)

    def status(self, path, body=None, method=None, **headers):
        try:
            with self.open(path, body, method, **headers) as response:
                return response.status
        except urllib.error.HTTPError as refusal:
            return refusal.code

    def add_users(self):
        shell = self.command("manage", "shell", "-v0", "-c", _SET_UP)
        self.token, self.guest_token = shell.stdout.split()
        return self

    def call(self, method, path, body=None):
        with self.open(
            f"/api/v1/{path}", json.dumps(body).encode() if body else None, method
        ) as response:
            return json.loads(response.read() or "null")

    def new_project(self, name="Test site"):
        """Return the path of a project that the owner has made."""
        return f"projects/{self.call('POST', 'projects/', {'name': name, 'crs': '27700'})['id']}/"

    def import_into(self, project, *files):
        """Send files as the command line does, and wait until their jobs have ended."""
        done = lithospan(
            "upload", *files, "--project", f"{self.url}/{project}", LITHOSPAN_TOKEN=self.token
        )
        assert done.returncode == 0, done.stderr


@contextmanager
def running(home, command="serve", program=LITHOSPAN, options=(), log_name="log", **variables):
    home.mkdir(exist_ok=True)
    with (
        (home / log_name).open("w") as log,
        subprocess.Popen(
            [program, command, *["--port", "0"] * (command != "worker"), *options],
            cwd=home,
            env=environment(LITHOSPAN_HOME=home, **variables),
            stdout=log,
            stderr=log,
        ) as process,
    ):
        server = Server("", home, process, variables=variables, log_name=log_name)
        try:
            eventually(lambda: "Ctrl+C" in server.log or process.poll() is not None)
            assert process.poll() is None, server.log
            server.url = "".join(re.findall(r"https?://127\.0\.0\.1:\d+", server.log)[:1])
            yield server
        finally:
            process.terminate()
