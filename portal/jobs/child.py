"""The child process of a job. It is sent its work, and sends back progress and then the end."""

import sys
import time
import traceback
from importlib import import_module
from multiprocessing.connection import Connection

from geomodel.core.errors import LithospanError
from portal.failures import is_disk_full
from portal.jobs.workbench import Workbench
from portal.lifeline import end_with_parent

_PROGRESS_EVERY_S = 0.1


def main(parent: Connection) -> None:
    told_at, told_step = 0.0, ""

    def progress(share: float, step: str) -> None:
        nonlocal told_at, told_step
        if step != told_step or time.monotonic() - told_at > _PROGRESS_EVERY_S:
            told_at, told_step = time.monotonic(), step
            parent.send(("progress", (share, step)))

    try:
        work, files, folder = parent.recv()
    except (EOFError, ConnectionError):
        return  # It was kept ready for a job, and the server has stopped instead.
    try:
        parent.send(("result", work(Workbench(files, folder, progress))))
    except (LithospanError, MemoryError) as error:
        parent.send(("error", error))
    except Exception as error:
        is_known = is_disk_full(error)
        parent.send(("error", error if is_known else RuntimeError(traceback.format_exc())))


if __name__ == "__main__":
    end_with_parent()
    for module in sys.argv[2:]:
        import_module(module)
    main(Connection(int(sys.argv[1])))
