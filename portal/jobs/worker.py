"""The process that `serve` starts to work through the database's queue."""

from django.core.management import call_command

from portal.lifeline import end_with_parent
from portal.startup import start_django

if __name__ == "__main__":
    end_with_parent()
    start_django()
    call_command("prune_db_task_results", "--min-age-days=1", verbosity=0)
    from portal.jobs.kinds import KINDS
    from portal.jobs.supervision import keep_child_ready

    keep_child_ready([module for kind in KINDS.values() for module in kind.preloaded])
    call_command("db_worker", "--interval=0.1", "--no-startup-delay", "--no-reload", verbosity=0)
