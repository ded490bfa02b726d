"""Puts the sample project into the database. A run that was cut short is finished by the next."""

import tempfile
from contextlib import ExitStack
from pathlib import Path

import numpy as np
from django.contrib.gis.geos import Point
from django.core.files import File
from django.db import transaction

from geomodel.core.crs import WGS84
from geomodel.core.errors import UnusableData
from geomodel.core.progress import Progress, silent
from portal.accounts.models import User
from portal.alarms.models import Limit
from portal.boreholes.models import Unit
from portal.corridors.models import Corridor
from portal.failures import Conflict
from portal.jobs.models import JobState
from portal.jobs.running import end_abandoned_jobs, run_next
from portal.jobs.services import import_files, run_again
from portal.projects import changes
from portal.projects.models import Project
from portal.projects.services import create_project
from portal.sample.files import write_sample_files
from portal.sample.instruments import INSTRUMENTS
from portal.sample.stiffness import add_frequencies
from portal.sample.studies import add_studies
from portal.sample.valley import PLACEMENT, SYNTHETIC, UNITS
from portal.sensors.models import Sensor
from portal.sensors.services import create_sensor
from portal.structures.models import Element

DEMO_USER = "demo"

_LIMITS: dict[str, list[tuple[str, str, float]]] = {
    "acceleration": [("above", "warning", 0.3), ("above", "critical", 0.5)],
    "strain": [("above", "warning", 280), ("above", "critical", 400)],
    "water_level": [("above", "warning", 6.5), ("above", "critical", 7.0)],
}


def demo_user(password: str) -> User:
    """Return the ordinary user who owns the sample, with this password from now on."""
    user, _ = User.objects.get_or_create(username=DEMO_USER)
    is_ours = Project.with_deleted.filter(is_sample=True, memberships__user=user).exists()
    if user.is_staff or user.is_superuser or (user.last_login and not is_ours):
        raise Conflict(
            f"The account '{DEMO_USER}' in this data folder is in use, so the demo leaves its "
            "password alone. Set LITHOSPAN_HOME to another folder."
        )
    if not user.check_password(password):
        user.set_password(password)
        user.save()
    return user


def load_sample(owner: User, progress: Progress = silent) -> Project:
    project: Project | None = Project.objects.filter(
        is_sample=True, memberships__user=owner
    ).first()
    if project is None:
        progress(0, "Writing the synthetic files")
        project = _create(owner)
    # The sensors come last, so a project that has ever had any is complete.
    if not Sensor.with_deleted.filter(project=project).exists():
        _run_jobs(project, owner, progress)
        if not Corridor.with_deleted.filter(project=project).exists():
            add_studies(project, owner)
            _run_jobs(project, owner, progress)
        _add_sensors(project, owner)
    return project


def _create(owner: User) -> Project:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        paths = write_sample_files(Path(folder))
        files = [File(stack.enter_context(path.open("rb")), path.name) for path in paths]
        with transaction.atomic():
            project = create_project(
                owner,
                name="Alder Crossing",
                description=f"A five-span girder bridge over a river valley. {SYNTHETIC}",
                crs=PLACEMENT.crs,
                vertical_datum="Ordnance Datum Newlyn",
                time_zone="Europe/London",
                is_sample=True,
            )
            for code, (colour, _) in UNITS.items():
                changes.create(Unit(project=project, code=code, colour=colour), owner)
            import_files(project, owner, files, {})
    return project


def _run_jobs(project: Project, owner: User, progress: Progress) -> None:
    end_abandoned_jobs()
    done = project.jobs.exclude(state=JobState.FAILED).values("title")
    for job in {job.title: job for job in project.jobs.exclude(title__in=done)}.values():
        run_again(job, owner, {})
    while queued := project.jobs.filter(state=JobState.QUEUED).last():
        ended = run_next(project.id, lambda share, step: progress(share, f"{queued}: {step}"))
        if ended and ended.state != JobState.SUCCEEDED:
            raise UnusableData(f"The sample project could not be built. {ended.message}")


@transaction.atomic
def _add_sensors(project: Project, owner: User) -> None:
    elements = Element.objects.filter(version__asset__project=project).select_related("version")
    for instrument in INSTRUMENTS:
        element = elements.filter(name=instrument.element)[0]
        longitude, latitude, level = PLACEMENT.to_map(np.array([instrument.position]), WGS84)[0]
        sensor = create_sensor(
            project,
            owner,
            **{name: getattr(instrument, name) for name in ("code", "name", "kind", "unit")},
            location=Point(longitude, latitude, srid=4326),
            level=round(level, 2),
            asset_id=element.version.asset_id,
            element=element.global_id,
        )
        for kind, severity, threshold in _LIMITS.get(instrument.kind, ()):
            values = {"kind": kind, "severity": severity, "threshold": threshold}
            changes.create(Limit(project=project, sensor=sensor, **values), owner)
    add_frequencies(project, owner)
