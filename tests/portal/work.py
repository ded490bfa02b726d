"""Work for real child processes, in a module that they can import to unpickle it."""

import os
import signal
import sys
import time

from geomodel.core.errors import EmptyFile


def describe(bench):
    return os.getpid(), bench.folder, "django" in sys.modules


def refuse(bench):
    raise EmptyFile("a.ifc: the file is empty.")


def hang(bench):
    bench.progress(0.5, str(os.getpid()))
    time.sleep(600)


def hoard(bench):
    hoarded = b"x" * (400 << 20)
    time.sleep(600)
    return hoarded


def crash(bench):
    os.kill(os.getpid(), signal.SIGSEGV)
