"""What tells a monitor how the site is: health, readiness and metrics."""

import shutil
import tempfile
from collections.abc import Callable, Iterator
from http import HTTPStatus

from django.conf import settings
from django.db import Error
from django.db.models import Count, Min, Sum
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from prometheus_client.core import GaugeMetricFamily

from portal.accounts.authentication import bearer_of
from portal.accounts.models import User
from portal.alarms.models import Alarm
from portal.api.refusals import refusal
from portal.jobs.models import Job, JobState
from portal.jobs.queue import calls_waiting
from portal.sensors.models import Sensor


@require_safe
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    try:
        User.objects.exists()
    except Error:
        return refusal(HTTPStatus.SERVICE_UNAVAILABLE, "no_database", "The database is not ready.")
    return JsonResponse({"status": "ok"})


@require_safe
@never_cache
def readiness(request: HttpRequest) -> HttpResponse:
    checks = {"database": User.objects.exists, "queue": calls_waiting, "files": _write_a_file}
    found = {name: _passes(check) for name, check in checks.items()}
    return JsonResponse(
        found, status=HTTPStatus.OK if all(found.values()) else HTTPStatus.SERVICE_UNAVAILABLE
    )


@require_safe
@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        raise Http404
    given = bearer_of(request.headers.get("Authorization", "")) or ""
    if not constant_time_compare(given, settings.METRICS_TOKEN):
        return refusal(HTTPStatus.UNAUTHORIZED, "not_authenticated", "Send the metrics token.")
    return HttpResponse(
        generate_latest() + generate_latest(_Site()), content_type=CONTENT_TYPE_LATEST
    )


def _passes(check: Callable[[], object]) -> bool:
    try:
        check()
    except Exception:
        return False
    return True


def _write_a_file() -> None:
    with tempfile.TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR, buffering=0) as file:
        file.write(bytes(4096))


class _Site:
    """What is the same from every process."""

    def collect(self) -> Iterator[GaugeMetricFamily]:
        jobs = GaugeMetricFamily("lithospan_jobs", "Jobs, by state.", labels=["state"])
        counts = dict(Job.objects.order_by().values_list("state").annotate(Count("id")))
        for state in JobState.values:
            jobs.add_metric([state], counts.get(state, 0))
        yield jobs
        now = timezone.now()
        since = Job.objects.filter(state=JobState.QUEUED).aggregate(
            at=Min("created_at", default=now)
        )
        alarms = Alarm.objects.filter(cleared_at=None, project__deleted_at=None)
        values = {
            "job_wait_seconds": (
                "How long the oldest waiting job has.",
                (now - since["at"]).total_seconds(),
            ),
            "active_alarms": ("Alarms that have not cleared.", alarms.count()),
            "readings": (
                "Readings stored.",
                Sensor.objects.aggregate(n=Sum("reading_count", default=0))["n"],
            ),
            "free_bytes": ("Room left for the data folder.", shutil.disk_usage(settings.HOME).free),
        }
        for name, (about, value) in values.items():
            yield GaugeMetricFamily(f"lithospan_{name}", about, value)
