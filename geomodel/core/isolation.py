"""Runs many small tasks on all cores, so that one which crashes or hangs costs only itself."""

import gc
import mmap
import os
import pickle
import signal
import struct
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import IO, Generic, Literal, NoReturn, TypeVar

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

SECONDS_PER_TASK = 30
"""The limit where the user sets none."""

_MOST_WORKERS = 8
# All tickets must fit a pipe's buffer, of which POSIX promises 512 bytes and Linux gives 4,096.
_MOST_TICKETS = 256
_TICKET = struct.Struct("2i")
# The limit is on processor time, so that a busy machine loses nothing. This catches a deadlock.
_WALL_PER_CPU_SECOND = 10
_LOOK_EVERY_S = 0.003


@dataclass(frozen=True, slots=True)
class Failure:
    """What stands for the result of a task that gave none."""

    kind: Literal["error", "crash", "timeout"]
    detail: str


@dataclass(frozen=True, slots=True)
class _Worker:
    """`status` is shared with the process: its present task, and the end of its present ticket."""

    output: IO[bytes]
    status: mmap.mmap


class Crew(Generic[_Task, _Result]):
    """Forked processes that share out the tasks. They see all that their parent has in memory.

    They take runs of tasks from a pipe and append results to files, so they never wait for their
    parent, and one that dies holds no lock. Each ends itself by a timer when a task overruns.
    """

    def __init__(
        self, function: Callable[[_Task], _Result], tasks: Sequence[_Task], seconds: float
    ) -> None:
        self._function, self._tasks, self._seconds = function, tasks, seconds
        self._running: dict[int, _Worker] = {}
        self._results: dict[int, _Result | Failure] = {}
        self._parent = os.getpid()
        self._tickets, issuer = os.pipe()
        run = -(-len(tasks) // _MOST_TICKETS) or 1
        with os.fdopen(issuer, "wb") as pipe:
            for start in range(0, len(tasks), run):
                pipe.write(_TICKET.pack(start, min(start + run, len(tasks))))

    def start(self) -> None:
        for _ in range(min(usable_cores(), _MOST_WORKERS, len(self._tasks))):
            self._hire(range(0))

    def finish(self, watch: Callable[[float], None] | None = None) -> list[_Result | Failure]:
        """Wait, and return the results in the tasks' order. `watch` is told the share done."""
        reached = 0
        while self._running:
            for pid, worker in list(self._running.items()):
                reached = max(reached, _TICKET.unpack(worker.status)[0])
                ended, status = os.waitpid(pid, os.WNOHANG)
                if ended:
                    self._collect(self._running.pop(pid), os.waitstatus_to_exitcode(status))
            if watch:
                watch(reached / len(self._tasks))
            time.sleep(_LOOK_EVERY_S)
        lost = Failure("crash", "its result could not be stored")
        return [self._results.get(index, lost) for index in range(len(self._tasks))]

    def stop(self) -> None:
        for pid, worker in self._running.items():
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)
            worker.output.close()
        os.close(self._tickets)

    def _hire(self, first: range) -> None:
        worker = _Worker(tempfile.TemporaryFile(), mmap.mmap(-1, _TICKET.size))  # noqa: SIM115
        with warnings.catch_warnings():
            # Python warns if there are threads. A deadlock that they cause ends by the timer.
            warnings.simplefilter("ignore", DeprecationWarning)
            pid = os.fork()
        if pid == 0:
            self._serve(worker, first)
        self._running[pid] = worker

    def _serve(self, worker: _Worker, run: range) -> NoReturn:
        exit_code = 1
        try:
            _detach()
            while os.getppid() == self._parent:
                for index in run:
                    worker.status[:] = _TICKET.pack(index, run.stop)
                    signal.setitimer(signal.ITIMER_PROF, self._seconds)
                    signal.setitimer(signal.ITIMER_REAL, self._seconds * _WALL_PER_CPU_SECOND)
                    result = _attempt(self._function, self._tasks[index])
                    worker.output.write(pickle.dumps((index, result), pickle.HIGHEST_PROTOCOL))
                    worker.output.flush()
                if not (ticket := os.read(self._tickets, _TICKET.size)):
                    break
                run = range(*_TICKET.unpack(ticket))
            exit_code = 0
        finally:
            os._exit(exit_code)

    def _collect(self, worker: _Worker, exit_code: int) -> None:
        with worker.output, suppress(EOFError, pickle.UnpicklingError):
            worker.output.seek(0)
            while True:
                index, result = pickle.load(worker.output)
                self._results[index] = result
        index, end = _TICKET.unpack(worker.status)
        if exit_code and end:
            self._results.setdefault(index, self._failure(exit_code))
            self._hire(range(index + 1, end))

    def _failure(self, exit_code: int) -> Failure:
        if -exit_code in (signal.SIGPROF, signal.SIGALRM):
            return Failure("timeout", f"more than {self._seconds:g} seconds")
        cause = signal.strsignal(-exit_code) if exit_code < 0 else None
        return Failure("crash", cause or f"exit status {exit_code}")


@contextmanager
def isolated(
    function: Callable[[_Task], _Result], tasks: Sequence[_Task], seconds: float
) -> Iterator[Crew[_Task, _Result]]:
    """Start on the tasks, each with `seconds` of processor time. The block may do other work."""
    crew = Crew(function, tasks, seconds)
    try:
        crew.start()
        yield crew
    finally:
        crew.stop()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _attempt(function: Callable[[_Task], _Result], task: _Task) -> _Result | Failure:
    try:
        return function(task)
    except Exception as error:
        return Failure("error", str(error) or type(error).__name__)


def _detach() -> None:
    """Drop what a worker inherits and must not share."""
    # Or the collector would touch, and so copy, every page of the parent's objects.
    gc.freeze()
    signal.set_wakeup_fd(-1)
    for number in (signal.SIGALRM, signal.SIGPROF, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    # Kernels print remarks, which would land in the middle of a command's JSON.
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)
