"""The process that works through jobs: from the database's queue, or from Celery's."""

from django.conf import settings
from django.core.management import call_command

from portal.lifeline import end_with_parent
from portal.startup import start_django


def work() -> None:
    from portal.jobs.kinds import KINDS
    from portal.jobs.queue import celery_app
    from portal.jobs.supervision import keep_child_ready

    keep_child_ready([module for kind in KINDS.values() for module in kind.preloaded])
    if settings.REDIS_URL:
        # Each job has a process of its own already.
        quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
        celery_app().worker_main(["--quiet", "worker", "--pool=solo", "--concurrency=1", *quiet])
        return
    call_command("prune_db_task_results", "--min-age-days=1", verbosity=0)
    call_command("db_worker", "--interval=0.1", "--no-startup-delay", "--no-reload", verbosity=0)


if __name__ == "__main__":
    end_with_parent()
    start_django()
    work()
