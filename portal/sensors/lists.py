"""Adds and changes sensors from the rows of a list."""

from typing import Any

import numpy as np
from django.contrib.gis.geos import Point

from geomodel.core.crs import WGS84, crs_label, reproject, within_area
from geomodel.core.errors import UnusableData
from geomodel.core.report import Report, some_of
from monitoring.lists import Listed
from portal.jobs.models import Job
from portal.layers.shapes import shapes_of
from portal.projects.heights import level_of
from portal.projects.models import Project
from portal.sensors import services
from portal.sensors.kinds import guess_kind
from portal.sensors.models import Sensor, SensorKind
from portal.structures.models import Asset

_FARTHEST_LEVEL_M = 2e4


def apply_list(job: Job, rows: list[Listed], report: Report) -> list[Sensor]:
    """An empty cell leaves a sensor's value as it is."""
    project, sensors = job.project, dict[str, Sensor]()
    for row in rows:
        try:
            values = _values(job, row, report)
            if values["code"] in sensors:
                raise UnusableData(f"'{values['code']}' is listed twice")
        except UnusableData as error:
            report.error(row.where, f"Left out, as {error}.")
            continue
        if sensor := project.sensors.filter(code=values["code"]).first():
            services.change_sensor(sensor, job.created_by, _placed(values, sensor))
        else:
            kind = guess_kind(values.get("name", values["code"]), values.get("unit", ""))
            sensor = services.create_sensor(
                project, job.created_by, **{"kind": kind} | _placed(values)
            )
        sensors[sensor.code] = sensor
    if not sensors:
        raise UnusableData(f"{job}: no sensor could be taken from it. {report.problems[-1]}")
    return [*sensors.values()]


def _values(job: Job, row: Listed, report: Report) -> dict[str, Any]:
    values: dict[str, Any] = dict(row.values)
    for name in values.keys() & {"code", "name", "unit", "element"}:
        if len(values[name]) > getattr(Sensor, name).field.max_length:
            raise UnusableData(f"its {name} is too long")
    if values.get("scale") == 0:
        raise UnusableData("a scale of 0 would hide every reading")
    if abs(values.get("level", 0)) > _FARTHEST_LEVEL_M:
        raise UnusableData("its level is kilometres from the sea's")
    if (given := values.get("kind")) is not None:
        values["kind"] = given.lower().replace(" ", "_")
        if values["kind"] not in SensorKind.values:
            values["kind"] = guess_kind(given, values.get("unit", ""))
            report.warn(row.where, f"The kind '{given}' was taken for '{values['kind']}'.")
    if location := _location(values, job.options.get("crs") or job.project.crs):
        values["location"] = location
    if values.keys() & {"asset", "element"}:
        values["asset"] = _asset(job.project, values.get("asset"), values.get("element"))
    return values


def _location(values: dict[str, Any], crs: str) -> Point | None:
    degrees, on_map = (
        [values.pop(n, None) for n in pair] for pair in (("longitude", "latitude"), "xy")
    )
    if 1 in (degrees.count(None), on_map.count(None)):
        raise UnusableData("it has only one of its two coordinates")
    if None not in on_map:
        if not crs:
            raise UnusableData("the project has no coordinate system for its x and y")
        degrees = reproject(np.array([on_map]), crs, WGS84)[0].tolist()
    if None in degrees:
        return None
    is_on_earth = abs(degrees[0]) <= 180 and abs(degrees[1]) <= 90
    if not is_on_earth or (crs and not within_area(np.array([degrees]), crs)[0]):
        raise UnusableData(f"its position is outside {crs_label(crs) if crs else 'the earth'}")
    return Point(degrees, srid=4326)


def _asset(project: Project, name: str | None, element: str | None) -> Asset:
    assets = project.assets.filter(name__iexact=name) if name else project.assets.all()
    found = list(assets.filter(version__elements__global_id=element) if element else assets)
    if len(found) > 1:
        raise UnusableData(f"it could be on {some_of(found)}; name one under 'asset'")
    if not found:
        wanted = [f"the name '{name}'"] * bool(name) + [f"the element '{element}'"] * bool(element)
        raise UnusableData(f"no structure has {' and '.join(wanted)}")
    asset: Asset = found[0]
    return asset


def _placed(values: dict[str, Any], old: Sensor | None = None) -> dict[str, Any]:
    """A sensor with an element and no position goes to the middle of that."""
    has_stayed = old and old.location and old.element == values.get("element")
    if "element" not in values or has_stayed or {"location", "level"} <= values.keys():
        return values
    points = shapes_of(values["asset"].version.layer).extremes({values["element"]})
    if not len(points):
        return values
    longitude, latitude, height = ((points.min(axis=0) + points.max(axis=0)) / 2).tolist()
    middle = Point(longitude, latitude, srid=4326)
    return {"location": middle, "level": round(level_of(middle, height), 3)} | values
