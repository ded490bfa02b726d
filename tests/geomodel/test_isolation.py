import os
import signal

from geomodel.core.isolation import Failure, isolated


def doubled(task):
    if task == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    while task == "hang":
        pass
    return 2 * int(task)


def test_results_come_in_order_and_a_task_that_fails_takes_no_other_with_it():
    tasks = list(range(1000))
    tasks[1], tasks[2], tasks[501], tasks[999] = "crash", "crash", "hang", "words"

    with isolated(doubled, tasks, seconds=0.5) as crew:
        results = crew.finish()

    failures = {n: each.kind for n, each in enumerate(results) if isinstance(each, Failure)}
    assert failures == {1: "crash", 2: "crash", 501: "timeout", 999: "error"}
    assert all(each == 2 * n for n, each in enumerate(results) if n not in failures)
