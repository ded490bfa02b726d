"""Runs work in a child process, within a time and a memory limit."""

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any, TypeVar

import psutil

from geomodel.core.errors import LimitExceeded, LithospanError
from geomodel.core.progress import Progress
from portal.jobs.workbench import Work
from portal.lifeline import python_module

_Result = TypeVar("_Result")

_LOOK_EVERY_S = 0.05
_REPORT_EVERY_S = 0.4


class Crashed(LithospanError):
    code = "crashed"


@dataclass(frozen=True, slots=True)
class Limits:
    seconds: float
    memory_bytes: int


class _Child:
    """A process that has loaded some modules, and waits for one piece of work."""

    def __init__(self, modules: Sequence[str]) -> None:
        # A killed child cannot remove its own temporary files.
        self._scratch = tempfile.TemporaryDirectory(prefix="lithospan-")
        self.pipe, theirs = Pipe()
        with theirs:
            self.process = subprocess.Popen(
                python_module("portal.jobs.child", str(theirs.fileno()), *modules),
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                env=os.environ | {"TMPDIR": self._scratch.name},
                process_group=0,
            )

    def close(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self.pipe.close()
        self._scratch.cleanup()


_waiting: list[tuple[_Child, Sequence[str]]] = []


def keep_child_ready(modules: Sequence[str]) -> None:
    """From now on, start each job's child before the job comes, and have it load these."""
    _waiting.append((_Child(modules), modules))


def run_in_child(
    work: Work[_Result], files: tuple[Path, ...], folder: Path, limits: Limits, watch: Progress
) -> _Result:
    """Return the work's result, or raise its error.

    `watch` is called a few times a second, however busy the child is, and stops it by raising.
    """
    child, modules = _waiting.pop() if _waiting else (_Child(()), ())
    if child.process.poll() is not None:
        child.close()
        child = _Child(())
    try:
        child.pipe.send((work, files, folder))
        result: _Result = _follow(child.process.pid, child.pipe, limits, watch)
    except (EOFError, ConnectionError):
        raise _crashed(child.process.wait()) from None
    except MemoryError:
        raise _too_large(limits) from None
    finally:
        child.close()
        if modules:
            keep_child_ready(modules)
    return result


def _follow(pid: int, child: Connection, limits: Limits, watch: Progress) -> Any:
    deadline, report_at = time.monotonic() + limits.seconds, 0.0
    progress = (0.0, "Starting")
    while time.monotonic() < deadline:
        if child.poll(_LOOK_EVERY_S):
            match child.recv():
                case "result", result:
                    return result
                case "error", error:
                    raise error
                case "progress", progress:
                    pass
        if _holds_more(pid, limits.memory_bytes):
            raise _too_large(limits)
        if time.monotonic() >= report_at:
            report_at = time.monotonic() + _REPORT_EVERY_S
            watch(*progress)
    raise LimitExceeded(
        f"The job took more than {limits.seconds:g} seconds and was stopped. Split the file, or "
        "ask the administrator to raise LITHOSPAN_JOB_SECONDS."
    )


def _holds_more(pid: int, most_bytes: int) -> bool:
    """Not RLIMIT_AS: numerical libraries reserve far more address space than they ever touch."""
    try:
        child = psutil.Process(pid)
        family = [child, *child.children(recursive=True)]
        if sum(each.memory_info().rss for each in family) <= most_bytes:
            return False
        # Forked workers share most pages with their parent. This counts them once, but is slow.
        shares = (each.memory_full_info() for each in family)
        return sum(getattr(share, "pss", share.uss) for share in shares) > most_bytes
    except psutil.NoSuchProcess:
        return False


def _too_large(limits: Limits) -> LimitExceeded:
    return LimitExceeded(
        f"The job needed more than {limits.memory_bytes >> 20:,} MB of memory and was stopped. "
        "Split the file, or ask the administrator to raise LITHOSPAN_JOB_MEMORY_MB."
    )


def _crashed(status: int) -> Crashed:
    cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    return Crashed(
        f"The process that read the file stopped ({cause}). The file may be damaged: export it "
        "again."
    )
