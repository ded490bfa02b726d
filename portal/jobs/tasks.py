"""The one task that the queue knows."""

from django_tasks import task

from portal.jobs.running import run_job


@task()
def run(job_id: str) -> None:
    run_job(job_id)
