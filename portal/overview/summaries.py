"""Counts and recent changes of many projects, in the same number of queries however many."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.contrib.gis.geos import Point
from django.db.models import Count, F, QuerySet, Window
from django.db.models.functions import RowNumber
from django.utils import timezone

from geomodel.core.globe import wrapped
from portal.alarms.models import OPEN, Alarm
from portal.boreholes.models import Borehole
from portal.ground.models import Stratum
from portal.layers.models import Layer, LayerKind
from portal.overview.pictures import PICTURED, picture_url
from portal.projects.models import Event, Project
from portal.sensors.models import Sensor
from portal.structures.models import Asset

_LIVE = timedelta(minutes=2)
_MOST_EVENTS = 5
_BY_PEOPLE = ("project", "membership", "upload", "borehole", "asset", "corridor", "sensor", "view")


def summaries(projects: Sequence[Project]) -> list[dict[str, Any]]:
    def counted(rows: QuerySet[Any], owner: str = "project") -> dict[Any, int]:
        own = rows.filter(**{f"{owner}__in": projects}).order_by()
        return dict(own.values_list(owner).annotate(Count("pk")))

    open_alarms = Alarm.objects.filter(OPEN, sensor__deleted_at=None)
    counts = {
        "open_alarms": counted(open_alarms),
        "boreholes": counted(Borehole.objects.all()),
        "strata": counted(Stratum.objects.all(), "model__project"),
        "structures": counted(Asset.objects.all()),
        "sensors": counted(Sensor.objects.all()),
        "live_sensors": counted(Sensor.objects.filter(latest_at__gt=timezone.now() - _LIVE)),
    }
    recent = Window(RowNumber(), partition_by=F("project"), order_by=F("number").desc())
    changes = Event.objects.filter(project__in=projects, subject__in=_BY_PEOPLE)
    # Outlines and versions follow from an upload, and levels from the model.
    changes = changes.exclude(detail__has_any_keys=["outline", "version"]).exclude(verb="estimated")
    events = _by_project(changes.annotate(age=recent).filter(age__lte=_MOST_EVENTS))
    gravest = Window(RowNumber(), partition_by=F("project"), order_by=["severity", "-raised_at"])
    # Django misreads a joined geometry in a query that filters on a window.
    listed = open_alarms.filter(project__in=projects).prefetch_related("sensor")
    alarms = _by_project(
        listed.annotate(rank=gravest).filter(rank__lte=_MOST_EVENTS).order_by("rank")
    )
    layers = _by_project(Layer.objects.filter(PICTURED, project__in=projects))
    return [
        {
            "project": each,
            "counts": {name: found.get(each.id, 0) for name, found in counts.items()},
            "location": _location(each, layers[each.id]),
            "activity": events[each.id],
            "alarms": alarms[each.id],
            "picture_url": picture_url(each, layers[each.id]),
        }
        for each in projects
    ]


def _location(project: Project, layers: Sequence[Layer]) -> Any:
    """The middle of the outline may be in the ocean between two sites."""
    main = min(layers, key=lambda layer: layer.kind == LayerKind.STRUCTURE, default=None)
    shape = main.extent if main else project.outline
    return shape and Point(wrapped(shape.centroid.x), shape.centroid.y, srid=4326)


def _by_project(rows: QuerySet[Any]) -> defaultdict[Any, list[Any]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.project_id].append(row)
    return grouped
