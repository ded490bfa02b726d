"""Wakes workers. The jobs themselves are rows, so a call that is lost or repeated does no harm."""

from functools import cache
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from portal.jobs.models import Job, JobState
from portal.jobs.running import run_next
from portal.locks import drop_broken_connection

_QUEUE, _TASK = "lithospan", "lithospan.take_turn"
_TIMEOUTS = {"socket_connect_timeout": 2, "socket_timeout": 5}


def take_turn(project_id: str) -> None:
    """Run a project's oldest job, and call for a worker if it has more."""
    drop_broken_connection()
    if run_next(UUID(project_id)) and _waiting().filter(project=project_id).exists():
        call_worker(project_id)


@task()
def take_turn_here(project_id: str) -> None:
    take_turn(project_id)


def call_worker(project_id: UUID | str) -> None:
    if not settings.REDIS_URL:
        take_turn_here.enqueue(str(project_id))
        return
    app, arguments = celery_app(), [str(project_id)]
    transaction.on_commit(lambda: app.send_task(_TASK, arguments, retry=False), robust=True)


def call_for_waiting_jobs() -> None:
    """Make up for calls that Redis or a worker has lost."""
    busy = Job.objects.filter(state=JobState.RUNNING).values("project")
    projects = [*_waiting().exclude(project__in=busy).values_list("project", flat=True)]
    if projects and not calls_waiting():
        for project_id in dict.fromkeys(projects):
            call_worker(project_id)


def calls_waiting() -> int:
    if settings.REDIS_URL:
        return int(_redis().llen(_QUEUE))
    return int(DBTaskResult.objects.filter(status="READY").count())


@cache
def celery_app() -> Any:
    from celery import Celery

    app = Celery("lithospan", broker=settings.REDIS_URL, fixups=[])
    app.conf.update(
        task_default_queue=_QUEUE,
        task_ignore_result=True,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={"max_retries": 0, **_TIMEOUTS},
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_prefetch_multiplier=1,
    )
    app.task(name=_TASK)(take_turn)
    return app


@cache
def _redis() -> Any:
    from redis import Redis

    return Redis.from_url(settings.REDIS_URL, **_TIMEOUTS)


def _waiting() -> Any:
    return Job.objects.filter(state=JobState.QUEUED).order_by("created_at")
