"""The real server, as a user starts it, on a free loopback port."""

import json
import os
import re
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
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

    @property
    def log(self):
        return (self.home / "log").read_text()

    def add_users(self):
        shell = lithospan("manage", "shell", "-v0", "-c", _SET_UP, LITHOSPAN_HOME=self.home)
        self.token, self.guest_token = shell.stdout.split()
        return self

    def call(self, method, path, body=None):
        request = urllib.request.Request(
            f"{self.url}/api/v1/{path}",
            json.dumps(body).encode() if body else None,
            {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"},
            method=method,
        )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(request) as response:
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
def running(home, command="serve", program=LITHOSPAN, options=(), **variables):
    home.mkdir(exist_ok=True)
    with (
        (home / "log").open("w") as log,
        subprocess.Popen(
            [program, command, "--port", "0", *options],
            cwd=home,
            env=environment(LITHOSPAN_HOME=home, **variables),
            stdout=log,
            stderr=log,
        ) as process,
    ):
        server = Server("", home, process)
        try:
            eventually(lambda: "Ctrl+C" in server.log or process.poll() is not None)
            assert process.poll() is None, server.log
            server.url = re.search(r"https?://127\.0\.0\.1:\d+", server.log)[0]
            yield server
        finally:
            process.terminate()
