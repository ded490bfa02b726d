"""Servers of other makers, each started for the tests on a loopback port."""

import socket
import subprocess
from contextlib import contextmanager

from tests.programs import need_program
from tests.server import eventually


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
