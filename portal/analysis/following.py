"""Trackers of modes and detectors of change: starting them, and keeping them up to date."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import asdict
from datetime import datetime
from typing import Any, TypeVar

import numpy as np
from django.db import transaction

from geomodel.core.errors import LithospanError, UnusableData
from monitoring import Channel, Mode, Novelty, Series, detect_novelty
from monitoring.series import to_datetime, to_microseconds
from monitoring.tracking import follow_modes
from portal.accounts.models import User
from portal.alarms.models import Limit, LimitKind, Severity
from portal.analysis.models import Detector, Follower, Tracker, Window
from portal.analysis.services import modes_of
from portal.projects import changes
from portal.projects.models import Project
from portal.projects.services import lock
from portal.sensors.models import Chunk, Sensor, SensorKind
from portal.sensors.services import Arrival, create_sensor, take_in
from portal.sensors.spans import read_means

logger = logging.getLogger(__name__)

_Follower = TypeVar("_Follower", bound=Follower)

_WINDOWS_AT_ONCE = 10
_MOST_STEPS = 100_000
# The running means of a detector have forgotten what is this many steps old.
_LEAD_IN_STEPS = 2_000
# One sound row in some hundreds is flagged, but seldom several in a row.
_FLAGGED_FOR_STEPS = 5


def start_tracker(
    project: Project,
    actor: User,
    name: str,
    sensors: Sequence[Sensor],
    window_s: int,
    start: datetime | None = None,
) -> Tracker:
    """The modes to follow are those of the first window: from `start`, or else the latest."""
    window_us = window_s * 10**6
    start_us = to_microseconds(start) if start else _reached_us(sensors) - window_us
    if not (modes := modes_of(sensors, start_us, start_us + window_us)):
        raise UnusableData(
            "No mode stands out in the first window. Lengthen it, or start elsewhere."
        )
    with transaction.atomic():
        known = []
        for number, mode in enumerate(modes, start=1):
            loudest = sensors[int(np.abs(mode.shape).argmax())]
            made = _result(
                project, actor, f"{name} mode {number}", loudest, SensorKind.FREQUENCY, "Hz"
            )
            known.append(asdict(mode) | {"sensor": str(made.id)})
        tracker = Tracker(project=project, name=name, window_s=window_s, modes=known)
        tracker.sensors = [str(each.id) for each in sensors]
        changes.create(tracker, actor)
        _keep_window(tracker, start_us + window_us, modes)
    return tracker


def start_detector(
    project: Project,
    actor: User,
    sensors: Sequence[Sensor],
    explain_by: Sequence[Sensor],
    **values: Any,
) -> Detector:
    """Its score gets a limit, which editors can change like any other."""
    detector = Detector(project=project, **values)
    detector.sensors, detector.explain_by = (
        [str(s.id) for s in each] for each in (sensors, explain_by)
    )
    found = _judged(detector)
    with transaction.atomic():
        detector.score = _result(
            project, actor, f"{detector.name} score", sensors[0], SensorKind.OTHER, ""
        )
        changes.create(detector, actor)
        limit = Limit(project=project, sensor=detector.score, threshold=1, hysteresis=0.2)
        limit.kind, limit.severity = LimitKind.ABOVE, Severity.WARNING
        limit.duration_s = _FLAGGED_FOR_STEPS * detector.step_s
        changes.create(limit, actor)
        _keep_scores(detector, *found)
    return detector


def follow_structures() -> None:
    for tracker in Tracker.objects.filter(project__deleted_at=None):
        _try(_track, tracker)
    for detector in Detector.objects.filter(project__deleted_at=None, score__deleted_at=None):
        _try(_detect, detector)


def _try(work: Callable[[_Follower], None], follower: _Follower) -> None:
    try:
        work(follower)
    except LithospanError as error:
        _note(follower, follower.reached_at, str(error))
    except Exception:
        logger.exception("'%s' met a fault, and will be tried again.", follower)


def _track(tracker: Tracker) -> None:
    sensors, window_us = _sensors(tracker.project, tracker.sensors), tracker.window_s * 10**6
    for _ in range(_WINDOWS_AT_ONCE):
        assert tracker.reached_at
        since_us = to_microseconds(tracker.reached_at) + 1
        # A logger that records in bursts leaves most windows empty.
        starts = sensors[0].chunks_over(since_us, Chunk.FAR_US).values_list("start_us", flat=True)
        since_us = max(since_us, starts.first() or since_us)
        end_us = min(since_us - 1 + window_us, _reached_us(sensors))
        # A burst as long as the window ends one reading short of it.
        if end_us - since_us < 0.99 * window_us:
            return
        try:
            modes = modes_of(sensors, since_us, end_us)
        except LithospanError as error:
            _note(tracker, to_datetime(end_us), str(error))
        else:
            _keep_window(tracker, end_us, modes)


@transaction.atomic
def _keep_window(tracker: Tracker, end_us: int, found: Sequence[Mode]) -> None:
    known = [Mode(m["frequency_hz"], m["damping_ratio"], m["shape"]) for m in tracker.modes]
    followed = follow_modes(known, found)
    missing = [str(number) for number, each in enumerate(followed, start=1) if each is None]
    remark = f"Not found in the latest window: mode {', '.join(missing)}." if missing else ""
    if not _note(tracker, to_datetime(end_us), remark):
        return
    modes = [each and asdict(each[0]) | {"likeness": each[1]} for each in followed]
    Window.objects.create(tracker=tracker, at=to_datetime(end_us), modes=modes)
    codes = {str(pk): code for pk, code in tracker.project.sensors.values_list("pk", "code")}
    arrivals = [
        Arrival(codes[first["sensor"]], np.array([end_us]), np.array([now["frequency_hz"]]))
        for first, now in zip(tracker.modes, modes, strict=True)
        if now and first["sensor"] in codes
    ]
    take_in(tracker.project, None, arrivals)


def _detect(detector: Detector) -> None:
    if to_datetime(_last_step_us(detector)) != detector.reached_at:
        _keep_scores(detector, *_judged(detector))


def _last_step_us(detector: Detector) -> int:
    """A step is judged once the weather and one of the judged sensors have passed its end."""
    judged, causes = (
        _sensors(detector.project, ids) for ids in (detector.sensors, detector.explain_by)
    )
    furthest = max(
        judged, key=lambda each: each.latest_at.timestamp() if each.latest_at else -np.inf
    )
    return _reached_us([furthest, *causes]) // (detector.step_s * 10**6) * detector.step_s * 10**6


def _judged(detector: Detector) -> tuple[Novelty, int]:
    step_us, end_us = detector.step_s * 10**6, _last_step_us(detector)
    judged, causes = (
        _sensors(detector.project, ids) for ids in (detector.sensors, detector.explain_by)
    )
    start_us = (
        min(to_microseconds(s.first_at) for s in judged if s.first_at) // step_us * step_us
        - step_us
    )
    until_us = to_microseconds(detector.baseline_until)
    if (min(until_us, end_us) - start_us) // step_us > _MOST_STEPS:
        raise UnusableData(f"The baseline has over {_MOST_STEPS:,} steps. Lengthen the step.")
    if until_us > end_us + step_us:
        raise UnusableData("The readings do not reach the end of the baseline. End it earlier.")
    split_us = max(min(until_us // step_us * step_us, end_us), start_us)
    done_us = to_microseconds(detector.reached_at) if detector.reached_at else split_us
    periods = (start_us, split_us), (max(split_us, done_us - _LEAD_IN_STEPS * step_us), end_us)

    def channel(sensor: Sensor) -> Channel:
        means = Series.joined([read_means(sensor, a + 1, b, step_us) for a, b in periods if a < b])
        ends = -(-means.times_us // step_us) * step_us
        return Channel(str(sensor), sensor.unit, Series(ends, means.values))

    return detect_novelty([*map(channel, judged)], [*map(channel, causes)], until_us), end_us


@transaction.atomic
def _keep_scores(detector: Detector, found: Novelty, end_us: int) -> None:
    is_new = found.times_us > (to_microseconds(detector.reached_at) if detector.reached_at else 0)
    remark = ""
    if len(found.times_us) and found.is_outside[-1]:
        remark = "The weather is outside what the baseline had, so a change is harder to tell."
    elif len(found.times_us) and np.isnan(found.scores[-1]):
        remark = "The latest readings lack a value to explain them by, and were not judged."
    left_out = (
        f"{p.where}: {p.message}" for p in found.problems if p.message.startswith("Left out")
    )
    if _note(detector, to_datetime(end_us), " ".join([remark, *left_out]).strip()):
        scores = Arrival(detector.score.code, found.times_us[is_new], found.scores[is_new])
        take_in(detector.project, None, [scores])


@transaction.atomic
def _note(follower: Any, reached_at: datetime | None, remark: str) -> bool:
    """Move it on, unless it has been deleted, or moved on by another process."""
    if (reached_at, remark) == (follower.reached_at, follower.remark):
        return False
    lock(follower.project)
    same = type(follower).objects.filter(pk=follower.pk, reached_at=follower.reached_at)
    follower.reached_at, follower.remark = reached_at, remark
    return bool(same.update(reached_at=reached_at, remark=remark))


def _sensors(project: Project, ids: Sequence[str]) -> list[Sensor]:
    found = {str(each.id): each for each in project.sensors.filter(pk__in=ids)}
    if len(found) < len(ids):
        raise UnusableData("One of its sensors has been deleted. Set it up anew.")
    return [found[each] for each in ids]


def _reached_us(sensors: Sequence[Sensor]) -> int:
    if silent := [each for each in sensors if each.latest_at is None]:
        raise UnusableData(f"{silent[0]} has no readings yet.")
    return min(to_microseconds(each.latest_at) for each in sensors if each.latest_at)


def _result(
    project: Project, actor: User, code: str, source: Sensor, kind: str, unit: str
) -> Sensor:
    """It is a result for the whole structure, and sits on no element."""
    return create_sensor(project, actor, code=code, kind=kind, unit=unit, asset=source.asset)
