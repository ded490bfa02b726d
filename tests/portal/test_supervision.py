import os
from pathlib import Path

import psutil
import pytest

from geomodel.core.errors import EmptyFile, LimitExceeded
from geomodel.core.progress import silent
from portal.jobs.supervision import Crashed, Limits, run_in_child
from tests.portal import work

AMPLE = Limits(120, 4 << 30)


@pytest.fixture
def run(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    return lambda what, limits=AMPLE, watch=silent: run_in_child(what, (), tmp_path, limits, watch)


def test_work_runs_in_another_process_without_django(run, tmp_path):
    pid, folder, has_django = run(work.describe)

    assert (pid == os.getpid(), folder, has_django) == (False, tmp_path, False)


def test_an_error_comes_back_as_itself(run):
    with pytest.raises(EmptyFile, match=r"a\.ifc"):
        run(work.refuse)


def test_the_time_limit(run):
    with pytest.raises(LimitExceeded, match="LITHOSPAN_JOB_SECONDS"):
        run(work.hang, Limits(0.5, 4 << 30))


def test_the_memory_limit(run):
    with pytest.raises(LimitExceeded, match="more than 200 MB"):
        run(work.hoard, Limits(120, 200 << 20))


def test_a_crash_is_named(run):
    with pytest.raises(Crashed, match="Segmentation fault"):
        run(work.crash)


def test_the_watcher_can_end_a_child_that_hangs(run):
    def stop_at_first_progress(share, step):
        if share == 0.5:
            raise InterruptedError(int(step))

    with pytest.raises(InterruptedError) as stopped:
        run(work.hang, watch=stop_at_first_progress)

    assert not psutil.pid_exists(stopped.value.args[0])
