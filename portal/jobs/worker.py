"""The process that `serve` starts to work through the database's queue."""

from django.core.management import call_command

from portal.lifeline import end_with_parent
from portal.startup import start_django

if __name__ == "__main__":
    end_with_parent()
    start_django()
    call_command("prune_db_task_results", "--min-age-days=1", verbosity=0)
    call_command("db_worker", "--interval=0.25", "--no-startup-delay", "--no-reload", verbosity=0)
