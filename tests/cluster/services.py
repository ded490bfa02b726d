"""Servers of other makers, each started for the tests on a loopback port."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psycopg

from tests.programs import need_program
from tests.server import eventually, running


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serving(port, program, *arguments):
    with subprocess.Popen([need_program(program), *map(str, arguments)]) as process:
        try:
            eventually(lambda: is_listening(port) or process.poll() is not None)
            assert process.poll() is None
            yield process
        finally:
            process.terminate()


def mosquitto(folder, port):
    settings = folder / "mosquitto.conf"
    settings.write_text(f"listener {port} 127.0.0.1\nallow_anonymous true\nlog_dest none\n")
    return serving(port, "mosquitto", "-c", settings)


class Service:
    """One that can be killed outright, and started again at the same address."""

    def __init__(self, command, **options):
        self._command, self._options = [*map(str, command)], options

    def start(self):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self._process = subprocess.Popen(self._command, **quiet, **self._options)
        eventually(lambda: self.answers() or self._process.poll() is not None)
        assert self._process.poll() is None

    def kill(self):
        self._process.send_signal(self.fatal_signal)
        self._process.wait()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *fault):
        self.kill()


class Redis(Service):
    fatal_signal = signal.SIGKILL

    def __init__(self):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        super().__init__(
            [need_program("redis-server"), "--bind", "127.0.0.1", "--port", self.port, "--save", ""]
        )

    def answers(self):
        return is_listening(self.port)


class Postgres(Service):
    # It stops without a checkpoint, and recovers at its next start as after a crash.
    fatal_signal = signal.SIGQUIT

    def __init__(self, folder):
        programs = max(Path("/usr/lib/postgresql").glob("*/bin"), default=Path())
        # It refuses to run as root.
        as_user = {"user": "postgres", "cwd": "/"} if os.geteuid() == 0 else {}
        if as_user:
            shutil.chown(folder, "postgres")
        start = [need_program(programs / "initdb"), folder, "-U", "postgres", "-E", "UTF8"]
        subprocess.run(
            [*start, "--auth=trust", "--no-sync", "--locale=C.UTF-8"],
            check=True,
            capture_output=True,
            **as_user,
        )
        self.port, self._made = free_port(), 0
        options = ["-h", "127.0.0.1", "-p", self.port, "-k", "", "-N", 300]
        super().__init__([programs / "postgres", "-D", folder, *options], **as_user)

    def answers(self):
        try:
            self.run("SELECT 1")
        except psycopg.OperationalError:
            return False
        return True

    def run(self, sql):
        with psycopg.connect(self._address("postgres"), autocommit=True) as connection:
            connection.execute(sql)

    def new_database(self):
        self._made += 1
        self.run(f"CREATE DATABASE site{self._made}")
        return self._address(f"site{self._made}")

    def _address(self, name):
        return f"postgresql://postgres@127.0.0.1:{self.port}/{name}"


@contextmanager
def postgres():
    with tempfile.TemporaryDirectory(prefix="lithospan-pg-") as folder, Postgres(folder) as started:
        yield started


@contextmanager
def cluster(home, database, redis, webs=2, workers=2, **more):
    """Yield web processes that share their users, and workers."""
    variables = {"LITHOSPAN_DATABASE_URL": database, "LITHOSPAN_REDIS_URL": redis.url, **more}
    with ExitStack() as stack:

        def start(name, **how):
            return stack.enter_context(running(home, log_name=name, **how, **variables))

        servers = [start(f"web{n}", options=["--no-worker"]) for n in range(webs)]
        servers[0].add_users()
        for each in servers:
            each.token = servers[0].token
        yield servers, [start(f"worker{n}", command="worker") for n in range(workers)]
